/* Operations in a DTD's own terms: a change type for programs, and a line for people. */
#include "core/dtd/dtd.h"
#include "core/words/marking.h"

#include <string.h>

/* Of what changed, and of the groups that only say where. */
enum { CONTEXT_BYTES = 48 };

/* A node of either tree. */
typedef struct located {
    const tl_tree *tree;
    tl_index node; /* or TL_NONE */
} located;

/* A thing that can change. */
typedef struct topic {
    const char *property; /* the name of the property, if it is one */
    const char *words;
    const char *change_types[TL_OP_TYPE_COUNT];
} topic;

#define CHANGE_TYPES(noun)                                                           \
    {                                                                                \
        "insert-" noun, "delete-" noun, "update-" noun, "rename-" noun, "move-" noun \
    }

static const topic *property_topic(located subject)
{
    static const topic topics[] = {
        {TL_DTD_CARDINALITY, "cardinality", CHANGE_TYPES("cardinality")},
        {TL_DTD_TYPE, "type", CHANGE_TYPES("attribute-type")},
        {TL_DTD_DEFAULT, "default", CHANGE_TYPES("default-value")},
        {TL_DTD_CONTENT_NOTATION, "notation", CHANGE_TYPES("content-notation")},
        {TL_DTD_PUBLIC, "public identifier", CHANGE_TYPES("public-identifier")},
        {TL_DTD_SYSTEM, "location", CHANGE_TYPES("location")}};
    const topic *found = topics;
    while (found < topics + TL_COUNT_OF(topics) - 1 &&
           strcmp(found->property, tl_tree_name(subject.tree, subject.node)) != 0) {
        found++;
    }
    return found;
}

static tl_kind kind_of(located subject)
{
    return subject.tree->nodes[subject.node].kind;
}

static located parent_of(located subject)
{
    return (located){subject.tree, subject.tree->nodes[subject.node].parent};
}

static located before(const tl_script *script, const tl_op *op)
{
    return (located){script->matching->old_tree, op->old_node};
}

static located after(const tl_script *script, const tl_op *op)
{
    return (located){script->matching->new_tree, op->new_node};
}

static located subject_of(const tl_script *script, const tl_op *op)
{
    return op->type == TL_INSERT ? after(script, op) : before(script, op);
}

static bool is_reordering(const tl_script *script, const tl_op *op)
{
    return op->type == TL_MOVE && script->matching->new_of[parent_of(before(script, op)).node] ==
                                      parent_of(after(script, op)).node;
}

const char *tl_dtd_change_type(const tl_script *script, const tl_op *op)
{
    static const char *const by_kind[TL_KIND_COUNT][TL_OP_TYPE_COUNT] = {
        [TL_DTD_ELEMENT] = CHANGE_TYPES("element-declaration"),
        [TL_DTD_SEQUENCE] = CHANGE_TYPES("subtree"),
        [TL_DTD_CHOICE] = CHANGE_TYPES("subtree"),
        [TL_DTD_NAME] = CHANGE_TYPES("leaf"),
        [TL_DTD_KEYWORD] = CHANGE_TYPES("leaf"),
        [TL_DTD_ATTLIST] = CHANGE_TYPES("attribute-declaration"),
        [TL_DTD_ATTRIBUTE] = CHANGE_TYPES("attribute"),
        [TL_DTD_INTERNAL_ENTITY] = CHANGE_TYPES("entity-declaration"),
        [TL_DTD_EXTERNAL_ENTITY] = CHANGE_TYPES("entity-declaration"),
        [TL_DTD_NOTATION] = CHANGE_TYPES("notation-declaration")};
    const located subject = subject_of(script, op);
    if (kind_of(subject) == TL_ATTRIBUTE) {
        return property_topic(subject)->change_types[op->type];
    }
    if (op->type == TL_UPDATE) {
        return "update-replacement-text";
    }
    const char *type = by_kind[kind_of(subject)][op->type];
    if (is_reordering(script, op)) {
        return "update-order";
    }
    return type ? type : tl_op_name(op->type);
}

/* The name that leads a line. Attributes are listed under their element. */
static void write_owner(tl_sink *sink, located subject)
{
    while (parent_of(subject).node != 0) {
        subject = parent_of(subject);
    }
    if (kind_of(subject) == TL_DTD_NOTATION) {
        tl_sink_puts(sink, "notation ");
    } else if (kind_of(subject) != TL_DTD_ELEMENT && kind_of(subject) != TL_DTD_ATTLIST) {
        tl_sink_puts(sink, "entity ");
    }
    tl_sink_printf(sink, "%s: ", tl_tree_name(subject.tree, subject.node));
}

static void write_subject(tl_sink *sink, located subject)
{
    tl_sink_puts(sink, kind_of(subject) == TL_DTD_ATTRIBUTE ? "attribute " : "");
    tl_dtd_preview(subject.tree, subject.node, SIZE_MAX, sink);
}

static void write_context(tl_sink *sink, located context)
{
    if (kind_of(context) == TL_DTD_ELEMENT) {
        tl_sink_puts(sink, "the top");
    } else if (tl_dtd_is_group(kind_of(context))) {
        tl_dtd_preview(context.tree, context.node, CONTEXT_BYTES, sink);
    } else {
        tl_sink_puts(sink, kind_of(context) == TL_DTD_ATTRIBUTE ? "attribute " : "");
        tl_sink_puts(sink, tl_tree_name(context.tree, context.node));
    }
}

/* Where a member of a sequence stands. */
static void write_place(tl_sink *sink, located member)
{
    const located sequence = parent_of(member);
    if (member.node == tl_tree_content(member.tree, sequence.node)) {
        tl_sink_puts(sink, " at the start");
        return;
    }
    located previous = {member.tree, member.node - 1};
    while (parent_of(previous).node != sequence.node) {
        previous = parent_of(previous);
    }
    tl_sink_puts(sink, " after ");
    write_context(sink, previous);
}

static void write_value(tl_sink *sink, located property)
{
    if (property.node == TL_NONE) {
        tl_sink_puts(sink, "none");
        return;
    }
    const char *name = tl_tree_name(property.tree, property.node);
    const bool is_literal = kind_of(property) == TL_DTD_INTERNAL_ENTITY ||
                            strcmp(name, TL_DTD_PUBLIC) == 0 || strcmp(name, TL_DTD_SYSTEM) == 0;
    (is_literal ? tl_sink_quoted : tl_sink_visible)(sink,
                                                    tl_tree_value(property.tree, property.node),
                                                    property.tree->nodes[property.node].length);
}

/* Lists, after `verb`, the values of one enumeration that the other lacks. Both are sorted. */
static bool write_missing_values(tl_sink *sink, const char *verb, const char *own,
                                 const char *other)
{
    size_t other_length = 0;
    bool more = tl_dtd_next_value(&other, &other_length);
    bool any = false;
    for (size_t length = 0; tl_dtd_next_value(&own, &length);) {
        while (more && tl_dtd_compare_values(other, own) < 0) {
            more = tl_dtd_next_value(&other, &other_length);
        }
        if (more && tl_dtd_compare_values(other, own) == 0) {
            more = tl_dtd_next_value(&other, &other_length);
        } else {
            tl_sink_puts(sink, any ? "|" : verb);
            tl_sink_write(sink, own, length);
            any = true;
        }
    }
    return any;
}

/* Two long enumerations side by side would hide the one value in which they differ. */
static bool write_enumeration_change(tl_sink *sink, located old_type, located new_type)
{
    if (old_type.node == TL_NONE || new_type.node == TL_NONE ||
        strcmp(tl_tree_name(old_type.tree, old_type.node), TL_DTD_TYPE) != 0) {
        return false;
    }
    const char *from = tl_tree_value(old_type.tree, old_type.node);
    const char *to = tl_tree_value(new_type.tree, new_type.node);
    if (!strchr(from, '(') || !strchr(to, '(') || *from != *to) {
        return false;
    }
    const bool gained = write_missing_values(sink, "gains ", to, from);
    write_missing_values(sink, gained ? " and loses " : "loses ", from, to);
    return true;
}

static void write_value_change(tl_sink *sink, located subject, located from, located to)
{
    const bool is_property = kind_of(subject) == TL_ATTRIBUTE;
    tl_sink_puts(sink, is_property ? property_topic(subject)->words : "replacement text");
    if (is_property && parent_of(parent_of(subject)).node != 0) {
        tl_sink_puts(sink, " of ");
        write_context(sink, parent_of(subject));
    }
    tl_sink_putc(sink, ' ');
    if (!is_property && from.node != TL_NONE && to.node != TL_NONE) {
        tl_write_change(sink, false, tl_tree_value(from.tree, from.node),
                        tl_tree_value(to.tree, to.node), NULL);
    } else if (!is_property || !write_enumeration_change(sink, from, to)) {
        write_value(sink, from);
        tl_sink_puts(sink, " -> ");
        write_value(sink, to);
    }
}

static void write_move(tl_sink *sink, located from, located to)
{
    tl_sink_puts(sink, "move ");
    write_subject(sink, from);
    tl_sink_puts(sink, " from ");
    write_context(sink, parent_of(from));
    tl_sink_puts(sink, " to ");
    write_context(sink, parent_of(to));
}

/* Only declarations and attributes know their module. */
static const char *module_of(located subject)
{
    while (parent_of(subject).node != 0 && kind_of(subject) != TL_DTD_ATTRIBUTE) {
        subject = parent_of(subject);
    }
    return tl_dtd_module(subject.tree, subject.node);
}

static void write_line(tl_sink *sink, const char *module, uint32_t line)
{
    tl_sink_visible(sink, module, strlen(module));
    tl_sink_printf(sink, "%sline %u", *module ? " " : "", line);
}

static void write_lines(tl_sink *sink, located from, located to)
{
    const uint32_t old_line = from.node == TL_NONE ? 0 : from.tree->nodes[from.node].line;
    const uint32_t new_line = to.node == TL_NONE ? 0 : to.tree->nodes[to.node].line;
    if (!old_line && !new_line) {
        return;
    }
    tl_sink_puts(sink, " (");
    write_line(sink, module_of(old_line ? from : to), old_line ? old_line : new_line);
    if (old_line && new_line && strcmp(module_of(from), module_of(to)) != 0) {
        tl_sink_puts(sink, " -> ");
        write_line(sink, module_of(to), new_line);
    } else if (old_line && new_line && old_line != new_line) {
        tl_sink_printf(sink, " -> %u", new_line);
    }
    tl_sink_putc(sink, ')');
}

void tl_dtd_describe(const tl_script *script, const tl_op *op, tl_sink *sink)
{
    const located from = before(script, op);
    const located to = after(script, op);
    const located subject = subject_of(script, op);
    write_owner(sink, subject);
    if (is_reordering(script, op)) {
        tl_sink_puts(sink, "order of ");
        write_context(sink, subject);
        tl_sink_puts(sink, ", now");
        write_place(sink, to);
    } else if (op->type == TL_MOVE) {
        write_move(sink, from, to);
    } else if (op->type == TL_UPDATE || kind_of(subject) == TL_ATTRIBUTE) {
        write_value_change(sink, subject, from, to);
    } else {
        tl_sink_printf(sink, "%s ", tl_op_name(op->type));
        write_subject(sink, subject);
        if (op->type == TL_INSERT && kind_of(parent_of(subject)) == TL_DTD_SEQUENCE) {
            write_place(sink, subject);
        }
    }
    write_lines(sink, from, to);
}
