/* The stage of a view that gives each value a normal form, with its white space collapsed and its
 * case folded, and leaves out blanks that do not count. Engines and digests see those forms; people
 * and patched files never do. */
#ifndef TREELAB_CORE_FILTER_NORMAL_H
#define TREELAB_CORE_FILTER_NORMAL_H

#include "core/filter/spacing.h"
#include "core/filter/view.h"

/* How one value is put in normal form. */
typedef struct tl_norm {
    unsigned spacing;
    bool folds;
} tl_norm;

/* `spacing` is the tree's, or NULL where space counts. */
tl_norm tl_norm_of(const tl_rules *rules, const tl_tree *tree, const uint8_t *spacing,
                   tl_index node);

/* Replaces the text of `normal`, and returns it. Unless `offsets` is NULL, it gets the place in
 * `value` of each byte, and of the end. A failure of either shows in the sink. */
const char *tl_normalize(const char *value, tl_norm norm, tl_sink *normal, tl_indices *offsets);

/* Free `normal` and `*spacing` whatever the result. The latter stays NULL where space counts. */
tl_status tl_normal_make(const tl_tree *tree, const tl_rules *rules, tl_derived *normal,
                         uint8_t **spacing, tl_error *error);

/* Gives a draft of the patched normal tree the shown tree's own values and blanks again, where they
 * still fit. `images` says what each shown node became there, and gains those that return. */
void tl_normal_restore(const tl_view *view, tl_index *images, tl_draft *draft);

/* A tree with the nodes and hashes of the view's normal tree, or of `later` if that is made from
 * it, but with the document's own values. The blanks that were left out are its layout. */
tl_status tl_normal_with_own_values(const tl_view *view, const tl_derived *later, tl_tree **tree,
                                    tl_error *error);

#endif
