#include "core/tree/draft.h"

#include "core/tree/store.h"

#include <string.h>

static tl_draft_node loose_node(uint8_t kind, uint8_t flags)
{
    return (tl_draft_node){TL_NONE, TL_NONE, TL_NONE, TL_NONE, TL_NONE, TL_NONE,
                           TL_NONE, TL_NONE, TL_NONE, kind,    flags,   false};
}

static tl_draft_node *touch(tl_draft *draft, tl_index node)
{
    tl_draft_node *nodes = draft->nodes.items;
    for (tl_index at = node; at != TL_NONE && !nodes[at].touched; at = nodes[at].parent) {
        nodes[at].touched = true;
    }
    return &nodes[node];
}

static inline void hang(tl_draft_node *nodes, tl_index node, tl_index parent, tl_index before)
{
    tl_index *from_behind = before == TL_NONE ? &nodes[parent].last : &nodes[before].previous;
    nodes[node].parent = parent;
    nodes[node].next = before;
    nodes[node].previous = *from_behind;
    *(*from_behind == TL_NONE ? &nodes[parent].first : &nodes[*from_behind].next) = node;
    *from_behind = node;
}

/* Hangs `top`'s descendants under each other, where node x of `tree` is draft node x + `shift`. */
static void link_like(tl_draft *draft, const tl_tree *tree, tl_index top, tl_index shift)
{
    tl_indices attributes = {0};
    const tl_index end = tl_tree_end(tree, top);
    for (tl_index node = top; node < end && !draft->out_of_memory; node++) {
        if (tree->nodes[node].kind == TL_ATTRIBUTE) {
            continue;
        }
        if (node != top) {
            hang(draft->nodes.items, node + shift, tree->nodes[node].parent + shift, TL_NONE);
        }
        draft->out_of_memory = !tl_tree_written_attributes(tree, node, &attributes);
        for (size_t at = 0; at < attributes.count; at++) {
            hang(draft->nodes.items, attributes.items[at] + shift, node + shift, TL_NONE);
        }
    }
    free(attributes.items);
}

tl_status tl_draft_start(tl_draft *draft, const tl_tree *source, tl_error *error)
{
    *draft = (tl_draft){.source = source};
    draft->out_of_memory = !TL_RESERVE(draft->nodes, source->count + source->count / 8);
    for (tl_index node = 0; !draft->out_of_memory && node < source->count; node++) {
        draft->nodes.items[draft->nodes.count++] =
            loose_node(source->nodes[node].kind, source->nodes[node].flags);
    }
    link_like(draft, source, 0, 0);
    return draft->out_of_memory ? TL_FAIL_MEMORY(error) : TL_OK;
}

void tl_draft_free(tl_draft *draft)
{
    free(draft->nodes.items);
    tl_strings_free(&draft->text);
    tl_map_free(&draft->spellings);
    *draft = (tl_draft){0};
}

static uint32_t keep(tl_draft *draft, const char *text)
{
    const uint32_t number = text ? tl_strings_add(&draft->text, text, strlen(text)) : 0;
    draft->out_of_memory = draft->out_of_memory || number == TL_NONE;
    return number;
}

tl_index tl_draft_add(tl_draft *draft, tl_kind kind, const char *name, const char *value)
{
    tl_draft_node node =
        loose_node((uint8_t)kind, tl_kind_describe(kind)->unordered ? TL_NODE_UNORDERED : 0);
    node.name = keep(draft, name);
    node.value = keep(draft, value);
    node.indent = node.closing = 0;
    node.touched = true;
    draft->out_of_memory =
        draft->out_of_memory || draft->nodes.count >= INT32_MAX || !TL_PUSH(draft->nodes, node);
    return draft->out_of_memory ? TL_NONE : (tl_index)draft->nodes.count - 1;
}

tl_index tl_draft_add_copy(tl_draft *draft, const tl_tree *tree, tl_index node)
{
    const tl_index top = (tl_index)draft->nodes.count;
    for (tl_index from = node; from < tl_tree_end(tree, node); from++) {
        const tl_kind kind = tree->nodes[from].kind;
        const tl_index copy =
            tl_draft_add(draft, kind, tl_tree_name(tree, from), tl_tree_value(tree, from));
        if (copy == TL_NONE) {
            return TL_NONE;
        }
        draft->nodes.items[copy].flags = tree->nodes[from].flags;
        tl_draft_indent(draft, copy, tl_tree_indent(tree, from));
        if (tl_kind_describe(kind)->branch) {
            tl_draft_closing(draft, copy, tl_tree_closing(tree, from));
        }
    }
    link_like(draft, tree, node, top - node);
    return draft->out_of_memory ? TL_NONE : top;
}

void tl_draft_detach(tl_draft *draft, tl_index node)
{
    tl_draft_node *nodes = draft->nodes.items;
    if (draft->out_of_memory || nodes[node].parent == TL_NONE) {
        return;
    }
    tl_draft_node *self = &nodes[node];
    touch(draft, self->parent);
    *(self->previous == TL_NONE ? &nodes[self->parent].first : &nodes[self->previous].next) =
        self->next;
    *(self->next == TL_NONE ? &nodes[self->parent].last : &nodes[self->next].previous) =
        self->previous;
    self->parent = self->previous = self->next = TL_NONE;
}

void tl_draft_insert(tl_draft *draft, tl_index node, tl_index parent, tl_index before)
{
    if (draft->out_of_memory || node == before) {
        return;
    }
    tl_draft_detach(draft, node);
    hang(draft->nodes.items, node, parent, before);
    touch(draft, parent);
}

const char *tl_draft_name(const tl_draft *draft, tl_index node)
{
    const uint32_t name = draft->nodes.items[node].name;
    return name == TL_NONE ? tl_tree_name(draft->source, node)
                           : tl_strings_text(&draft->text, name);
}

const char *tl_draft_value(const tl_draft *draft, tl_index node)
{
    const uint32_t value = draft->nodes.items[node].value;
    return value == TL_NONE ? tl_tree_value(draft->source, node)
                            : tl_strings_text(&draft->text, value);
}

const char *tl_draft_indentation(const tl_draft *draft, tl_index node)
{
    const uint32_t indent = draft->nodes.items[node].indent;
    return indent == TL_NONE ? tl_tree_indent(draft->source, node)
                             : tl_strings_text(&draft->text, indent);
}

void tl_draft_spell(tl_draft *draft, tl_index node, const char *spelling)
{
    if (!draft->out_of_memory && (*spelling || tl_map_get(&draft->spellings, node) != TL_NONE)) {
        const uint32_t number = keep(draft, spelling);
        uint32_t *slot = draft->out_of_memory ? NULL : tl_map_slot(&draft->spellings, node, 0);
        draft->out_of_memory = !slot;
        if (slot) {
            *slot = number;
        }
    }
}

void tl_draft_rename(tl_draft *draft, tl_index node, const char *name)
{
    if (!draft->out_of_memory) {
        touch(draft, node)->name = keep(draft, name);
        if (draft->nodes.items[node].kind != TL_ELEMENT) {
            tl_draft_spell(draft, node, "");
        }
    }
}

void tl_draft_update(tl_draft *draft, tl_index node, const char *value)
{
    if (!draft->out_of_memory) {
        touch(draft, node)->value = keep(draft, value);
        tl_draft_spell(draft, node, "");
    }
}

void tl_draft_indent(tl_draft *draft, tl_index node, const char *indent)
{
    if (!draft->out_of_memory) {
        touch(draft, node)->indent = keep(draft, indent);
    }
}

void tl_draft_closing(tl_draft *draft, tl_index node, const char *indent)
{
    if (!draft->out_of_memory) {
        touch(draft, node)->closing = keep(draft, indent);
    }
}
