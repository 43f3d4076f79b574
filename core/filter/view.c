#include "core/filter/view.h"

#include "core/filter/xpath.h"
#include "core/tree/store.h"

void tl_derived_free(tl_derived *derived)
{
    tl_tree_free(derived->tree);
    free(derived->indices);
    *derived = (tl_derived){0};
}

bool tl_filter_needs_view(const tl_filter *filter)
{
    return filter->ignore_prefixes || filter->ignore_comments || filter->ignore.count > 0 ||
           filter->unordered.count > 0;
}

/* Frees the draft. */
static tl_status finish(tl_draft *draft, tl_derived *derived, tl_error *error)
{
    const tl_status status = tl_draft_finish(draft, &derived->tree, &derived->indices, error);
    tl_draft_free(draft);
    return status;
}

static const tl_tree *before_hiding(const tl_view *view)
{
    return view->unprefixed.tree ? view->unprefixed.tree : view->source;
}

static tl_status hide(tl_view *view, const tl_filter *filter, tl_error *error)
{
    const tl_tree *input = before_hiding(view);
    view->hidden = tl_zero_array(input->count, sizeof(bool));
    const tl_status status =
        view->hidden ? tl_hidden_choose(input, filter, view->hidden, error) : TL_FAIL_MEMORY(error);
    if (status != TL_OK) {
        return status;
    }
    tl_draft draft;
    tl_draft_start(&draft, input, NULL);
    for (tl_index node = 0; node < input->count; node++) {
        if (view->hidden[node]) {
            tl_draft_detach(&draft, node);
        }
    }
    return finish(&draft, &view->shown, error);
}

tl_status tl_view_mark_unordered(tl_tree *tree, const tl_filter *filter, tl_error *error)
{
    if (filter->unordered.count == 0) {
        return TL_OK;
    }
    bool *selected = tl_zero_array(tree->count, sizeof(bool));
    const tl_status status = selected ? tl_xpath_select(tree, filter->unordered, selected, error)
                                      : TL_FAIL_MEMORY(error);
    for (tl_index node = 0; status == TL_OK && node < tree->count; node++) {
        uint8_t *flags = &((tl_store *)tree)->nodes.items[node].flags;
        *flags =
            (uint8_t)(selected[node] ? *flags | TL_NODE_UNORDERED : *flags & ~TL_NODE_UNORDERED);
    }
    free(selected);
    return status;
}

tl_status tl_view_make(const tl_tree *source, const tl_filter *filter, tl_view *view,
                       tl_error *error)
{
    *view = (tl_view){.source = source};
    tl_status status = TL_OK;
    if (filter->ignore_prefixes) {
        tl_draft draft;
        if (tl_draft_start(&draft, source, NULL) == TL_OK) {
            tl_prefixes_strip(&draft);
        }
        status = finish(&draft, &view->unprefixed, error);
    }
    if (status == TL_OK) {
        status = hide(view, filter, error);
    }
    return status == TL_OK ? tl_view_mark_unordered(view->shown.tree, filter, error) : status;
}

void tl_view_free(tl_view *view)
{
    tl_derived_free(&view->unprefixed);
    tl_derived_free(&view->shown);
    free(view->hidden);
    *view = (tl_view){0};
}

/* Sends each of `count` indices on through a later map. */
static void follow(tl_index *indices, size_t count, const tl_index *later)
{
    for (size_t at = 0; at < count; at++) {
        indices[at] = indices[at] == TL_NONE ? TL_NONE : later[indices[at]];
    }
}

/* Replaces `patched`, made from a stage's output, with a tree made from its input. */
static tl_status undo_stage(const tl_view *view, const tl_tree *input, const tl_derived *stage,
                            tl_derived *patched, tl_error *error)
{
    tl_index *images = tl_none_array(input->count);
    if (!images) {
        return TL_FAIL_MEMORY(error);
    }
    for (tl_index node = 0; node < input->count; node++) {
        images[node] = stage->indices[node];
    }
    follow(images, input->count, patched->indices);
    tl_draft draft;
    if (tl_draft_start(&draft, patched->tree, NULL) == TL_OK) {
        if (stage == &view->shown) {
            tl_hidden_restore(input, view->hidden, stage, images, &draft);
        } else {
            tl_prefixes_restore(input, images, &draft);
        }
    }
    tl_derived whole;
    const tl_status status = finish(&draft, &whole, error);
    if (status == TL_OK) {
        follow(images, input->count, whole.indices);
    }
    free(whole.indices);
    tl_derived_free(patched);
    *patched = (tl_derived){whole.tree, images};
    return status;
}

tl_status tl_view_restore(const tl_view *view, tl_derived *patched, tl_error *error)
{
    const tl_status status = undo_stage(view, before_hiding(view), &view->shown, patched, error);
    return status == TL_OK && view->unprefixed.tree
               ? undo_stage(view, view->source, &view->unprefixed, patched, error)
               : status;
}
