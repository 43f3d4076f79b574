#include "core/xml/spelling.h"

#include "core/xml/xml.h"

#include <string.h>

typedef struct cursor {
    const char *at;
    const char *end;
} cursor;

static bool looking_at(const cursor *text, const char *start)
{
    const size_t length = strlen(start);
    return (size_t)(text->end - text->at) >= length && memcmp(text->at, start, length) == 0;
}

static void skip_past(cursor *text, const char *mark)
{
    const char *found = memmem(text->at, (size_t)(text->end - text->at), mark, strlen(mark));
    text->at = found ? found + strlen(mark) : text->end;
}

/* False at the end. */
static bool skip_to_any(cursor *text, const char *bytes)
{
    while (text->at < text->end && !strchr(bytes, *text->at)) {
        text->at++;
    }
    return text->at < text->end;
}

static void skip_space(cursor *text)
{
    while (text->at < text->end && tl_xml_is_space(*text->at)) {
        text->at++;
    }
}

static bool skip_enclosed(cursor *text, const char *start, const char *end)
{
    if (!looking_at(text, start)) {
        return false;
    }
    text->at += strlen(start);
    skip_past(text, end);
    return true;
}

static bool skip_literal(cursor *text)
{
    return skip_enclosed(text, "\"", "\"") || skip_enclosed(text, "'", "'");
}

static bool skip_remark(cursor *text)
{
    return skip_enclosed(text, "<!--", "-->") || skip_enclosed(text, "<?", "?>");
}

/* Returns the internal subset with its brackets; empty if there is none. */
static cursor skip_doctype(cursor *text)
{
    while (skip_to_any(text, "\"'[>") && skip_literal(text)) {
    }
    cursor subset = {text->at, text->at};
    if (looking_at(text, "[")) {
        while (skip_to_any(text, "\"'<]") && *text->at != ']') {
            text->at += !skip_literal(text) && !skip_remark(text);
        }
        skip_past(text, "]");
        subset.end = text->at;
    }
    skip_past(text, ">");
    return subset;
}

void tl_xml_write_subset(const tl_source *source, tl_sink *sink)
{
    cursor text = {source->text, source->text + source->length};
    while (skip_to_any(&text, "<") && skip_remark(&text)) {
    }
    const cursor subset = skip_doctype(&text);
    if (subset.end > subset.at) {
        tl_sink_putc(sink, ' ');
        tl_sink_write(sink, subset.at, (size_t)(subset.end - subset.at));
    }
}

typedef struct speller {
    cursor text;
    tl_store *store;
    tl_sink name;
    bool starved;
} speller;

static uint32_t keep(speller *state, const char *start, const char *end)
{
    const uint32_t number =
        tl_strings_add(&state->store->layout_text, start, (size_t)(end - start));
    state->starved = state->starved || number == TL_NONE;
    return state->starved ? 0 : number;
}

static void spell(speller *state, tl_index node, const char *start, const char *end)
{
    state->starved =
        state->starved || !tl_store_spell(state->store, node, start, (size_t)(end - start));
}

static void skip_characters(cursor *text)
{
    while (skip_to_any(text, "<") && skip_enclosed(text, "<![CDATA[", "]]>")) {
    }
}

/* True if the tag also ends the element. */
static bool spell_start_tag(speller *state, tl_index element)
{
    cursor *text = &state->text;
    skip_to_any(text, TL_XML_SPACE "/>");
    const char *unclaimed = text->at;
    uint32_t rank = 0;
    for (skip_space(text); text->at < text->end && !strchr("/>", *text->at); skip_space(text)) {
        const char *name = text->at;
        skip_to_any(text, TL_XML_SPACE "=");
        state->name.length = 0;
        tl_sink_write(&state->name, name, (size_t)(text->at - name));
        skip_to_any(text, "\"'");
        skip_literal(text);
        /* libxml2 drops a declaration of the prefix xml; it stays with the space that follows. */
        const tl_index attribute =
            tl_tree_attribute(&state->store->tree, element, tl_sink_text(&state->name));
        if (attribute != TL_NONE) {
            state->store->layout.items[attribute] =
                (tl_layout){.indent = keep(state, unclaimed, name), .rank = rank++};
            spell(state, attribute, name, text->at);
            unclaimed = text->at;
        }
    }
    const bool empty = looking_at(text, "/");
    skip_past(text, ">");
    spell(state, element, unclaimed, text->at);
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
        skip_characters(&state->text);
        spell(state, node, start, state->text.at);
    }
}

/* True if the node is an element that its start tag ends. */
static bool spell_markup(speller *state, tl_index node)
{
    const tl_tree *tree = &state->store->tree;
    const char *before = state->text.at;
    skip_characters(&state->text);
    const char *markup = state->text.at;
    if (tree->nodes[node].parent == 0) {
        state->store->layout.items[node].indent = keep(state, before, markup);
    }
    if (tree->nodes[node].kind == TL_ELEMENT) {
        return spell_start_tag(state, node);
    }
    if (tree->nodes[node].kind == TL_DOCTYPE) {
        const char *value = tl_tree_value(tree, node);
        state->store->spelled_under = keep(state, value, value + tree->nodes[node].length);
        skip_doctype(&state->text);
    } else {
        skip_remark(&state->text);
    }
    spell(state, node, markup, state->text.at);
    return false;
}

bool tl_xml_take_spelling(const tl_source *source, tl_tree *tree)
{
    speller state = {
        .text = {source->text + source->declaration_length, source->text + source->length},
        .store = (tl_store *)tree};
    for (tl_walk walk = tl_walk_start(tree, 0); tl_walk_next(&walk);) {
        const tl_kind kind = tree->nodes[walk.node].kind;
        if (walk.leaving) {
            if (kind == TL_ELEMENT) {
                skip_characters(&state.text);
                skip_past(&state.text, ">");
            }
        } else if (kind == TL_TEXT) {
            spell_text(&state, walk.node);
        } else if (kind != TL_ROOT && kind != TL_ATTRIBUTE && kind != TL_REFERENCE) {
            walk.leaving = spell_markup(&state, walk.node);
        }
    }
    state.store->layout.items[0].closing = keep(&state, state.text.at, state.text.end);
    if (source->declaration_length == 0 && !*tl_tree_indent(tree, 1)) {
        state.store->layout.items[1].indent =
            keep(&state, "\n", &"\n"[1]); /* in case it loses first place */
    }
    const bool fed = !state.starved && !state.name.failure;
    tl_sink_free(&state.name);
    return fed;
}
