/* Engines by name, built in or from a shared object. */
#ifndef TREELAB_HARNESS_PLUGIN_H
#define TREELAB_HARNESS_PLUGIN_H

#include <treelab/engine.h>

/* Whether a name stands for a plugin: it has a slash, or ends in ".so". */
bool plugin_is_path(const char *name);

/* A built-in engine or a plugin's, with its version checked. Loading a plugin runs its code, and it
 * stays loaded. */
tl_status plugin_find_engine(const char *name, const tl_engine **engine, tl_error *error);

#endif
