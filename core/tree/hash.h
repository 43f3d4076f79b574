/* What follows from subtree hashes. The trees must be hashed in the order that is passed. */
#ifndef TREELAB_CORE_TREE_HASH_H
#define TREELAB_CORE_TREE_HASH_H

#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

/* tl_tree_hash, for which a large tree may take a second thread. */
tl_status tl_tree_hash_on_threads(tl_tree *tree, tl_order order, bool two_threads, tl_error *error);

/* A node's children in an order that equal subtrees share: as they stand where order counts, else
 * by hash, with twins as they stand. False when memory runs out. */
bool tl_canonical_children(const tl_tree *tree, tl_index node, tl_order order,
                           tl_indices *children);

#endif
