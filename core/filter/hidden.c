/* Ignored nodes: which they are, and how they return to a patched document. Each goes back before
 * the next sibling that is still there, or is lost with its parent. */
#include "core/filter/view.h"
#include "core/filter/xpath.h"
#include "core/tree/store.h"
#include "core/xml/xml.h"

#include <string.h>

/* All that is left in an element once someone deletes its only comment, say. */
static bool is_stray_line(const tl_tree *tree, tl_index node)
{
    const tl_node *text = &tree->nodes[node];
    const char *value = tl_tree_value(tree, node);
    if (text->kind != TL_TEXT || tree->keep_space || !tl_xml_is_blank(value, text->length) ||
        !strchr(value, '\n') || node + 1 != tl_tree_end(tree, text->parent) ||
        node != tl_tree_content(tree, text->parent)) {
        return false;
    }
    tl_index speaker = text->parent;
    while (speaker != 0 && tl_tree_attribute(tree, speaker, "xml:space") == TL_NONE) {
        speaker = tree->nodes[speaker].parent;
    }
    return !tl_xml_preserves_space(tree, speaker, false);
}

tl_status tl_hidden_choose(const tl_tree *input, const tl_filter *filter, bool *hidden,
                           tl_error *error)
{
    const tl_status status = tl_xpath_select(input, filter->ignore, hidden, error);
    const bool hiding = filter->ignore_comments || filter->ignore.count > 0;
    for (tl_index node = 0; status == TL_OK && hiding && node < input->count; node++) {
        const tl_kind kind = input->nodes[node].kind;
        if (hidden[node] && (node == 0 || (kind == TL_ELEMENT && input->nodes[node].parent == 0))) {
            return TL_FAIL_AT(error, TL_BAD_ARGUMENT, input->file, input->nodes[node].line,
                              "the root element cannot be ignored");
        }
        hidden[node] = hidden[node] || (filter->ignore_comments && kind == TL_COMMENT) ||
                       is_stray_line(input, node);
    }
    return status;
}

typedef struct restorer {
    const tl_tree *input;
    const bool *hidden;
    const tl_derived *shown;
    tl_index *images;
    tl_draft *draft;
    tl_indices children; /* of the parent in hand, as written */
} restorer;

static bool stayed(const restorer *state, tl_index node)
{
    const tl_index image = state->images[node];
    return image != TL_NONE && state->draft->nodes.items[image].parent ==
                                   state->images[state->input->nodes[node].parent];
}

/* Text on both sides of a hidden node was shown as one. If the patch left that alone, this cuts it
 * back to its first piece, and the other pieces may return. */
static bool split_again(restorer *state, tl_index first)
{
    const tl_index joined = state->shown->indices[first];
    if (!stayed(state, first) || !tl_tree_same_value(state->shown->tree, joined,
                                                     state->draft->source, state->images[first])) {
        return false;
    }
    if (!tl_tree_same_value(state->shown->tree, joined, state->input, first)) {
        tl_draft_update(state->draft, state->images[first], tl_tree_value(state->input, first));
    }
    return true;
}

static bool has_room_for(const restorer *state, tl_index node)
{
    const tl_tree *patched = state->draft->source;
    const tl_index parent = state->images[state->input->nodes[node].parent];
    if (state->input->nodes[node].kind == TL_ATTRIBUTE) {
        return tl_tree_attribute(patched, parent, tl_tree_name(state->input, node)) == TL_NONE;
    }
    return !is_stray_line(state->input, node) ||
           tl_tree_content(patched, parent) == tl_tree_end(patched, parent);
}

/* Leaves in `children` only those that stayed or that return. */
static void choose_children(restorer *state, tl_index parent)
{
    const tl_tree *input = state->input;
    tl_indices *children = &state->children;
    bool fed = tl_tree_written_attributes(input, parent, children);
    for (tl_index child = tl_tree_content(input, parent); fed && child < tl_tree_end(input, parent);
         child = tl_tree_end(input, child)) {
        fed = TL_PUSH(*children, child);
    }
    state->draft->starved = state->draft->starved || !fed;
    size_t kept = 0;
    bool pieces_return = false;
    for (size_t at = 0; at < children->count; at++) {
        const tl_index child = children->items[at];
        bool keep = pieces_return;
        if (state->hidden[child]) {
            keep = has_room_for(state, child);
        } else if (state->shown->indices[child] != TL_NONE) {
            pieces_return = input->nodes[child].kind == TL_TEXT && split_again(state, child);
            keep = stayed(state, child);
        }
        children->items[kept] = child;
        kept += keep;
    }
    children->count = kept;
}

static void restore_children(restorer *state, tl_index parent)
{
    choose_children(state, parent);
    tl_index before = TL_NONE;
    for (size_t at = state->children.count; at-- > 0 && !state->draft->starved;) {
        const tl_index child = state->children.items[at];
        if (state->images[child] == TL_NONE) {
            const tl_index copy = tl_draft_add_copy(state->draft, state->input, child);
            tl_draft_insert(state->draft, copy, state->images[parent], before);
            for (uint32_t offset = 0; copy != TL_NONE && offset < state->input->nodes[child].size;
                 offset++) {
                state->images[child + offset] = copy + offset;
            }
        }
        before = state->images[child];
    }
}

void tl_hidden_restore(const tl_tree *input, const bool *hidden, const tl_derived *shown,
                       tl_index *images, tl_draft *draft)
{
    restorer state = {.input = input, .hidden = hidden, .shown = shown, .draft = draft};
    state.images = images;
    for (tl_index node = 0; node < input->count;
         node = hidden[node] ? tl_tree_end(input, node) : node + 1) {
        if (!hidden[node] && images[node] != TL_NONE && input->nodes[node].size > 1) {
            restore_children(&state, node);
        }
    }
    free(state.children.items);
}
