/* Numbers that are equal within a tolerance. That is no equivalence, so hashes cannot express it:
 * the engine matches copies whose numbers are rounded, and then each matched number of the new tree
 * that is near enough takes its partner's value. Both copies keep their tree's indices. */
#ifndef TREELAB_CORE_FILTER_NUMBERS_H
#define TREELAB_CORE_FILTER_NUMBERS_H

#include <treelab/matching.h>

tl_status tl_numbers_round(const tl_tree *tree, double tolerance, tl_tree **rounded,
                           tl_error *error);

/* `old_of` is a matching's. */
tl_status tl_numbers_settle(const tl_tree *old_tree, const tl_tree *new_tree,
                            const tl_index *old_of, double tolerance, tl_tree **settled,
                            tl_error *error);

#endif
