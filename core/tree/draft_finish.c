/* Turns a draft into a tree, and settles the layout of what was added or moved. */
#include "core/tree/draft.h"
#include "core/tree/store.h"

#include <string.h>
#include <treelab/sink.h>

typedef struct named {
    const char *name;
    tl_index node;
    uint32_t rank;
} named;

typedef struct finisher {
    const tl_draft *draft;
    tl_builder *builder;
    tl_index *indices;
    TL_ARRAY(named) attributes;
    tl_sink text;
    uint32_t depth;
    /* By depth: the nearest source node that was given new indentation, or TL_NONE. */
    tl_index shifted[TL_MAX_DEPTH + 2];
} finisher;

static bool is_new(const tl_draft *draft, tl_index node)
{
    return node >= draft->source->count;
}

/* The last line of some indentation, from its line feed; empty if it has none. */
static const char *margin(const char *indent)
{
    const char *feed = strrchr(indent, '\n');
    return feed ? feed : "";
}

/* The nearest sibling on one side that comes from the source, if it is of the node's sort. */
static const char *neighbour_margin(const tl_draft *draft, tl_index node, bool forwards)
{
    enum { FARTHEST = 8 };
    const tl_draft_node *nodes = draft->nodes.items;
    const bool attribute = nodes[node].kind == TL_ATTRIBUTE;
    for (int step = 0; step < FARTHEST && node != TL_NONE; step++) {
        if (nodes[node].indent == TL_NONE && (nodes[node].kind == TL_ATTRIBUTE) == attribute) {
            return margin(tl_draft_indentation(draft, node));
        }
        node = forwards ? nodes[node].next : nodes[node].previous;
    }
    return "";
}

/* Source indentation, moved sideways as far as the shifted ancestor was. */
static const char *shift(finisher *state, const char *indent)
{
    const tl_index ancestor = state->shifted[state->depth];
    if (ancestor == TL_NONE) {
        return indent;
    }
    const char *from = margin(tl_tree_indent(state->draft->source, ancestor));
    const char *to = margin(tl_draft_indentation(state->draft, ancestor));
    const char *line = margin(indent);
    if (!*from || !*to || strncmp(line, from, strlen(from)) != 0) {
        return indent;
    }
    state->text.length = 0;
    tl_sink_printf(&state->text, "%.*s%s%s", (int)(line - indent), indent, to, line + strlen(from));
    return tl_sink_text(&state->text);
}

static const char *indent_of(finisher *state, tl_index node)
{
    const tl_draft *draft = state->draft;
    const char *indent = tl_draft_indentation(draft, node);
    if (draft->nodes.items[node].indent == TL_NONE) {
        return shift(state, indent);
    }
    if (strcmp(indent, TL_NO_INDENT) == 0) {
        return "";
    }
    if (!*indent) {
        indent = neighbour_margin(draft, node, false);
        indent = shift(state, *indent ? indent : neighbour_margin(draft, node, true));
    }
    return indent;
}

/* With the node's children done, and `depth` still theirs. */
static const char *closing_of(finisher *state, tl_index node)
{
    const tl_draft *draft = state->draft;
    const tl_draft_node *self = &draft->nodes.items[node];
    if (self->closing != TL_NONE) {
        return tl_strings_text(&draft->text, self->closing);
    }
    const char *closing = tl_tree_closing(draft->source, node);
    const bool gained_lines = !*closing && self->last != TL_NONE &&
                              draft->nodes.items[self->last].indent != TL_NONE &&
                              *margin(tl_draft_indentation(draft, self->last));
    return shift(state, gained_lines ? margin(tl_tree_indent(draft->source, node)) : closing);
}

static const char *spelling_of(const tl_draft *draft, tl_index node)
{
    const tl_draft_node *self = &draft->nodes.items[node];
    if (self->value != TL_NONE) {
        const uint32_t given = tl_map_get(&draft->spellings, node);
        return given == TL_NONE ? "" : tl_strings_text(&draft->text, given);
    }
    const char *spelling = tl_tree_spelling(draft->source, node);
    if (!*spelling || self->kind != TL_ELEMENT) {
        return self->name == TL_NONE ? spelling : "";
    }
    const bool emptied =
        tl_tree_content(draft->source, node) < tl_tree_end(draft->source, node) &&
        (self->last == TL_NONE || draft->nodes.items[self->last].kind == TL_ATTRIBUTE);
    return emptied ? "" : spelling;
}

static tl_index emit(finisher *state, tl_index node)
{
    const tl_draft *draft = state->draft;
    const tl_draft_node *self = &draft->nodes.items[node];
    tl_builder *builder = state->builder;
    const char *name = tl_draft_name(draft, node);
    const char *value = tl_draft_value(draft, node);
    tl_builder_line(builder, is_new(draft, node) ? 0 : draft->source->nodes[node].line);
    const tl_index made = tl_kind_describe(self->kind)->branch
                              ? tl_builder_open(builder, self->kind, name)
                              : tl_builder_leaf(builder, self->kind, name, value, strlen(value));
    tl_builder_flag(builder, made, self->flags);
    const char *indent = indent_of(state, node);
    tl_builder_indent(builder, made, indent, strlen(indent));
    const char *spelling = spelling_of(draft, node);
    if (*spelling) {
        tl_builder_spelling(builder, made, spelling, strlen(spelling));
    }
    state->indices[node] = made;
    return made;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const named *)a)->name, ((const named *)b)->name);
}

static void emit_attributes(finisher *state, tl_index parent)
{
    const tl_draft_node *nodes = state->draft->nodes.items;
    state->attributes.count = 0;
    for (tl_index child = nodes[parent].first; child != TL_NONE; child = nodes[child].next) {
        if (nodes[child].kind == TL_ATTRIBUTE &&
            !TL_PUSH(state->attributes, (named){tl_draft_name(state->draft, child), child,
                                                (uint32_t)state->attributes.count})) {
            tl_builder_out_of_memory(state->builder);
        }
    }
    tl_sort(state->attributes.items, state->attributes.count, sizeof(named), compare_names);
    for (size_t at = 0; at < state->attributes.count; at++) {
        const named *attribute = &state->attributes.items[at];
        tl_builder_rank(state->builder, emit(state, attribute->node), attribute->rank);
    }
}

static tl_index skip_attributes(const tl_draft *draft, tl_index node)
{
    while (node != TL_NONE && draft->nodes.items[node].kind == TL_ATTRIBUTE) {
        node = draft->nodes.items[node].next;
    }
    return node;
}

static tl_index next_content(const tl_draft *draft, tl_index node)
{
    return skip_attributes(draft, draft->nodes.items[node].next);
}

static bool is_text(const tl_draft *draft, tl_index node)
{
    return node != TL_NONE && draft->nodes.items[node].kind == TL_TEXT;
}

/* Returns the sibling after the run of text. */
static tl_index emit_text(finisher *state, tl_index first)
{
    const tl_draft *draft = state->draft;
    tl_index after = next_content(draft, first);
    if (!is_text(draft, after)) {
        if (*tl_draft_value(draft, first)) {
            emit(state, first);
        }
        return after;
    }
    state->text.length = 0;
    for (after = first; is_text(draft, after); after = next_content(draft, after)) {
        tl_sink_puts(&state->text, tl_draft_value(draft, after));
    }
    if (state->text.length > 0) {
        state->indices[first] =
            tl_builder_leaf(state->builder, TL_TEXT, NULL, state->text.data, state->text.length);
    }
    return after;
}

/* False if the node's subtree is not as in the source, or has to be emitted node by node. */
static bool emit_untouched(finisher *state, tl_index node)
{
    const tl_draft *draft = state->draft;
    const tl_draft_node *nodes = draft->nodes.items;
    const tl_index copy = nodes[node].touched || state->shifted[state->depth] != TL_NONE
                              ? TL_NONE
                              : tl_builder_copy_subtree(state->builder, draft->source, node);
    if (copy == TL_NONE) {
        return false;
    }
    tl_node *made = tl_builder_store(state->builder)->nodes.items;
    for (uint32_t offset = 0; offset < made[copy].size; offset++) {
        state->indices[node + offset] = copy + offset;
        made[copy + offset].flags = nodes[node + offset].flags;
    }
    return true;
}

static void emit_all(finisher *state)
{
    const tl_draft *draft = state->draft;
    const tl_draft_node *nodes = draft->nodes.items;
    tl_index parent = 0;
    tl_index node = skip_attributes(draft, nodes[0].first);
    while (!tl_builder_failed(state->builder) && (node != TL_NONE || parent != 0)) {
        if (node == TL_NONE) {
            const char *closing = closing_of(state, parent);
            tl_builder_closing(state->builder, state->indices[parent], closing, strlen(closing));
            tl_builder_close(state->builder);
            state->depth--;
            node = next_content(draft, parent);
            parent = nodes[parent].parent;
        } else if (nodes[node].kind == TL_TEXT) {
            node = emit_text(state, node);
        } else if (!emit_untouched(state, node) && emit(state, node) != TL_NONE &&
                   tl_kind_describe(nodes[node].kind)->branch) {
            const bool shifted = !is_new(draft, node) && nodes[node].indent != TL_NONE;
            state->shifted[state->depth + 1] = shifted ? node : state->shifted[state->depth];
            state->depth++;
            emit_attributes(state, node);
            parent = node;
            node = skip_attributes(draft, nodes[node].first);
        } else {
            node = next_content(draft, node);
        }
    }
}

tl_status tl_draft_finish(const tl_draft *draft, tl_tree **tree, tl_index **indices,
                          tl_error *error)
{
    finisher state = {.draft = draft,
                      .builder = tl_builder_new_like(draft->source),
                      .indices = tl_none_array(draft->nodes.count),
                      .shifted = {TL_NONE}};
    if (state.indices && !draft->out_of_memory) {
        tl_builder_expect(state.builder, draft->nodes.count,
                          tl_store_of(draft->source)->values.count + draft->text.text.count);
        state.indices[0] = 0;
        tl_builder_flag(state.builder, 0, draft->nodes.items[0].flags);
        emit_all(&state);
    }
    if (!state.indices || draft->out_of_memory || state.text.failure) {
        tl_builder_out_of_memory(state.builder);
    }
    free(state.attributes.items);
    tl_sink_free(&state.text);
    const tl_status status = tl_builder_finish(state.builder, tree, error);
    if (status != TL_OK || !indices) {
        free(state.indices);
        state.indices = NULL;
    }
    if (indices) {
        *indices = state.indices;
    }
    return status;
}
