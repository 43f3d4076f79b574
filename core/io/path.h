/* Paths whose steps may say more than a number. */
#ifndef TREELAB_CORE_IO_PATH_H
#define TREELAB_CORE_IO_PATH_H

#include <treelab/path.h>

/* What to write after an element's name in place of its number, such as [@id='x']: "" for the
 * number after all, and NULL when memory runs out. `alone`: no sibling has its name. */
typedef const char *tl_predicate_of(void *context, tl_index element, bool alone);

/* Before the first path. */
void tl_paths_use_predicates(tl_paths *paths, tl_predicate_of *predicate_of, void *context);

#endif
