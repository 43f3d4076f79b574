/* Goes through the source beside its tree. Most nodes are written just as the writer would write
 * them, and get no spelling. */
#include "core/xml/spelling.h"

#include "core/tree/attribute.h"
#include "core/util/bytes.h"
#include "core/xml/cursor.h"
#include "core/xml/xml.h"

typedef struct speller {
    tl_cursor text;
    tl_store *store;
    tl_repertoire repertoire;
    tl_sink plain;
    size_t next_bracket; /* where the tree's values next hold a '>' */
    bool out_of_memory;
} speller;

static uint32_t keep(speller *state, const char *start, const char *end)
{
    const uint32_t number =
        tl_strings_add(&state->store->layout_text, start, (size_t)(end - start));
    state->out_of_memory = state->out_of_memory || number == TL_NONE;
    return state->out_of_memory ? 0 : number;
}

static void spell(speller *state, tl_index node, const char *start, const char *end)
{
    state->out_of_memory =
        state->out_of_memory || !tl_store_spell(state->store, node, start, (size_t)(end - start));
}

static size_t name_length(const speller *state, tl_index node)
{
    return tl_strings_length(&state->store->names, state->store->tree.nodes[node].name);
}

/* For markup whose length the tree tells. */
static void skip_bytes(tl_cursor *text, size_t count)
{
    text->at += count < tl_cursor_length(*text) ? count : tl_cursor_length(*text);
}

static bool is_at(const tl_cursor *text, char byte)
{
    return text->at < text->end && *text->at == byte;
}

/* Whether the text goes on with the node's very value, and the writer would leave that as it is. Of
 * all that it escapes, a UTF-8 file can hold only '>' unescaped. */
static inline bool sees_value(speller *state, const char *at, const tl_node *node)
{
    const char *values = state->store->values.items;
    if (state->next_bracket < node->value) {
        const size_t size = state->store->values.count;
        const char *found = memchr(values + node->value, '>', size - node->value);
        state->next_bracket = found ? (size_t)(found - values) : size;
    }
    return state->next_bracket >= (size_t)node->value + node->length &&
           !*state->repertoire.encoding->name &&
           state->text.end - at > (ptrdiff_t)node->length + 1 &&
           tl_same_bytes(at, values + node->value, node->length);
}

static bool is_plain(speller *state, tl_index node, tl_cursor written)
{
    const tl_tree *tree = &state->store->tree;
    const char *value = tl_tree_value(tree, node);
    const size_t length = tree->nodes[node].length;
    state->plain.length = 0;
    tl_xml_write_value(value, length, tree->nodes[node].kind == TL_ATTRIBUTE, &state->repertoire,
                       &state->plain);
    return state->plain.length == tl_cursor_length(written) &&
           tl_same_bytes(state->plain.data, written.at, state->plain.length);
}

static tl_index find_attribute(const speller *state, tl_index element, tl_cursor name)
{
    enum { FEW = 4 };
    const tl_store *store = state->store;
    const tl_index end = tl_tree_end(&store->tree, element);
    const size_t length = tl_cursor_length(name);
    for (tl_index at = element + 1;
         at < end && at <= element + FEW && store->tree.nodes[at].kind == TL_ATTRIBUTE; at++) {
        if (name_length(state, at) == length &&
            tl_same_bytes(tl_strings_text(&store->names, store->tree.nodes[at].name), name.at,
                          length)) {
            return at;
        }
    }
    return tl_tree_search_attributes(&store->tree, element, "", (tl_slice){name.at, length});
}

/* Passes over ` name="value"` for as long as the attributes come so, in the order of the tree. */
static uint32_t skip_plain_attributes(speller *state, tl_index element)
{
    const tl_store *store = state->store;
    const tl_index end = tl_tree_end(&store->tree, element);
    tl_index at = element + 1;
    for (; at < end && store->tree.nodes[at].kind == TL_ATTRIBUTE; at++) {
        const tl_node *node = &store->tree.nodes[at];
        const char *text = state->text.at;
        const size_t name = name_length(state, at);
        if (tl_cursor_length(state->text) < name + 4 || *text != ' ' ||
            !tl_same_bytes(text + 1, tl_strings_text(&store->names, node->name), name) ||
            memcmp(text + 1 + name, "=\"", 2) != 0 || !sees_value(state, text + name + 3, node) ||
            text[name + 3 + node->length] != '"') {
            break;
        }
        state->text.at += name + 4 + node->length;
        store->layout.items[at].rank = at - element - 1;
    }
    return at - element - 1;
}

/* True if the tag also ends the element. */
static bool spell_start_tag(speller *state, tl_index element)
{
    const tl_tree *tree = &state->store->tree;
    tl_cursor *text = &state->text;
    skip_bytes(text, strlen("<") + name_length(state, element));
    uint32_t rank = skip_plain_attributes(state, element);
    const char *unclaimed = text->at;
    for (tl_cursor name, value;
         !is_at(text, '>') && !is_at(text, '/') && tl_cursor_next_attribute(text, &name, &value);) {
        /* libxml2 drops a declaration of the prefix xml; it stays with the space that follows. */
        const tl_index attribute = find_attribute(state, element, name);
        if (attribute == TL_NONE) {
            continue;
        }
        const bool one_space = name.at == unclaimed + 1 && *unclaimed == ' ';
        state->store->layout.items[attribute] =
            (tl_layout){.indent = one_space ? 0 : keep(state, unclaimed, name.at), .rank = rank++};
        if (value.at != name.end + 2 || value.at[-1] != '"' || !is_plain(state, attribute, value)) {
            spell(state, attribute, name.at, text->at);
        }
        unclaimed = text->at;
    }
    const bool empty = is_at(text, '/');
    const bool spaced = text->at != unclaimed;
    skip_bytes(text, empty ? 2 : 1);
    if (spaced || (!empty && tl_tree_content(tree, element) == tl_tree_end(tree, element))) {
        spell(state, element, unclaimed, text->at);
    }
    return empty;
}

/* Text beside a reference shares its stretch of source with other nodes, and gets no spelling. */
static void spell_text(speller *state, tl_index node)
{
    const tl_tree *tree = &state->store->tree;
    const tl_index parent = tree->nodes[node].parent;
    const tl_node *before = &tree->nodes[node - 1];
    if ((before->kind != TL_REFERENCE || before->parent != parent) &&
        (node + 1 == tl_tree_end(tree, parent) || tree->nodes[node + 1].kind != TL_REFERENCE)) {
        const char *start = state->text.at;
        const size_t length = tree->nodes[node].length;
        if (sees_value(state, start, &tree->nodes[node]) && start[length] == '<' &&
            start[length + 1] != '!') {
            state->text.at += length;
            return;
        }
        tl_cursor_skip_characters(&state->text);
        if (!is_plain(state, node, (tl_cursor){start, state->text.at})) {
            spell(state, node, start, state->text.at);
        }
    }
}

/* Up to the next markup, which mostly follows just the indentation that the tree has noted. */
static inline void skip_to_markup(speller *state, uint32_t indent)
{
    tl_cursor *text = &state->text;
    const size_t length = tl_strings_length(&state->store->layout_text, indent);
    if (tl_cursor_length(*text) > length + 1 && text->at[length] == '<' &&
        text->at[length + 1] != '!' &&
        tl_same_bytes(text->at, tl_strings_text(&state->store->layout_text, indent), length)) {
        text->at += length;
    } else {
        tl_cursor_skip_characters(text);
    }
}

/* True if the node is an element whose content and end tag follow. */
static bool spell_markup(speller *state, tl_index node)
{
    const tl_tree *tree = &state->store->tree;
    const tl_node *own = &tree->nodes[node];
    const char *before = state->text.at;
    skip_to_markup(state, state->store->layout.items[node].indent);
    const char *markup = state->text.at;
    if (own->parent == 0) {
        state->store->layout.items[node].indent = keep(state, before, markup);
    }
    if (own->kind == TL_ELEMENT) {
        return !spell_start_tag(state, node);
    }
    if (own->kind == TL_DOCTYPE) {
        const char *value = tl_tree_value(tree, node);
        state->store->spelled_under = keep(state, value, value + own->length);
        tl_cursor_skip_doctype(&state->text);
    } else {
        tl_cursor_skip_remark(&state->text);
    }
    if (own->kind != TL_COMMENT) {
        spell(state, node, markup, state->text.at);
    }
    return false;
}

static void skip_end_tag(speller *state, tl_index element)
{
    tl_cursor *text = &state->text;
    skip_to_markup(state, state->store->layout.items[element].closing);
    skip_bytes(text, strlen("</") + name_length(state, element));
    if (!is_at(text, '>')) {
        tl_cursor_skip_space(text);
    }
    skip_bytes(text, 1);
}

bool tl_xml_take_spelling(const tl_source *source, tl_tree *tree)
{
    speller state = {
        .text = {source->text + source->declaration_length, source->text + source->length},
        .store = (tl_store *)tree,
        .repertoire = {.encoding = &source->encoding}};
    tl_index open = 0;
    for (tl_index node = 1; node < tree->count || open != 0;) {
        if (node == tl_tree_end(tree, open)) {
            skip_end_tag(&state, open);
            open = tree->nodes[open].parent;
            continue;
        }
        const tl_kind kind = tree->nodes[node].kind;
        if (kind == TL_TEXT) {
            spell_text(&state, node);
        } else if (kind != TL_ATTRIBUTE && kind != TL_REFERENCE && spell_markup(&state, node)) {
            open = node;
        }
        node++;
    }
    state.store->layout.items[0].closing = keep(&state, state.text.at, state.text.end);
    if (source->declaration_length == 0 && !*tl_tree_indent(tree, 1)) {
        state.store->layout.items[1].indent =
            keep(&state, "\n", &"\n"[1]); /* in case it loses first place */
    }
    const bool allocated =
        !state.out_of_memory && !state.plain.failure && !state.repertoire.out_of_memory;
    tl_repertoire_free(&state.repertoire);
    tl_sink_free(&state.plain);
    return allocated;
}

static bool names_an_entity(tl_cursor text)
{
    while (tl_cursor_skip_to_any(&text, "&<")) {
        if (tl_cursor_skip(&text, "<![CDATA[")) {
            tl_cursor_skip_past(&text, "]]>");
        } else if (!tl_cursor_skip(&text, "&#") && !tl_cursor_skip(&text, "&amp;") &&
                   !tl_cursor_skip(&text, "&lt;") && !tl_cursor_skip(&text, "&gt;") &&
                   !tl_cursor_skip(&text, "&quot;") && !tl_cursor_skip(&text, "&apos;")) {
            return true;
        }
    }
    return false;
}

/* Whether an attribute's value has fewer spaces than were written, as its type may demand. */
static bool was_collapsed(const tl_tree *tree, tl_index attribute, const char *spelling)
{
    size_t written = 0;
    for (const char *at = strpbrk(spelling, "\"'"); at && *at; at++) {
        const bool reference = at[0] == '&' && at[1] == '#';
        const bool hexadecimal = reference && at[2] == 'x';
        written += reference ? strtoul(at + 2 + hexadecimal, NULL, hexadecimal ? 16 : 10) == ' '
                             : tl_xml_is_space(*at);
    }
    for (const char *at = tl_tree_value(tree, attribute); *at; at++) {
        written -= *at == ' ';
    }
    return written != 0;
}

const char *tl_xml_portable_spelling(const tl_tree *tree, tl_index node)
{
    const char *spelling = tl_tree_spelling(tree, node);
    const tl_kind kind = tree->nodes[node].kind;
    if (!*spelling || (kind != TL_TEXT && kind != TL_ATTRIBUTE)) {
        return spelling;
    }
    return names_an_entity(tl_cursor_of(spelling)) ||
                   (kind == TL_ATTRIBUTE && was_collapsed(tree, node, spelling))
               ? ""
               : spelling;
}
