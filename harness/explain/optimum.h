/* The cheapest script between two trees of any kind, in either order, with moves and renames. */
#ifndef TREELAB_HARNESS_EXPLAIN_OPTIMUM_H
#define TREELAB_HARNESS_EXPLAIN_OPTIMUM_H

#include <treelab/diff.h>

/* Starts zeroed. It is proved if the cost meets the bound. */
typedef struct optimum {
    tl_index *new_of; /* the cheapest matching found, to free; NULL if none was sought */
    uint64_t cost;
    uint64_t bound;
} optimum;

/* Searches with a fixed amount of work, so the answer repeats. */
tl_status optimum_find(const tl_tree *old_tree, const tl_tree *new_tree, tl_order order,
                       optimum *best, tl_error *error);
/* Takes the script's matching if that is cheaper. It must be on the same trees. */
void optimum_improve(optimum *best, const tl_script *script);

#endif
