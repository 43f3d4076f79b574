/* Writes a document so that reading it gives the same tree: indentation goes only where the reader
 * will take it for indentation. */
#include "core/xml/spelling.h"
#include "core/xml/xml.h"

#include <errno.h>
#include <string.h>

enum { PRESERVES = 1, INDENTS = 2 };

typedef struct writer {
    const tl_tree *tree;
    tl_sink *sink;
    tl_repertoire *repertoire;
    const tl_index *partners; /* nodes that have one are left out */
    bool laid_out;
    bool same_doctype; /* as when the spellings were taken */
    bool names_space;  /* some attribute is xml:space */
    bool after_text;
    tl_indices attributes;
    uint32_t depth;
    uint8_t levels[TL_MAX_DEPTH + 1];
} writer;

static const char *escape_of(unsigned char byte, bool in_attribute)
{
    switch (byte) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '\r':
        return "&#13;";
    case TL_REFERENCE_MARK:
        return "&";
    case '"':
        return in_attribute ? "&quot;" : NULL;
    case '\n':
        return in_attribute ? "&#10;" : NULL;
    case '\t':
        return in_attribute ? "&#9;" : NULL;
    default:
        return NULL;
    }
}

void tl_xml_write_value(const char *value, size_t length, bool in_attribute,
                        tl_repertoire *repertoire, tl_sink *sink)
{
    size_t written = 0;
    bool in_reference = false;
    for (size_t at = tl_xml_plain_length(value, length), size = 1; at < length; at += size) {
        uint32_t code = (unsigned char)value[at];
        const char *escape = escape_of((unsigned char)code, in_attribute);
        size = code < 0x80 ? 1 : tl_utf8_next(value + at, length - at, &code);
        size += size == 0;
        in_reference = code == TL_REFERENCE_MARK || (in_reference && code != ';');
        if (escape || (size > 1 && repertoire && !in_reference &&
                       !tl_repertoire_has(repertoire, value + at, size))) {
            tl_sink_write(sink, value + written, at - written);
            written = at + size;
            if (escape) {
                tl_sink_puts(sink, escape);
            } else {
                tl_sink_printf(sink, "&#x%X;", code);
            }
        }
    }
    tl_sink_write(sink, value + written, length - written);
}

bool tl_xml_preserves_space(const tl_tree *tree, tl_index element, bool inherited)
{
    const tl_index attribute = tl_tree_attribute(tree, element, "xml:space");
    const char *value = attribute == TL_NONE ? "" : tl_tree_value(tree, attribute);
    return strcmp(value, "preserve") == 0 || (inherited && strcmp(value, "default") != 0);
}

static bool takes_indentation(const tl_tree *tree, tl_index element)
{
    bool has_markup = false;
    TL_EACH_CHILD (child, tree, element) {
        const tl_node *node = &tree->nodes[child];
        if (node->kind == TL_REFERENCE ||
            (node->kind == TL_TEXT && !tl_xml_is_blank(tl_tree_value(tree, child), node->length))) {
            return false;
        }
        has_markup = has_markup || (node->kind != TL_TEXT && node->kind != TL_ATTRIBUTE);
    }
    return has_markup;
}

static void write_indent(writer *state, const char *indent, uint32_t depth)
{
    /* Where space is ignored, a blank between inline elements is layout, but readers need it. */
    if (!state->laid_out && state->depth > 0 && !strchr(indent, '\n')) {
        tl_sink_puts(state->sink, indent);
    }
    if (state->after_text || !(state->levels[state->depth] & INDENTS)) {
        return;
    }
    if (!tl_store_of(state->tree)->has_source) {
        tl_sink_printf(state->sink, "\n%*s", (int)depth, "");
    } else if (state->depth == 0 || *indent == '\n' || strchr(indent, '\n')) {
        tl_sink_puts(state->sink, indent);
    }
}

/* Under another DOCTYPE, entities and attribute types may give a spelling another meaning. */
static const char *usable_spelling(const writer *state, tl_index node)
{
    if (!state->laid_out) {
        return "";
    }
    return state->same_doctype ? tl_tree_spelling(state->tree, node)
                               : tl_xml_portable_spelling(state->tree, node);
}

static void write_name(const writer *state, tl_index node)
{
    const tl_strings *names = &tl_store_of(state->tree)->names;
    const uint32_t name = state->tree->nodes[node].name;
    tl_sink_write(state->sink, tl_strings_text(names, name), tl_strings_length(names, name));
}

static void write_leaf(writer *state, tl_index node)
{
    tl_sink *sink = state->sink;
    const char *spelling = usable_spelling(state, node);
    const char *name = tl_tree_name(state->tree, node);
    const char *value = tl_tree_value(state->tree, node);
    const size_t length = state->tree->nodes[node].length;
    if (*spelling) {
        tl_sink_puts(sink, spelling);
        return;
    }
    switch (state->tree->nodes[node].kind) {
    case TL_ATTRIBUTE:
        write_name(state, node);
        tl_sink_write(sink, "=\"", 2);
        tl_xml_write_value(value, length, true, state->repertoire, sink);
        tl_sink_putc(sink, '"');
        break;
    case TL_COMMENT:
        tl_sink_printf(sink, "<!--%s-->", value);
        break;
    case TL_INSTRUCTION:
        tl_sink_printf(sink, "<?%s%s%s?>", name, length ? " " : "", value);
        break;
    case TL_REFERENCE:
        tl_sink_printf(sink, "&%s;", name);
        break;
    case TL_DOCTYPE:
        tl_sink_printf(sink, "<!DOCTYPE %s>", value);
        break;
    default:
        tl_xml_write_value(value, length, false, state->repertoire, sink);
    }
}

static bool left_out(const writer *state, tl_index node)
{
    return state->partners && state->partners[node] != TL_NONE;
}

/* False if the tag ends the element too. */
static bool write_start_tag(writer *state, tl_index element)
{
    const tl_tree *tree = state->tree;
    tl_sink_putc(state->sink, '<');
    write_name(state, element);
    if (!tl_tree_written_attributes(tree, element, &state->attributes)) {
        state->sink->failure = ENOMEM;
    }
    for (size_t at = 0; at < state->attributes.count; at++) {
        const tl_index attribute = state->attributes.items[at];
        const char *gap = state->laid_out ? tl_tree_indent(tree, attribute) : "";
        if (!left_out(state, attribute)) {
            tl_sink_write(state->sink, *gap ? gap : " ", *gap ? strlen(gap) : 1);
            write_leaf(state, attribute);
        }
    }
    const char *tail = usable_spelling(state, element);
    const size_t length = *tail ? strlen(tail) : 0;
    const bool was_empty = length >= 2 && tail[length - 2] == '/';
    const bool empty =
        tl_tree_content(tree, element) == tl_tree_end(tree, element) && (was_empty || length == 0);
    if (length > 0 && empty == was_empty) {
        tl_sink_puts(state->sink, tail);
    } else {
        tl_sink_write(state->sink, empty ? "/>" : ">", empty ? 2 : 1);
    }
    return !empty;
}

/* True if the node has content and an end tag to come. */
static bool enter(writer *state, tl_index node)
{
    const tl_tree *tree = state->tree;
    const tl_kind kind = tree->nodes[node].kind;
    if (kind != TL_TEXT && state->sink->length > 0) {
        write_indent(state, tl_tree_indent(tree, node), state->depth);
    }
    state->after_text = kind == TL_TEXT;
    if (kind != TL_ELEMENT) {
        write_leaf(state, node);
        return false;
    }
    if (!write_start_tag(state, node)) {
        return false;
    }
    uint8_t level = 0;
    if (state->names_space &&
        tl_xml_preserves_space(tree, node, state->levels[state->depth] & PRESERVES)) {
        level = PRESERVES;
    } else if (state->laid_out && !tree->keep_space && takes_indentation(tree, node)) {
        level = INDENTS;
    }
    state->levels[++state->depth] = level;
    return true;
}

static void leave(writer *state, tl_index node)
{
    write_indent(state, tl_tree_closing(state->tree, node), state->depth - (node != 0));
    state->after_text = false;
    if (node != 0) {
        state->depth--;
        tl_sink_write(state->sink, "</", 2);
        write_name(state, node);
        tl_sink_putc(state->sink, '>');
    }
}

static void write_subtree(writer *state, tl_index top)
{
    for (tl_walk walk = tl_walk_start(state->tree, top); tl_walk_next(&walk);) {
        const tl_index node = walk.node;
        const bool written_in_tag = node != top && state->tree->nodes[node].kind == TL_ATTRIBUTE;
        if (walk.leaving) {
            leave(state, node);
        } else if (node != 0) {
            walk.leaving = written_in_tag || left_out(state, node) || !enter(state, node);
        }
    }
    free(state->attributes.items);
}

void tl_xml_write(const tl_tree *tree, tl_repertoire *repertoire, tl_sink *sink)
{
    const char *doctype = "";
    TL_EACH_CHILD (child, tree, 0) {
        doctype = tree->nodes[child].kind == TL_DOCTYPE ? tl_tree_value(tree, child) : doctype;
    }
    const tl_store *store = tl_store_of(tree);
    writer state = {
        .tree = tree,
        .sink = sink,
        .repertoire = repertoire,
        .laid_out = true,
        .names_space = tl_strings_find(&store->names, "xml:space", strlen("xml:space")) != TL_NONE,
        .levels = {INDENTS},
        .same_doctype =
            strcmp(doctype, tl_strings_text(&store->layout_text, store->spelled_under)) == 0};
    write_subtree(&state, 0);
}

void tl_xml_write_part(const tl_tree *tree, tl_index node, const tl_index *partners, tl_sink *sink)
{
    writer state = {.tree = tree, .sink = sink, .partners = partners};
    write_subtree(&state, node);
}

void tl_subtree_write(const tl_tree *tree, tl_index node, tl_sink *sink)
{
    tl_xml_write_part(tree, node, NULL, sink);
}

void tl_xml_write_step(const tl_tree *tree, tl_index node, tl_sink *sink)
{
    static const char *const around[TL_KIND_COUNT][2] = {
        [TL_ATTRIBUTE] = {"@", ""},
        [TL_TEXT] = {"text()", ""},
        [TL_COMMENT] = {"comment()", ""},
        [TL_INSTRUCTION] = {"processing-instruction('", "')"},
        [TL_REFERENCE] = {"reference('", "')"},
        [TL_DOCTYPE] = {"doctype()", ""},
    };
    const char *const *marks = around[tree->nodes[node].kind];
    tl_sink_puts(sink, marks[0] ? marks[0] : "");
    tl_sink_puts(sink, tl_tree_name(tree, node));
    tl_sink_puts(sink, marks[1] ? marks[1] : "");
}
