/* From a module's identifiers to a local file. */
#ifndef TREELAB_CORE_DTD_LOCATE_H
#define TREELAB_CORE_DTD_LOCATE_H

#include <treelab/sink.h>

/* Looks where the system identifier points from the file `base`, then in the XML catalogs.
 * `public_id` may be NULL. False if nothing exists in either place, or if `path` failed. */
bool tl_module_locate(const char *base, const char *system_id, const char *public_id,
                      tl_sink *path);

#endif
