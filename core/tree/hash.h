/* What follows from subtree hashes. The trees must be hashed in the order that is passed. */
#ifndef TREELAB_CORE_TREE_HASH_H
#define TREELAB_CORE_TREE_HASH_H

#include "core/util/array.h"

#include <treelab/tree.h>

/* A node's children in an order that equal subtrees share: as they stand where order counts, else
 * by hash, with twins as they stand. False when memory runs out. */
bool tl_canonical_children(const tl_tree *tree, tl_index node, tl_order order,
                           tl_indices *children);

/* Small numbers for the subtrees of two trees: equal subtrees, equal numbers. */
typedef struct tl_classes {
    uint32_t *of_old; /* by node */
    uint32_t *of_new;
    uint32_t count;
} tl_classes;

/* False when memory runs out. Free the classes either way. */
bool tl_classes_number(const tl_tree *old_tree, const tl_tree *new_tree, tl_order order,
                       tl_classes *classes);
void tl_classes_free(tl_classes *classes);

#endif
