/* Writes a tree, or a part of one, in DTD syntax. A damaged delta can make a tree of any shape, so
 * nothing here relies on the shape; reading the result back is what refuses such a tree. */
#include "core/dtd/dtd.h"
#include "core/xml/xml.h"

#include <string.h>

typedef struct dtd_writer {
    const tl_tree *tree;
    tl_sink *sink;
    tl_repertoire *repertoire;   /* NULL in a preview */
    const char *attribute_break; /* before each attribute of a list */
    size_t limit;                /* stop soon after the sink holds this much */
} dtd_writer;

#define NAME_START "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"

/* A reference to an entity passes through a literal untouched, so its '&' may stay. */
static bool starts_reference(const char *text)
{
    return strspn(text + 1, NAME_START) > 0 &&
           text[1 + strspn(text + 1, NAME_START "0123456789.-")] == ';';
}

static void write_replacement_text(const dtd_writer *state, tl_index entity)
{
    const char *text = tl_tree_value(state->tree, entity);
    const size_t length = state->tree->nodes[entity].length;
    tl_sink_puts(state->sink, " \"");
    for (size_t at = 0, size = 0; at < length; at += size) {
        uint32_t code = 0;
        size = tl_utf8_next(text + at, length - at, &code);
        size += size == 0;
        if (code == '"' || code == '%' || code == '\r' ||
            (code == '&' && !starts_reference(text + at)) ||
            (size > 1 && state->repertoire &&
             !tl_repertoire_has(state->repertoire, text + at, size))) {
            tl_sink_printf(state->sink, "&#%u;", code);
        } else {
            tl_sink_write(state->sink, text + at, size);
        }
    }
    tl_sink_putc(state->sink, '"');
}

static void write_identifiers(const dtd_writer *state, tl_index node)
{
    static const char *const properties[] = {TL_DTD_PUBLIC, TL_DTD_SYSTEM};
    const tl_tree *tree = state->tree;
    const bool is_public = tl_tree_attribute(tree, node, TL_DTD_PUBLIC) != TL_NONE;
    tl_sink_puts(state->sink, is_public ? " PUBLIC" : " SYSTEM");
    for (size_t at = 0; at < TL_COUNT_OF(properties); at++) {
        const tl_index property = tl_tree_attribute(tree, node, properties[at]);
        if (property != TL_NONE) {
            const char *text = tl_tree_value(tree, property);
            const char quote = strchr(text, '"') ? '\'' : '"';
            tl_sink_printf(state->sink, " %c%s%c", quote, text, quote);
        }
    }
    const char *notation = tl_dtd_property(tree, node, TL_DTD_CONTENT_NOTATION);
    if (*notation) {
        tl_sink_printf(state->sink, " NDATA %s", notation);
    }
}

static void write_attribute(const dtd_writer *state, tl_index node)
{
    const tl_tree *tree = state->tree;
    const char *property = tl_dtd_property(tree, node, TL_DTD_DEFAULT);
    size_t length = 0;
    const char *value = tl_dtd_default_value(property, &length);
    tl_sink_printf(state->sink, "%s %s ", tl_tree_name(tree, node),
                   tl_dtd_property(tree, node, TL_DTD_TYPE));
    if (value) {
        tl_sink_write(state->sink, property, (size_t)(value - property));
        tl_xml_write_value(value, length, true, state->repertoire, state->sink);
    }
    tl_sink_puts(state->sink, value ? value + length : property);
}

static const char *separator_before(const dtd_writer *state, tl_index node)
{
    const tl_index parent = state->tree->nodes[node].parent;
    const bool first = node == tl_tree_content(state->tree, parent);
    switch (state->tree->nodes[parent].kind) {
    case TL_DTD_SEQUENCE:
        return first ? "" : ",";
    case TL_DTD_CHOICE:
        return first ? "" : "|";
    case TL_DTD_ATTLIST:
        return state->attribute_break;
    case TL_DTD_ELEMENT:
        return " ";
    default:
        return "";
    }
}

static void write_opening(const dtd_writer *state, tl_index node)
{
    const char *name = tl_tree_name(state->tree, node);
    switch (state->tree->nodes[node].kind) {
    case TL_DTD_ELEMENT:
        tl_sink_printf(state->sink, "<!ELEMENT %s", name);
        break;
    case TL_DTD_ATTLIST:
        tl_sink_printf(state->sink, "<!ATTLIST %s", name);
        break;
    case TL_DTD_INTERNAL_ENTITY:
        tl_sink_printf(state->sink, "<!ENTITY %s", name);
        write_replacement_text(state, node);
        break;
    case TL_DTD_EXTERNAL_ENTITY:
        tl_sink_printf(state->sink, "<!ENTITY %s", name);
        write_identifiers(state, node);
        break;
    case TL_DTD_NOTATION:
        tl_sink_printf(state->sink, "<!NOTATION %s", name);
        write_identifiers(state, node);
        break;
    case TL_DTD_ATTRIBUTE:
        write_attribute(state, node);
        break;
    case TL_DTD_SEQUENCE:
    case TL_DTD_CHOICE:
        tl_sink_putc(state->sink, '(');
        break;
    default:
        tl_sink_puts(state->sink, name);
    }
}

static void write_closing(const dtd_writer *state, tl_index node)
{
    const tl_node *self = &state->tree->nodes[node];
    if (tl_dtd_is_group(self->kind)) {
        tl_sink_putc(state->sink, ')');
    }
    tl_sink_puts(state->sink,
                 self->parent == 0 ? ">" : tl_dtd_property(state->tree, node, TL_DTD_CARDINALITY));
}

/* False if it stopped at the limit. */
static bool write_subtree(const dtd_writer *state, tl_index top)
{
    for (tl_walk walk = tl_walk_start(state->tree, top); tl_walk_next(&walk);) {
        if (walk.leaving) {
            write_closing(state, walk.node);
        } else if (state->tree->nodes[walk.node].kind == TL_ATTRIBUTE) {
            walk.leaving = true; /* its owner writes it */
        } else if (state->sink->length >= state->limit) {
            return false;
        } else {
            tl_sink_puts(state->sink, walk.node == top ? "" : separator_before(state, walk.node));
            write_opening(state, walk.node);
        }
    }
    return true;
}

void tl_dtd_write(const tl_tree *tree, tl_repertoire *repertoire, tl_sink *sink)
{
    const dtd_writer state = {tree, sink, repertoire, "\n  ", SIZE_MAX};
    tl_sink_puts(sink, sink->length > 0 ? "\n" : ""); /* after the text declaration */
    tl_sink_puts(sink, tree->count == 1 ? "<!-- no declarations -->\n" : "");
    TL_EACH_CHILD (declaration, tree, 0) {
        write_subtree(&state, declaration);
        tl_sink_putc(sink, '\n');
    }
}

void tl_dtd_preview(const tl_tree *tree, tl_index node, size_t limit, tl_sink *sink)
{
    tl_sink text = {0};
    const bool whole = write_subtree(&(dtd_writer){tree, &text, NULL, " ", limit}, node);
    tl_sink_visible(sink, tl_sink_text(&text), text.failure ? 0 : text.length);
    tl_sink_puts(sink, whole ? "" : "...");
    sink->failure = text.failure ? text.failure : sink->failure;
    tl_sink_free(&text);
}

void tl_dtd_write_step(const tl_tree *tree, tl_index node, tl_sink *sink)
{
    static const char *const prefixes[TL_KIND_COUNT] = {
        [TL_DTD_ELEMENT] = "element:",        [TL_DTD_ATTLIST] = "attlist:",
        [TL_DTD_INTERNAL_ENTITY] = "entity:", [TL_DTD_EXTERNAL_ENTITY] = "entity:",
        [TL_DTD_NOTATION] = "notation:",      [TL_DTD_SEQUENCE] = "sequence()",
        [TL_DTD_CHOICE] = "choice()",         [TL_ATTRIBUTE] = "@"};
    const char *prefix = prefixes[tree->nodes[node].kind];
    tl_sink_puts(sink, prefix ? prefix : "");
    tl_sink_puts(sink, tl_tree_name(tree, node));
}
