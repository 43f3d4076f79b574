#include "generators/common/drafting.h"

#include <string.h>
#include <treelab/builder.h>

static tl_status redraft(const tl_tree *source, tl_drafter *edit, void *context, tl_tree **tree,
                         tl_index **indices, tl_error *error)
{
    tl_draft draft;
    tl_status status = tl_draft_start(&draft, source, error);
    if (status == TL_OK) {
        status = edit(context, &draft, error);
    }
    if (status == TL_OK) {
        status = tl_draft_finish(&draft, tree, indices, error);
    }
    tl_draft_free(&draft);
    return status;
}

tl_status tl_drafting_grow(tl_tree_kind kind, const char *file, tl_drafter *grow, void *context,
                           tl_tree **tree, tl_error *error)
{
    tl_tree *empty = NULL;
    tl_status status = tl_builder_finish(tl_builder_new(kind, file), &empty, error);
    if (status == TL_OK) {
        status = redraft(empty, grow, context, tree, NULL, error);
    }
    tl_tree_free(empty);
    return status;
}

tl_status tl_drafting_change(tl_generated *pair, tl_drafter *change, void *context, tl_error *error)
{
    tl_index *indices = NULL;
    const tl_status status =
        redraft(pair->old_tree, change, context, &pair->new_tree, &indices, error);
    if (status != TL_OK) {
        return status;
    }
    pair->truth = tl_matching_new(pair->old_tree, pair->new_tree);
    for (tl_index node = 1; pair->truth && node < pair->old_tree->count; node++) {
        if (indices[node] != TL_NONE) {
            tl_matching_link(pair->truth, node, indices[node]);
        }
    }
    free(indices);
    return pair->truth ? TL_OK : TL_FAIL_MEMORY(error);
}

tl_index tl_drafting_node(tl_draft *draft, tl_index parent, tl_kind kind, const char *name,
                          const char *value)
{
    const tl_index node = tl_draft_add(draft, kind, name, value);
    tl_draft_insert(draft, node, parent, TL_NONE);
    return node;
}

tl_index tl_drafting_field(tl_draft *draft, tl_index parent, const char *name, const char *text)
{
    const tl_index field = tl_drafting_node(draft, parent, TL_ELEMENT, name, NULL);
    tl_drafting_node(draft, field, TL_TEXT, NULL, text);
    return field;
}

void tl_drafting_redraw(tl_draft *draft, tl_index node, tl_word (*draw)(gsl_rng *rng), gsl_rng *rng)
{
    tl_word word = draw(rng);
    while (strcmp(word.text, tl_draft_value(draft, node)) == 0) {
        word = draw(rng);
    }
    tl_draft_update(draft, node, word.text);
}
