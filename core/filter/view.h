/* A document as a filter shows it. Engines and deltas see only the view; after a patch, what the
 * view left out of the old file is put back. */
#ifndef TREELAB_CORE_FILTER_VIEW_H
#define TREELAB_CORE_FILTER_VIEW_H

#include "core/tree/draft.h"

#include <treelab/filter.h>

/* A tree made from another, and where each of that one's nodes went, or TL_NONE. */
typedef struct tl_derived {
    tl_tree *tree;
    tl_index *indices;
} tl_derived;

void tl_derived_free(tl_derived *derived);

/* Starts zeroed. */
typedef struct tl_view {
    const tl_tree *source;
    tl_derived unprefixed; /* from the source; empty unless prefixes are ignored */
    tl_derived shown;      /* from that, or else the source */
    bool *hidden;          /* by node of the tree that `shown` is made from */
} tl_view;

/* Whether the filter changes how a single document is seen. */
bool tl_filter_needs_view(const tl_filter *filter);

/* The source must outlive the view. Free the view whatever the result. */
tl_status tl_view_make(const tl_tree *source, const tl_filter *filter, tl_view *view,
                       tl_error *error);
void tl_view_free(tl_view *view);

/* Flags the elements that `filter->unordered` selects, and no others, in a tree not yet hashed. */
tl_status tl_view_mark_unordered(tl_tree *tree, const tl_filter *filter, tl_error *error);

/* Turns `patched`, which is made from `view->shown.tree`, into a whole document. */
tl_status tl_view_restore(const tl_view *view, tl_derived *patched, tl_error *error);

/* The two stages. Each has a function that edits a draft of the stage's input, and one that undoes
 * the stage in a draft of its patched output, where `images` says what each input node became. */
void tl_prefixes_strip(tl_draft *draft);
void tl_prefixes_restore(const tl_tree *input, const tl_index *images, tl_draft *draft);

tl_status tl_hidden_choose(const tl_tree *input, const tl_filter *filter, bool *hidden,
                           tl_error *error);
void tl_hidden_restore(const tl_tree *input, const bool *hidden, const tl_derived *shown,
                       tl_index *images, tl_draft *draft);

#endif
