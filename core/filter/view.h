/* A document as a filter shows it. Engines and deltas see only the view; after a patch, what the
 * view left out of the old file is put back. */
#ifndef TREELAB_CORE_FILTER_VIEW_H
#define TREELAB_CORE_FILTER_VIEW_H

#include "core/filter/xpath.h"
#include "core/tree/derived.h"

/* Starts zeroed. It is made in stages: prefixes are stripped, nodes are hidden, and values are put
 * in normal form. */
typedef struct tl_view {
    const tl_tree *source;
    const tl_rules *rules;
    tl_derived unprefixed; /* from the source; empty unless prefixes are ignored */
    tl_derived shown;      /* from that, or else the source */
    tl_derived normal;     /* from `shown`; empty unless space or case is ignored */
    uint8_t *spacing;      /* tl_spacing bits, by shown node; NULL unless space is ignored */
    uint8_t *marks;        /* tl_mark bits, by node of the tree that `shown` is made from */
    bool *selects;         /* by expression, `ignore`, `unordered`, `pairs`: it found a node */
    bool *hollow;          /* by shown node: it has a hidden element, comment or PI */
} tl_view;

/* The source and the rules must outlive the view. Free the view whatever the result. */
tl_status tl_view_make(const tl_tree *source, const tl_rules *rules, tl_view *view,
                       tl_error *error);
void tl_view_free(tl_view *view);

/* The tree that `shown` is made from. */
const tl_tree *tl_view_input(const tl_view *view);

/* The last stage's tree, which engines compare and deltas patch. */
tl_tree *tl_view_compared(const tl_view *view);

/* A node of `made` that is as it is in `source` gets its spelling. False when memory runs out. */
bool tl_restore_spellings(const tl_tree *source, const tl_derived *made);

/* Makes a whole document from `patched`, which is made from the compared tree. Its indices are by
 * node of the source. */
tl_status tl_view_restore(const tl_view *view, const tl_derived *patched, tl_derived *whole,
                          tl_error *error);

#endif
