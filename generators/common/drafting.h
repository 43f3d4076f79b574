/* From drafts to a pair of trees with their true matching. */
#ifndef TREELAB_GENERATORS_COMMON_DRAFTING_H
#define TREELAB_GENERATORS_COMMON_DRAFTING_H

#include "core/tree/draft.h"
#include "generators/common/words.h"
#include "generators/generator.h"

/* Adds to a draft, or edits it. `context` is the generator's own. */
typedef tl_status tl_drafter(void *context, tl_draft *draft, tl_error *error);

/* Makes a tree from what `grow` hangs under node 0 of an empty draft. `file` names it. */
tl_status tl_drafting_grow(tl_tree_kind kind, const char *file, tl_drafter *grow, void *context,
                           tl_tree **tree, tl_error *error);

/* Lets `change` edit a draft of `pair->old_tree`, and sets `new_tree` and `truth` from it. */
tl_status tl_drafting_change(tl_generated *pair, tl_drafter *change, void *context,
                             tl_error *error);

/* Each adds a last child to `parent`, and returns it; TL_NONE when memory runs out. */
tl_index tl_drafting_node(tl_draft *draft, tl_index parent, tl_kind kind, const char *name,
                          const char *value);
/* <name>text</name> */
tl_index tl_drafting_field(tl_draft *draft, tl_index parent, const char *name, const char *text);

/* Updates a leaf to a word from `draw` that differs from its value. */
void tl_drafting_redraw(tl_draft *draft, tl_index node, tl_word (*draw)(gsl_rng *rng),
                        gsl_rng *rng);

#endif
