/* Evaluates `sel`, the small subset of XPath in RFC 5261's schema, one step at a time as it reads.
 *
 * libxml2's XPath would need a DOM, does not put plain names in the default namespace as the RFC
 * asks, and counts siblings afresh for every operation. */
#include "core/xml/xml.h"
#include "core/xmlpatch/operation.h"

#include <ctype.h>
#include <string.h>

typedef struct selector {
    const tl_operation *operation;
    tl_target *target;
    const char *text;
    const char *rest;
    tl_indices nodes; /* selected so far, with each parent's children together */
    tl_indices next;
    tl_sink name; /* the last that was read, and its namespace */
    const char *uri;
} selector;

static bool accept(selector *state, const char *token)
{
    state->rest += strspn(state->rest, TL_XML_SPACE);
    const bool found = strncmp(state->rest, token, strlen(token)) == 0;
    state->rest += found ? strlen(token) : 0;
    return found;
}

static tl_status expected(const selector *state, const char *what)
{
    return TL_PATCH_FAIL(
        state->operation, "invalid-attribute-value",
        "sel=\"%.200s\" is not in the RFC's subset of XPath: expected %s at '%.20s'", state->text,
        what, state->rest);
}

static tl_status read_literal(selector *state, tl_slice *literal)
{
    const char *end =
        accept(state, "'") || accept(state, "\"") ? strchr(state->rest, state->rest[-1]) : NULL;
    if (!end) {
        return expected(state, "a quoted value");
    }
    *literal = (tl_slice){state->rest, (size_t)(end - state->rest)};
    state->rest = end + 1;
    return TL_OK;
}

static const char *keep_name(selector *state, tl_slice name)
{
    state->name.length = 0;
    tl_sink_write(&state->name, name.text, name.length);
    return tl_sink_text(&state->name);
}

static tl_status read_name(selector *state, tl_kind kind)
{
    const tl_slice text = {state->rest, strcspn(state->rest, "/[]=@()*|'\"" TL_XML_SPACE)};
    const char *name = keep_name(state, text);
    if (!tl_name_is_valid(name)) {
        return expected(state, "a name");
    }
    state->rest += text.length;
    return tl_operation_namespace(state->operation, name, kind, &state->uri);
}

static const char *local_name(selector *state)
{
    return tl_name_local(tl_sink_text(&state->name));
}

/* Reads "[N]" if that comes next. */
static bool read_position(selector *state, uint64_t *position)
{
    const char *start = state->rest;
    if (accept(state, "[") && accept(state, "") && isdigit((unsigned char)*state->rest)) {
        char *end = NULL;
        *position = strtoull(state->rest, &end, 10);
        state->rest = end;
        if (accept(state, "]")) {
            return true;
        }
    }
    state->rest = start;
    return false;
}

/* False for TL_NONE. */
static bool select_node(selector *state, tl_index node)
{
    if (node != TL_NONE && !TL_PUSH(state->next, node)) {
        state->target->draft.starved = true;
    }
    return node != TL_NONE;
}

static void advance(selector *state)
{
    const tl_indices spent = state->nodes;
    state->nodes = state->next;
    state->next = spent;
    state->next.count = 0;
}

/* Whether XPath's string value of a node, all the text within it, is this. */
static bool has_value(const tl_target *target, tl_index top, tl_slice value)
{
    for (tl_index node = top; node != TL_NONE; node = tl_target_next(target, top, node)) {
        if (node == top || tl_target_is(target, node, TL_TEXT)) {
            const tl_slice part = tl_slice_of(tl_draft_value(&target->draft, node));
            if (part.length > value.length || memcmp(part.text, value.text, part.length) != 0) {
                return false;
            }
            value = (tl_slice){value.text + part.length, value.length - part.length};
        }
    }
    return value.length == 0;
}

typedef enum subject { ITSELF, AN_ATTRIBUTE, A_CHILD } subject;

static bool meets(selector *state, tl_index node, subject compared, tl_slice value)
{
    tl_target *target = state->target;
    if (compared != A_CHILD) {
        node = compared == ITSELF
                   ? node
                   : tl_target_attribute(target, node, state->uri, local_name(state));
        return node != TL_NONE && has_value(target, node, value);
    }
    const uint32_t test = tl_target_test(target, TL_ELEMENT, state->uri, local_name(state));
    tl_index child = TL_NONE;
    for (uint64_t at = 0; (child = tl_target_child(target, node, test, at)) != TL_NONE; at++) {
        if (has_value(target, child, value)) {
            return true;
        }
    }
    return false;
}

/* After the '[' of [@name='value'], [name='value'] or [.='value']. */
static tl_status filter_by_value(selector *state)
{
    subject compared = ITSELF;
    tl_status status = TL_OK;
    tl_slice value = {"", 0};
    if (!accept(state, ".")) {
        compared = accept(state, "@") ? AN_ATTRIBUTE : A_CHILD;
        status = read_name(state, compared == A_CHILD ? TL_ELEMENT : TL_ATTRIBUTE);
    }
    if (status == TL_OK) {
        status = accept(state, "=") ? read_literal(state, &value) : expected(state, "'='");
    }
    for (size_t at = 0; status == TL_OK && at < state->nodes.count; at++) {
        if (meets(state, state->nodes.items[at], compared, value)) {
            select_node(state, state->nodes.items[at]);
        }
    }
    advance(state);
    return status != TL_OK || accept(state, "]") ? status : expected(state, "']'");
}

static void filter_by_position(selector *state, uint64_t position)
{
    const tl_draft_node *nodes = state->target->draft.nodes.items;
    const tl_index *selected = state->nodes.items;
    uint64_t seen = 0;
    for (size_t at = 0; at < state->nodes.count; at++) {
        seen =
            at > 0 && nodes[selected[at]].parent == nodes[selected[at - 1]].parent ? seen + 1 : 1;
        if (seen == position) {
            select_node(state, selected[at]);
        }
    }
    advance(state);
}

static tl_status select_children(selector *state, tl_kind kind, const char *uri, const char *name)
{
    tl_target *target = state->target;
    const uint32_t test = tl_target_test(target, kind, uri, name);
    uint64_t position = 0;
    const bool numbered = read_position(state, &position);
    for (size_t at = 0; at < state->nodes.count; at++) {
        const tl_index parent = state->nodes.items[at];
        uint64_t child = numbered ? position - 1 : 0; /* [0] wraps round, and so finds nothing */
        while (select_node(state, tl_target_child(target, parent, test, child++)) && !numbered) {
        }
    }
    advance(state);
    tl_status status = TL_OK;
    while (status == TL_OK && kind == TL_ELEMENT) {
        if (read_position(state, &position)) {
            filter_by_position(state, position);
        } else if (accept(state, "[")) {
            status = filter_by_value(state);
        } else {
            break;
        }
    }
    return status;
}

static tl_status select_attributes(selector *state, bool declarations)
{
    const tl_status status = read_name(state, TL_ATTRIBUTE);
    for (size_t at = 0; status == TL_OK && at < state->nodes.count; at++) {
        const tl_index element = state->nodes.items[at];
        select_node(state, declarations
                               ? tl_target_declaration(state->target, element,
                                                       tl_slice_of(tl_sink_text(&state->name)))
                               : tl_target_attribute(state->target, element, state->uri,
                                                     local_name(state)));
    }
    advance(state);
    return status;
}

/* After a function's '('. The argument's text is NULL if there is none. */
static tl_status read_argument(selector *state, tl_slice *argument)
{
    *argument = (tl_slice){0};
    if (accept(state, ")")) {
        return TL_OK;
    }
    const tl_status status = read_literal(state, argument);
    return status != TL_OK || accept(state, ")") ? status : expected(state, "')'");
}

static tl_status select_by_id(selector *state)
{
    const tl_draft *draft = &state->target->draft;
    tl_slice id;
    const tl_status status = read_argument(state, &id);
    for (tl_index node = 0; status == TL_OK && id.text && node != TL_NONE;
         node = tl_target_next(state->target, 0, node)) {
        const tl_draft_node *self = &draft->nodes.items[node];
        if (self->kind == TL_ATTRIBUTE && tl_slice_is(id, tl_draft_value(draft, node)) &&
            (self->flags & TL_NODE_ID || strcmp(tl_draft_name(draft, node), "xml:id") == 0)) {
            select_node(state, self->parent);
        }
    }
    advance(state);
    return status;
}

static tl_status read_step(selector *state)
{
    if (accept(state, "@")) {
        return select_attributes(state, false);
    }
    if (accept(state, "namespace::")) {
        return select_attributes(state, true);
    }
    if (accept(state, "text()")) {
        return select_children(state, TL_TEXT, "", NULL);
    }
    if (accept(state, "comment()")) {
        return select_children(state, TL_COMMENT, "", NULL);
    }
    if (accept(state, "*")) {
        return select_children(state, TL_ELEMENT, "", NULL);
    }
    if (accept(state, "processing-instruction(")) {
        tl_slice name;
        const tl_status status = read_argument(state, &name);
        return status == TL_OK ? select_children(state, TL_INSTRUCTION, "",
                                                 name.text ? keep_name(state, name) : NULL)
                               : status;
    }
    const tl_status status = read_name(state, TL_ELEMENT);
    return status == TL_OK ? select_children(state, TL_ELEMENT, state->uri, local_name(state))
                           : status;
}

static tl_status read_path(selector *state)
{
    select_node(state, 0);
    advance(state);
    accept(state, "/");
    tl_status status = accept(state, "id(") ? select_by_id(state) : read_step(state);
    while (status == TL_OK && accept(state, "/")) {
        if (state->nodes.count > 0 &&
            !tl_target_is(state->target, state->nodes.items[0], TL_ELEMENT)) {
            return expected(state, "the end");
        }
        status = read_step(state);
    }
    return status == TL_OK && *state->rest ? expected(state, "'/' or the end") : status;
}

tl_status tl_operation_locate(const tl_operation *operation, tl_index *node)
{
    const char *text = tl_markup_attribute(operation->patch, operation->element, "sel");
    if (!text) {
        return TL_PATCH_FAIL(operation, "invalid-diff-format", "<%s> has no sel attribute",
                             tl_tree_name(operation->patch, operation->element));
    }
    selector state = {
        .operation = operation, .target = operation->target, .text = text, .rest = text};
    tl_status status = read_path(&state);
    if (state.target->draft.starved || state.name.failure) {
        status = TL_FAIL_MEMORY(operation->error);
    } else if (status == TL_OK && state.nodes.count == 1) {
        *node = state.nodes.items[0];
    } else if (status == TL_OK) {
        status = TL_PATCH_FAIL(operation, "unlocated-node",
                               "sel=\"%.200s\" matches %zu nodes in %s, and must match one", text,
                               state.nodes.count, state.target->draft.source->file);
    }
    free(state.nodes.items);
    free(state.next.items);
    tl_sink_free(&state.name);
    return status;
}
