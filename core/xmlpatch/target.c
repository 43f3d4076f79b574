#include "core/xmlpatch/target.h"

#include <string.h>

/* The test that every child passes: the empty string's number. */
enum { ANY_NODE = 0 };

void tl_target_free(tl_target *target)
{
    for (size_t at = 0; at < target->lists.count; at++) {
        free(target->lists.items[at].items);
    }
    tl_map_free(&target->list_numbers);
    free(target->lists.items);
    free(target->listings.items);
    tl_strings_free(&target->tests);
    tl_sink_free(&target->scratch);
    tl_draft_free(&target->draft);
}

bool tl_target_is(const tl_target *target, tl_index node, tl_kind kind)
{
    return node != TL_NONE && target->draft.nodes.items[node].kind == kind;
}

tl_index tl_target_next_attribute(const tl_target *target, tl_index after)
{
    const tl_draft_node *node = &target->draft.nodes.items[after];
    const tl_index next = node->kind == TL_ATTRIBUTE ? node->next : node->first;
    return tl_target_is(target, next, TL_ATTRIBUTE) ? next : TL_NONE;
}

tl_index tl_target_content(const tl_target *target, tl_index element)
{
    tl_index child = target->draft.nodes.items[element].first;
    while (tl_target_is(target, child, TL_ATTRIBUTE)) {
        child = target->draft.nodes.items[child].next;
    }
    return child;
}

tl_index tl_target_after(const tl_target *target, tl_index node)
{
    const bool text = tl_target_is(target, node, TL_TEXT);
    do {
        node = target->draft.nodes.items[node].next;
    } while (text && tl_target_is(target, node, TL_TEXT));
    return node;
}

tl_index tl_target_next(const tl_target *target, tl_index top, tl_index node)
{
    const tl_draft_node *nodes = target->draft.nodes.items;
    if (nodes[node].first != TL_NONE) {
        return nodes[node].first;
    }
    while (node != top && nodes[node].next == TL_NONE) {
        node = nodes[node].parent;
    }
    return node == top ? TL_NONE : nodes[node].next;
}

tl_index tl_target_declaration(const tl_target *target, tl_index element, tl_slice prefix)
{
    for (tl_index at = element; (at = tl_target_next_attribute(target, at)) != TL_NONE;) {
        const char *declared = tl_name_declares(tl_draft_name(&target->draft, at));
        if (declared && tl_slice_is(prefix, declared)) {
            return at;
        }
    }
    return TL_NONE;
}

const char *tl_target_namespace(const tl_target *target, tl_index element, tl_slice prefix)
{
    for (; element != TL_NONE; element = target->draft.nodes.items[element].parent) {
        const tl_index declaration = tl_target_declaration(target, element, prefix);
        if (declaration != TL_NONE) {
            return tl_draft_value(&target->draft, declaration);
        }
    }
    return tl_markup_built_in_namespace(prefix);
}

tl_index tl_target_attribute(const tl_target *target, tl_index element, const char *uri,
                             const char *local)
{
    for (tl_index at = element; (at = tl_target_next_attribute(target, at)) != TL_NONE;) {
        const char *name = tl_draft_name(&target->draft, at);
        if (strcmp(*uri ? tl_name_local(name) : name, local) != 0 || tl_name_declares(name)) {
            continue;
        }
        const tl_slice prefix = tl_name_prefix(name);
        if (strcmp(prefix.length ? tl_target_namespace(target, element, prefix) : "", uri) == 0) {
            return at;
        }
    }
    return TL_NONE;
}

uint32_t tl_target_test(tl_target *target, tl_kind kind, const char *uri, const char *name)
{
    tl_sink *text = &target->scratch;
    text->length = 0;
    tl_sink_number(text, kind);
    if (name) {
        tl_sink_putc(text, ' ');
        tl_sink_puts(text, name);
        tl_sink_putc(text, ' ');
        tl_sink_puts(text, uri);
    }
    const uint32_t test =
        text->failure ? TL_NONE : tl_strings_add(&target->tests, text->data, text->length);
    target->draft.starved = target->draft.starved || test == TL_NONE;
    return test;
}

/* TL_NONE when memory runs out. */
static uint32_t list_of(tl_target *target, tl_index parent, uint32_t test)
{
    const uint32_t fresh = (uint32_t)target->lists.count;
    const uint32_t *number =
        TL_RESERVE(target->lists, fresh + 1U)
            ? tl_map_slot(&target->list_numbers, tl_map_key(parent, test), fresh)
            : NULL;
    if (!number) {
        target->draft.starved = true;
        return TL_NONE;
    }
    if (*number == fresh) {
        target->lists.items[target->lists.count++] = (tl_indices){0};
    }
    return *number;
}

static void choose_lists(tl_target *target, tl_index node, tl_listing *listing)
{
    const tl_draft_node *self = &target->draft.nodes.items[node];
    listing->by_kind = list_of(target, self->parent, tl_target_test(target, self->kind, "", NULL));
    if (self->kind == TL_ELEMENT || self->kind == TL_INSTRUCTION) {
        const char *name = tl_draft_name(&target->draft, node);
        const char *uri =
            self->kind == TL_ELEMENT ? tl_target_namespace(target, node, tl_name_prefix(name)) : "";
        listing->by_name =
            list_of(target, self->parent,
                    tl_target_test(target, self->kind, uri, *uri ? tl_name_local(name) : name));
    }
}

static void add_to_list(tl_target *target, uint32_t list, tl_index node)
{
    if (list != TL_NONE && !TL_PUSH(target->lists.items[list], node)) {
        target->draft.starved = true;
    }
}

static void list_child(tl_target *target, uint32_t all, tl_index node)
{
    while (target->listings.count <= node) {
        if (!TL_PUSH(target->listings, (tl_listing){TL_NONE, TL_NONE, TL_NONE})) {
            target->draft.starved = true;
            return;
        }
    }
    tl_listing *listing = &target->listings.items[node];
    if (listing->by_kind == TL_NONE) {
        choose_lists(target, node, listing);
    }
    listing->place = (uint32_t)target->lists.items[all].count;
    add_to_list(target, all, node);
    add_to_list(target, listing->by_name, node);
    if (!tl_target_is(target, node, TL_TEXT) ||
        !tl_target_is(target, target->draft.nodes.items[node].previous, TL_TEXT)) {
        add_to_list(target, listing->by_kind, node);
    }
}

tl_index tl_target_child(tl_target *target, tl_index parent, uint32_t test, uint64_t position)
{
    const uint32_t all = list_of(target, parent, ANY_NODE);
    const uint32_t passing = list_of(target, parent, test);
    while (!target->draft.starved && target->lists.items[passing].count <= position) {
        const tl_indices *listed = &target->lists.items[all];
        const tl_index next = listed->count > 0
                                  ? target->draft.nodes.items[listed->items[listed->count - 1]].next
                                  : tl_target_content(target, parent);
        if (next == TL_NONE) {
            return TL_NONE;
        }
        list_child(target, all, next);
    }
    return target->draft.starved ? TL_NONE : target->lists.items[passing].items[position];
}

static void drop_if_last(tl_target *target, uint32_t list, tl_index node)
{
    tl_indices *nodes = list == TL_NONE ? NULL : &target->lists.items[list];
    if (nodes && nodes->count > 0 && nodes->items[nodes->count - 1] == node) {
        nodes->count--;
    }
}

/* Unlists a node, which may be TL_NONE, and the siblings after it. */
static void forget_from(tl_target *target, tl_index node)
{
    if (target->draft.starved || node >= target->listings.count ||
        target->listings.items[node].place == TL_NONE) {
        return;
    }
    const uint64_t key = tl_map_key(target->draft.nodes.items[node].parent, ANY_NODE);
    tl_indices *listed = &target->lists.items[tl_map_get(&target->list_numbers, key)];
    for (const uint32_t place = target->listings.items[node].place; listed->count > place;) {
        const tl_index last = listed->items[--listed->count];
        tl_listing *listing = &target->listings.items[last];
        listing->place = TL_NONE;
        drop_if_last(target, listing->by_kind, last);
        drop_if_last(target, listing->by_name, last);
    }
}

void tl_target_forget(tl_target *target, tl_index element)
{
    for (tl_index node = element; node != TL_NONE; node = tl_target_next(target, element, node)) {
        forget_from(target, node);
        if (node < target->listings.count) {
            target->listings.items[node].by_kind = TL_NONE;
        }
    }
}

void tl_target_insert(tl_target *target, tl_index node, tl_index parent, tl_index before)
{
    forget_from(target, before);
    tl_draft_insert(&target->draft, node, parent, before);
}

void tl_target_remove(tl_target *target, tl_index node)
{
    forget_from(target, node);
    for (const tl_index end = tl_target_after(target, node);
         node != end && !target->draft.starved;) {
        const tl_index next = target->draft.nodes.items[node].next;
        tl_draft_detach(&target->draft, node);
        node = next;
    }
}

void tl_target_add_attribute(tl_target *target, tl_index element, const char *name,
                             const char *value)
{
    const tl_index attribute = tl_draft_add(&target->draft, TL_ATTRIBUTE, name, value);
    tl_draft_insert(&target->draft, attribute, element, tl_target_content(target, element));
}
