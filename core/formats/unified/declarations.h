/* The unified diff of two DTDs. Their text may lie in many modules and parameter entities, so it
 * shows the declarations as they were compared: flat, and a hunk for each. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_DECLARATIONS_H
#define TREELAB_CORE_FORMATS_UNIFIED_DECLARATIONS_H

#include <treelab/script.h>
#include <treelab/sink.h>

/* False when memory runs out. */
bool tl_declarations_write_hunks(const tl_script *script, bool color, tl_sink *sink);

#endif
