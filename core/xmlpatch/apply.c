/* The operations add, replace and remove (RFC 5261, sections 4.3 to 4.5), applied in turn. */
#include "core/delta/patch.h"
#include "core/xml/xml.h"
#include "core/xmlpatch/operation.h"
#include "core/xmlpatch/xmlpatch.h"

#include <string.h>

static const char *option(const tl_operation *operation, const char *name, const char *otherwise)
{
    const char *value = tl_markup_attribute(operation->patch, operation->element, name);
    return value ? value : otherwise;
}

static const tl_draft_node *node_of(const tl_operation *operation, tl_index node)
{
    return &operation->target->draft.nodes.items[node];
}

static bool is_blank_text(const tl_tree *tree, tl_index node)
{
    return tree->nodes[node].kind == TL_TEXT &&
           tl_xml_is_blank(tl_tree_value(tree, node), tree->nodes[node].length);
}

/* The operation's content, which must be text, as an attribute's value. */
static tl_status read_value(const tl_operation *operation, tl_sink *value)
{
    const tl_tree *patch = operation->patch;
    for (tl_index node = tl_tree_content(patch, operation->element);
         node < tl_tree_end(patch, operation->element); node++) {
        if (patch->nodes[node].kind == TL_TEXT) {
            tl_sink_puts(value, tl_tree_value(patch, node));
        } else if (patch->nodes[node].kind == TL_REFERENCE) {
            tl_sink_printf(value, "%c%s;", TL_REFERENCE_MARK, tl_tree_name(patch, node));
        } else {
            return TL_PATCH_FAIL(operation, "invalid-node-types",
                                 "the content must be text, but holds a node of kind %s",
                                 tl_kind_describe(patch->nodes[node].kind)->name);
        }
    }
    return tl_sink_flush(value, operation->error);
}

static tl_status insert_content(const tl_operation *operation, tl_index parent, tl_index before)
{
    const tl_tree *patch = operation->patch;
    TL_EACH_CHILD (child, patch, operation->element) {
        const tl_kind kind = patch->nodes[child].kind;
        if (kind == TL_ATTRIBUTE || (parent == 0 && is_blank_text(patch, child))) {
            continue;
        }
        if (parent == 0 && kind == TL_ELEMENT) {
            return TL_PATCH_FAIL(operation, "invalid-root-element-operation",
                                 "a document cannot have a second root element");
        }
        if (parent == 0 && (kind == TL_TEXT || kind == TL_REFERENCE)) {
            return TL_PATCH_FAIL(operation, "invalid-xml-prolog-operation",
                                 "text cannot stand outside the root element");
        }
        tl_operation_insert(operation, child, parent, before);
    }
    return TL_OK;
}

static tl_status add_nodes(const tl_operation *operation, tl_index node)
{
    const tl_target *target = operation->target;
    const char *pos = option(operation, "pos", "append");
    const bool before = strcmp(pos, "before") == 0;
    const bool prepend = strcmp(pos, "prepend") == 0;
    const bool beside = before || strcmp(pos, "after") == 0;
    if (!beside && !prepend && strcmp(pos, "append") != 0) {
        return TL_PATCH_FAIL(operation, "invalid-attribute-value",
                             "pos is '%.40s', not before, after or prepend", pos);
    }
    if (beside ? tl_target_is(target, node, TL_ATTRIBUTE)
               : !tl_target_is(target, node, TL_ELEMENT)) {
        return TL_PATCH_FAIL(operation, "invalid-node-types", "nothing can be added %s the %s",
                             beside ? "beside" : "inside",
                             tl_kind_describe(node_of(operation, node)->kind)->name);
    }
    if (beside) {
        return insert_content(operation, node_of(operation, node)->parent,
                              before ? node : tl_target_after(target, node));
    }
    return insert_content(operation, node, prepend ? tl_target_content(target, node) : TL_NONE);
}

static tl_status add_attribute(const tl_operation *operation, tl_index element, const char *name,
                               const char *value)
{
    const char *uri = NULL;
    const tl_status status = tl_operation_namespace(operation, name, TL_ATTRIBUTE, &uri);
    if (status != TL_OK) {
        return status;
    }
    if (tl_target_attribute(operation->target, element, uri, tl_name_local(name)) != TL_NONE) {
        return TL_PATCH_FAIL(operation, "invalid-attribute-value",
                             "the element already has the attribute '%.200s'", name);
    }
    tl_sink translated = {0};
    tl_operation_translate(operation, name, uri, TL_ATTRIBUTE, element, &translated);
    tl_target_add_attribute(operation->target, element, tl_sink_text(&translated), value);
    tl_sink_free(&translated);
    return TL_OK;
}

static tl_status check_uri(const tl_operation *operation, const char *uri)
{
    return *uri ? TL_OK
                : TL_PATCH_FAIL(operation, "invalid-namespace-uri",
                                "a prefix cannot stand for the empty namespace");
}

static tl_status add_declaration(const tl_operation *operation, tl_index element,
                                 const char *prefix, const char *uri)
{
    tl_target *target = operation->target;
    if (tl_target_declaration(target, element, tl_slice_of(prefix)) != TL_NONE) {
        return TL_PATCH_FAIL(operation, "invalid-namespace-prefix",
                             "the element already declares '%.200s'", prefix);
    }
    tl_sink name = {0};
    tl_sink_printf(&name, "xmlns:%s", prefix);
    tl_target_add_attribute(target, element, tl_sink_text(&name), uri);
    tl_target_forget(target, element);
    target->draft.starved = target->draft.starved || name.failure;
    tl_sink_free(&name);
    return check_uri(operation, uri);
}

/* The valid name that follows `start` in `type`, or NULL. */
static const char *name_after(const char *type, const char *start)
{
    return strncmp(type, start, strlen(start)) == 0 && tl_name_is_valid(type + strlen(start))
               ? type + strlen(start)
               : NULL;
}

static tl_status apply_add(const tl_operation *operation, tl_index node)
{
    const char *type = option(operation, "type", NULL);
    if (!type) {
        return add_nodes(operation, node);
    }
    const char *name = name_after(type, "@");
    const char *prefix = name_after(type, "namespace::");
    if (name ? tl_name_declares(name) != NULL : !prefix || strchr(prefix, ':')) {
        return TL_PATCH_FAIL(operation, "invalid-attribute-value",
                             "type is '%.200s', not @NAME or namespace::PREFIX", type);
    }
    if (!tl_target_is(operation->target, node, TL_ELEMENT)) {
        return TL_PATCH_FAIL(operation, "invalid-node-types", "only an element can take %.200s",
                             type);
    }
    tl_sink value = {0};
    tl_status status = read_value(operation, &value);
    if (status == TL_OK) {
        status = name ? add_attribute(operation, node, name, tl_sink_text(&value))
                      : add_declaration(operation, node, prefix, tl_sink_text(&value));
    }
    tl_sink_free(&value);
    return status;
}

/* For an element, comment or PI. White space around the replacement is the patch's own layout. */
static tl_status replace_markup(const tl_operation *operation, tl_index node)
{
    const tl_tree *patch = operation->patch;
    const tl_draft_node old = *node_of(operation, node);
    tl_index replacement = TL_NONE;
    size_t count = 0;
    TL_EACH_CHILD (child, patch, operation->element) {
        if (patch->nodes[child].kind != TL_ATTRIBUTE && !is_blank_text(patch, child)) {
            replacement = child;
            count++;
        }
    }
    if (count != 1 || patch->nodes[replacement].kind != old.kind) {
        return TL_PATCH_FAIL(operation, "invalid-node-types",
                             "the %s must be replaced by one node of the same kind",
                             tl_kind_describe(old.kind)->name);
    }
    tl_operation_insert(operation, replacement, old.parent, node);
    tl_target_remove(operation->target, node);
    return TL_OK;
}

static tl_status apply_replace(const tl_operation *operation, tl_index node)
{
    tl_target *target = operation->target;
    const tl_draft_node old = *node_of(operation, node);
    if (old.kind != TL_TEXT && old.kind != TL_ATTRIBUTE) {
        return replace_markup(operation, node);
    }
    tl_sink value = {0};
    tl_status status = read_value(operation, &value);
    if (status == TL_OK && old.kind == TL_TEXT) {
        const tl_index after = tl_target_after(target, node);
        tl_target_remove(target, node);
        status = insert_content(operation, old.parent, after);
    } else if (status == TL_OK) {
        tl_draft_update(&target->draft, node, tl_sink_text(&value));
        if (tl_name_declares(tl_draft_name(&target->draft, node))) {
            tl_target_forget(target, old.parent);
            status = check_uri(operation, tl_sink_text(&value));
        }
    }
    tl_sink_free(&value);
    return status;
}

static tl_status remove_attribute(const tl_operation *operation, tl_index attribute)
{
    tl_target *target = operation->target;
    const tl_index element = node_of(operation, attribute)->parent;
    const char *prefix = tl_name_declares(tl_draft_name(&target->draft, attribute));
    tl_draft_detach(&target->draft, attribute);
    if (!prefix) {
        return TL_OK;
    }
    tl_target_forget(target, element);
    for (tl_index node = element; node != TL_NONE; node = tl_target_next(target, element, node)) {
        const char *name = tl_draft_name(&target->draft, node);
        if (tl_slice_is(tl_name_prefix(name), prefix) &&
            !*tl_target_namespace(target, node, tl_slice_of(prefix))) {
            return TL_PATCH_FAIL(operation, "invalid-namespace-prefix",
                                 "'%.200s' still uses the declaration to be removed", name);
        }
    }
    return TL_OK;
}

/* Removes the blank text on one side of a node. */
static tl_status remove_space(const tl_operation *operation, tl_index node, bool before)
{
    tl_target *target = operation->target;
    tl_index first = TL_NONE;
    bool blank = true;
    for (tl_index text = before ? node_of(operation, node)->previous
                                : node_of(operation, node)->next;
         tl_target_is(target, text, TL_TEXT);
         text = before ? node_of(operation, text)->previous : node_of(operation, text)->next) {
        const char *value = tl_draft_value(&target->draft, text);
        blank = blank && tl_xml_is_blank(value, strlen(value));
        first = before || first == TL_NONE ? text : first;
    }
    if (first == TL_NONE || !blank) {
        return TL_PATCH_FAIL(operation, "invalid-whitespace-directive",
                             "there is no blank text node %s the node",
                             before ? "before" : "after");
    }
    tl_target_remove(target, first);
    return TL_OK;
}

static tl_status apply_remove(const tl_operation *operation, tl_index node)
{
    const tl_draft_node old = *node_of(operation, node);
    const char *ws = option(operation, "ws", NULL);
    const bool both = ws && strcmp(ws, "both") == 0;
    const bool before = both || (ws && strcmp(ws, "before") == 0);
    const bool after = both || (ws && strcmp(ws, "after") == 0);
    if (ws && !before && !after) {
        return TL_PATCH_FAIL(operation, "invalid-attribute-value",
                             "ws is '%.40s', not before, after or both", ws);
    }
    if (old.parent == 0 && old.kind == TL_ELEMENT) {
        return TL_PATCH_FAIL(operation, "invalid-root-element-operation",
                             "the root element cannot be removed");
    }
    if (ws && (old.kind == TL_TEXT || old.kind == TL_ATTRIBUTE)) {
        return TL_PATCH_FAIL(operation, "invalid-whitespace-directive",
                             "ws goes only with an element, a comment or a PI");
    }
    if (old.kind == TL_ATTRIBUTE) {
        return remove_attribute(operation, node);
    }
    tl_status status = before ? remove_space(operation, node, true) : TL_OK;
    if (status == TL_OK && after) {
        status = remove_space(operation, node, false);
    }
    tl_target_remove(operation->target, node);
    return status;
}

typedef tl_status directive(const tl_operation *operation, tl_index node);

/* NULL if the node is no operation. */
static directive *directive_of(const tl_tree *patch, tl_index node)
{
    static const struct {
        const char *name;
        directive *apply;
    } directives[] = {{"add", apply_add}, {"replace", apply_replace}, {"remove", apply_remove}};
    for (size_t at = 0; patch->nodes[node].kind == TL_ELEMENT && at < TL_COUNT_OF(directives);
         at++) {
        if (strcmp(tl_name_local(tl_tree_name(patch, node)), directives[at].name) == 0) {
            return directives[at].apply;
        }
    }
    return NULL;
}

bool tl_xmlpatch_has_operations(const tl_tree *patch)
{
    const tl_index root = tl_markup_top(patch, TL_ELEMENT);
    TL_EACH_CHILD (child, patch, root) {
        if (directive_of(patch, child) && tl_markup_attribute(patch, child, "sel")) {
            return true;
        }
    }
    return false;
}

bool tl_xmlpatch_has_usual_root(const tl_tree *patch)
{
    const char *name = tl_name_local(tl_tree_name(patch, tl_markup_top(patch, TL_ELEMENT)));
    return strcmp(name, "diff") == 0 || strcmp(name, "patch") == 0;
}

static tl_status check_references(const tl_operation *operation)
{
    const tl_tree *patch = operation->patch;
    const tl_tree *document = operation->target->draft.source;
    for (tl_index node = operation->element; node < tl_tree_end(patch, operation->element);
         node++) {
        if ((patch->nodes[node].kind == TL_REFERENCE ||
             strchr(tl_tree_value(patch, node), TL_REFERENCE_MARK)) &&
            tl_markup_top(document, TL_DOCTYPE) == TL_NONE) {
            return TL_PATCH_FAIL(operation, "invalid-entity-declaration",
                                 "it uses an entity, and %s has no DOCTYPE to declare it",
                                 document->file);
        }
    }
    return TL_OK;
}

/* For any child of the patch's root. */
static tl_status apply_operation(const tl_operation *operation)
{
    const tl_tree *patch = operation->patch;
    const tl_kind kind = patch->nodes[operation->element].kind;
    if (kind != TL_ELEMENT) {
        return kind == TL_REFERENCE ||
                       (kind == TL_TEXT && !is_blank_text(patch, operation->element))
                   ? TL_PATCH_FAIL(operation, "invalid-diff-format", "text outside any operation")
                   : TL_OK;
    }
    directive *apply = directive_of(patch, operation->element);
    if (!apply) {
        return TL_PATCH_FAIL(operation, "invalid-patch-directive",
                             "<%.200s> is not add, replace or remove",
                             tl_tree_name(patch, operation->element));
    }
    tl_index node = TL_NONE;
    tl_status status = check_references(operation);
    if (status == TL_OK) {
        status = tl_operation_locate(operation, &node);
    }
    return status == TL_OK ? apply(operation, node) : status;
}

tl_status tl_xmlpatch_apply(const tl_tree *patch, const tl_tree *document, tl_tree **result,
                            tl_error *error)
{
    tl_target target = {0};
    tl_status status = tl_draft_start(&target.draft, document, error);
    const tl_index root = tl_markup_top(patch, TL_ELEMENT);
    *result = NULL;
    TL_EACH_CHILD (child, patch, root) {
        if (status == TL_OK) {
            status = apply_operation(&(tl_operation){patch, child, &target, error});
        }
    }
    if (status == TL_OK) {
        status = tl_patch_finish(&target.draft, patch->file, result, error);
    }
    tl_target_free(&target);
    return status;
}
