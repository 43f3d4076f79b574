#include "core/formats/html/cell.h"

#include "core/dtd/dtd.h"
#include "core/formats/html/edit_marks.h"

#include <string.h>

/* Styles, which are classes in diff.css. */
static const char plain[] = "";
static const char value_style[] = "value";
static const char moved_style[] = "moved";
static const char note_style[] = "faint";
static const char *const lone_styles[] = {"deleted", "inserted"};

/* What stands around a node's name and value; NULL for a kind that has nothing there. */
typedef struct notation {
    const char *before_name;
    const char *before_value;
    const char *after_value;
} notation;

static const notation notations[TL_KIND_COUNT] = {
    [TL_ELEMENT] = {"<", "", ""},
    [TL_ATTRIBUTE] = {" ", "=\"", "\""},
    [TL_COMMENT] = {"<!--", "", "-->"},
    [TL_INSTRUCTION] = {"<?", " ", "?>"},
    [TL_REFERENCE] = {"&", ";", ""},
    [TL_DOCTYPE] = {"<!DOCTYPE ", "", ">"},
    [TL_DTD_ELEMENT] = {"<!ELEMENT ", " ", ""},
    [TL_DTD_SEQUENCE] = {"(", "", ""},
    [TL_DTD_CHOICE] = {"(", "", ""},
    [TL_DTD_ATTLIST] = {"<!ATTLIST ", " ", ""},
    [TL_DTD_INTERNAL_ENTITY] = {"<!ENTITY ", " \"", "\""},
    [TL_DTD_EXTERNAL_ENTITY] = {"<!ENTITY ", "", ""},
    [TL_DTD_NOTATION] = {"<!NOTATION ", "", ""},
};

bool tl_column_start(column *own, const tl_script *script, size_t side)
{
    const tl_matching *matching = script->matching;
    *own = (column){.side = side,
                    .tree = side ? matching->new_tree : matching->old_tree,
                    .other = side ? matching->old_tree : matching->new_tree,
                    .partners = side ? matching->old_of : matching->new_of,
                    .marks = tl_edit_marks_of(script, side)};
    return own->marks != NULL;
}

void tl_column_free(column *own)
{
    free(own->marks);
    free(own->words.items);
    tl_sink_free(&own->spans);
    tl_sink_free(&own->pending);
}

static void end_span(column *own)
{
    if (own->pending.failure) {
        own->spans.failure = own->pending.failure;
    } else if (own->pending.length > 0) {
        tl_sink_puts(&own->spans, own->style == plain ? "," : ",[");
        tl_sink_json(&own->spans, own->pending.data, own->pending.length);
        if (own->style != plain) {
            tl_sink_puts(&own->spans, ",\"");
            tl_sink_puts(&own->spans, own->style);
            tl_sink_puts(&own->spans, "\"]");
        }
    }
    own->pending.length = 0;
}

static void put_bytes(column *own, const char *style, const char *text, size_t length)
{
    if (length > 0 && style != own->style) {
        end_span(own);
        own->style = style;
    }
    tl_sink_write(&own->pending, text, length);
}

static void put(column *own, const char *style, const char *text)
{
    put_bytes(own, style, text, text ? strlen(text) : 0);
}

/* What befalls a whole line is left to its tint. */
static const char *style_of(column *own, tl_index node, const char *otherwise)
{
    const unsigned mark = own->marks[node];
    if (mark & TL_EDIT_UNMATCHED && !own->lone) {
        own->marked = true;
        return lone_styles[own->side];
    }
    return mark & TL_EDIT_MOVED && node != own->node ? moved_style : otherwise;
}

static void put_name(column *own, tl_index node)
{
    const bool renamed = own->marks[node] & TL_EDIT_CHANGED &&
                         own->tree->nodes[node].name != own->other->nodes[own->partners[node]].name;
    own->marked = own->marked || renamed;
    put(own, renamed ? lone_styles[own->side] : style_of(own, node, plain),
        tl_tree_name(own->tree, node));
}

static void put_value(column *own, tl_index node)
{
    const char *text = tl_tree_value(own->tree, node);
    const bool by_words = own->marks[node] & (TL_EDIT_CHANGED | TL_EDIT_REUSED);
    const char *style = by_words ? value_style : style_of(own, node, value_style);
    style = by_words && own->marks[node] & TL_EDIT_MOVED && node != own->node ? moved_style : style;
    uint32_t done = 0;
    for (size_t at = by_words ? tl_changed_words_start(&own->words, node) : own->words.count;
         at < own->words.count && own->words.items[at].node == node; at++) {
        const tl_span bytes = own->words.items[at].bytes;
        put_bytes(own, style, text + done, bytes.start - done);
        put_bytes(own, lone_styles[own->side], text + bytes.start, bytes.end - bytes.start);
        done = bytes.end;
    }
    own->marked = own->marked || by_words;
    put(own, style, text + done);
}

/* Both ends of a move carry the number of its old node. */
static void put_move(column *own, tl_index node)
{
    if (own->marks[node] & TL_EDIT_MOVED) {
        end_span(own);
        tl_sink_printf(&own->spans, ",%u", own->side ? own->partners[node] : node);
        own->marked = true;
    }
}

static void put_node(column *own, tl_index node)
{
    const notation *marks = &notations[own->tree->nodes[node].kind];
    put(own, style_of(own, node, plain), marks->before_name);
    put_name(own, node);
    put(own, style_of(own, node, plain), marks->before_value);
    put_value(own, node);
    put(own, style_of(own, node, plain), marks->after_value);
}

static void enter_xml(column *own, tl_index node, bool has_end_tag)
{
    put_node(own, node);
    if (own->tree->nodes[node].kind == TL_ELEMENT) {
        const tl_index content = tl_tree_content(own->tree, node);
        for (tl_index attribute = node + 1; attribute < content; attribute++) {
            put_node(own, attribute);
            put_move(own, attribute);
        }
        put(own, style_of(own, node, plain), has_end_tag ? ">" : "/>");
    }
}

static void leave_xml(column *own, tl_index node, bool has_end_tag)
{
    if (has_end_tag) {
        put(own, style_of(own, node, plain), "</");
        put_name(own, node);
        put(own, style_of(own, node, plain), ">");
    }
}

static void put_property(column *own, tl_index node, const char *name, const char *before,
                         const char *after)
{
    const tl_index property = tl_tree_attribute(own->tree, node, name);
    if (property != TL_NONE) {
        put(own, style_of(own, property, plain), before);
        put_value(own, property);
        put(own, style_of(own, property, plain), after);
        put_move(own, property);
    }
}

static void enter_dtd(column *own, tl_index node)
{
    const tl_tree *tree = own->tree;
    const tl_index parent = tree->nodes[node].parent;
    if (tl_dtd_is_group(tree->nodes[parent].kind) && node != tl_tree_content(tree, parent)) {
        put(own, plain, tree->nodes[parent].kind == TL_DTD_CHOICE ? " | " : ", ");
    }
    const bool is_public = tl_tree_attribute(tree, node, TL_DTD_PUBLIC) != TL_NONE;
    put_node(own, node);
    put_property(own, node, TL_DTD_TYPE, " ", "");
    put_property(own, node, TL_DTD_DEFAULT, " ", "");
    put_property(own, node, TL_DTD_PUBLIC, " PUBLIC \"", "\"");
    put_property(own, node, TL_DTD_SYSTEM, is_public ? " \"" : " SYSTEM \"", "\"");
    put_property(own, node, TL_DTD_CONTENT_NOTATION, " NDATA ", "");
}

static void leave_dtd(column *own, tl_index node)
{
    if (tl_dtd_is_group(own->tree->nodes[node].kind)) {
        put(own, style_of(own, node, plain), ")");
    }
    put_property(own, node, TL_DTD_CARDINALITY, "", "");
    put(own, plain, own->tree->nodes[node].parent == 0 ? ">" : "");
}

static void put_tag(column *own, tl_index node, bool leaving, cell_part part)
{
    const bool has_end_tag =
        part != CELL_WHOLE || tl_tree_content(own->tree, node) < tl_tree_end(own->tree, node);
    if (own->tree->kind == TL_TREE_DTD) {
        (leaving ? leave_dtd : enter_dtd)(own, node);
    } else {
        (leaving ? leave_xml : enter_xml)(own, node, has_end_tag);
    }
    if (part == (leaving ? CELL_WHOLE : CELL_OPENING)) {
        put_move(own, node);
    }
}

bool tl_cell_fits(const tl_tree *tree, tl_index node)
{
    const tl_index content = tl_tree_content(tree, node);
    const tl_index below = tl_tree_end(tree, node) - content;
    if (tree->kind == TL_TREE_DTD) {
        return tree->nodes[node].kind != TL_DTD_ATTLIST;
    }
    return below == 0 || (below == 1 && tree->nodes[content].kind == TL_TEXT);
}

/* A DTD's line numbers count within a module, so a changed line names its own. */
static void put_module(column *own)
{
    const char *module = tl_dtd_module(own->tree, own->node);
    if (*module && *tl_cell_tint(own)) {
        put(own, note_style, "  in ");
        put(own, note_style, module);
    }
}

void tl_cell_make(column *own, tl_index node, cell_part part)
{
    own->node = node;
    own->spans.length = 0;
    own->marked = false;
    const tl_index last = part == CELL_WHOLE ? tl_tree_end(own->tree, node) - 1 : node;
    own->lone = own->marks[node] & TL_EDIT_UNMATCHED && !(own->marks[last] & TL_EDIT_REUSED);
    if (part != CELL_WHOLE) {
        put_tag(own, node, part == CELL_CLOSING, part);
    }
    for (tl_walk walk = tl_walk_start(own->tree, node);
         part == CELL_WHOLE && tl_walk_next(&walk);) {
        if (own->tree->nodes[walk.node].kind != TL_ATTRIBUTE) {
            put_tag(own, walk.node, walk.leaving, part);
        }
    }
    if (own->tree->kind == TL_TREE_DTD && part != CELL_CLOSING) {
        put_module(own);
    }
    end_span(own);
}

const char *tl_cell_tint(const column *own)
{
    const unsigned mark = own->marks[own->node];
    if (own->lone) {
        return lone_styles[own->side];
    }
    if (own->marked) {
        return mark & TL_EDIT_CARRIED ? "moved" : "changed";
    }
    return mark & TL_EDIT_CARRIED ? "carried" : "";
}
