#include "core/formats/common/markup.h"

#include "core/xml/spelling.h"
#include "core/xml/xml.h"

#include <string.h>

tl_status tl_markup_check(const tl_diff *diff, const char *format, tl_error *error)
{
    if (diff->old_tree->kind != TL_TREE_DOCUMENT) {
        return TL_FAIL(error, TL_UNSUPPORTED, "%s describes documents, not DTDs; use JSON", format);
    }
    if (diff->filter) {
        return TL_FAIL(error, TL_UNSUPPORTED, "%s cannot record what was overlooked; use JSON",
                       format);
    }
    if (diff->script->order != TL_ORDERED) {
        return TL_FAIL(error, TL_UNSUPPORTED,
                       "%s needs an ordered engine, and %s is unordered; use another, or JSON",
                       format, diff->engine->name);
    }
    return TL_OK;
}

void tl_markup_write_attribute(const char *name, const char *value, tl_sink *sink)
{
    tl_sink_putc(sink, ' ');
    tl_sink_puts(sink, name);
    tl_sink_puts(sink, "=\"");
    tl_xml_write_value(value, strlen(value), true, NULL, sink);
    tl_sink_putc(sink, '"');
}

void tl_markup_write_leaf(const tl_tree *tree, tl_index node, tl_sink *sink)
{
    const char *spelling = tl_xml_portable_spelling(tree, node);
    if (tree->nodes[node].kind == TL_ATTRIBUTE) {
        const char *gap = tl_tree_indent(tree, node);
        tl_sink_puts(sink, *gap && tl_xml_is_blank(gap, strlen(gap)) ? gap : " ");
    }
    if (*spelling) {
        tl_sink_puts(sink, spelling);
    } else {
        tl_subtree_write(tree, node, sink);
    }
}

void tl_markup_finish_tag(const tl_tree *tree, tl_index element, bool empty, tl_sink *sink)
{
    const char *spelling = tl_tree_spelling(tree, element);
    const size_t space = strspn(spelling, TL_XML_SPACE);
    tl_sink_write(sink, spelling, space);
    if (empty && spelling[space] == '>') {
        tl_sink_printf(sink, "></%s>", tl_tree_name(tree, element));
    } else {
        tl_sink_puts(sink, empty ? "/>" : ">");
    }
}

void tl_markup_write_declaration(tl_slice prefix, const char *uri, tl_sink *sink)
{
    tl_sink_printf(sink, " xmlns%s%.*s=\"", prefix.length ? ":" : "", (int)prefix.length,
                   prefix.text);
    tl_xml_write_value(uri, strlen(uri), true, NULL, sink);
    tl_sink_putc(sink, '"');
}

static bool any_name(const tl_tree *tree, bool (*test)(const char *, const char *),
                     const char *text)
{
    bool listed = false;
    for (uint32_t name = 0; !listed && name < tree->name_count; name++) {
        listed = test(tl_tree_name_text(tree, name), text);
    }
    /* The list also holds the names of every tree that this one was compared with. */
    for (tl_index node = 0; listed && node < tree->count; node++) {
        if (test(tl_tree_name(tree, node), text)) {
            return true;
        }
    }
    return false;
}

static bool has_prefix(const char *name, const char *prefix)
{
    const char *declared = tl_name_declares(name);
    return declared ? strcmp(declared, prefix) == 0
                    : *prefix && tl_slice_is(tl_name_prefix(name), prefix);
}

bool tl_markup_uses_prefix(const tl_diff *diff, const char *prefix)
{
    return any_name(diff->old_tree, has_prefix, prefix) ||
           any_name(diff->new_tree, has_prefix, prefix);
}

tl_prefix tl_markup_unused_prefix(const tl_diff *diff, const char *stem)
{
    tl_prefix prefix;
    snprintf(prefix.text, sizeof prefix.text, "%s", stem);
    for (unsigned number = 2; tl_markup_uses_prefix(diff, prefix.text); number++) {
        snprintf(prefix.text, sizeof prefix.text, "%s%u", stem, number);
    }
    return prefix;
}
