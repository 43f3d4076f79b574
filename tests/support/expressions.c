#include "tests/support/expressions.h"

#include <string.h>

static bool is(const judged *node, judged_kind kind, const char *name, const judge_options *options)
{
    const bool by_local_name = kind == J_ELEMENT && options->ignore_prefixes;
    return node->kind == kind &&
           strcmp(by_local_name ? judged_local_name(node) : node->name, name) == 0;
}

#define SELECTOR(name, ...)                                            \
    static bool name(const judged *node, const judge_options *options) \
    {                                                                  \
        (void)options;                                                 \
        return __VA_ARGS__;                                            \
    }

static bool follows_none(const judged *node)
{
    const judged *sibling = node->parent->first;
    while (sibling->kind != J_ELEMENT) {
        sibling = sibling->next;
    }
    return sibling == node;
}

SELECTOR(notes, is(node, J_ELEMENT, "note", options))
SELECTOR(stamps, is(node, J_ATTRIBUTE, "t", options))
SELECTOR(instructions, node->kind == J_PI)
SELECTOR(spaces, is(node, J_ATTRIBUTE, "xml:space", options))
SELECTOR(by_uri, node->kind == J_ELEMENT && strcmp(node->uri, "urn:n") == 0 &&
                     strcmp(judged_local_name(node), "b") == 0)
SELECTOR(by_prefix, node->kind == J_ATTRIBUTE &&
                        (strcmp(node->name, "p:k") == 0 ||
                         (options->ignore_prefixes && strcmp(node->uri, "urn:n") == 0)))
SELECTOR(notes_in_a, notes(node, options) && is(node->parent, J_ELEMENT, "a", options))
SELECTOR(first_in_list, node->kind == J_ELEMENT && is(node->parent, J_ELEMENT, "list", options) &&
                            follows_none(node))
SELECTOR(stamped, is(node, J_ELEMENT, "b", options) && judged_attribute(node, "t"))
SELECTOR(lists, node->kind == J_ELEMENT && strcmp(judged_local_name(node), "list") == 0)
SELECTOR(dicts, is(node, J_ELEMENT, "dict", options))
SELECTOR(root_element, is(node, J_ELEMENT, "r", options))
SELECTOR(keyed_a, is(node, J_ELEMENT, "a", options) && judged_attribute(node, "id"))

const expression ignorable[] = {
    {"//note", notes, 2, false},
    {"//@t", stamps, 2, false},
    {"//processing-instruction()", instructions, 6, false},
    {"//@xml:space", spaces, 12, true},
    {"//*[namespace-uri() = 'urn:n' and local-name() = 'b']", by_uri, 8, false},
    {"//@p:k", by_prefix, 6, false},
    {"//a/note", notes_in_a, 12, true},
    {"//list/*[1]", first_in_list, 12, true},
    {"//b[@t]", stamped, 12, true},
};
const expression orderless[] = {
    {"//*[local-name() = 'list']", lists, 2, false},
    {"/r", root_element, 8, false},
    {"//a[@id]", keyed_a, 8, false},
};
const expression paired = {"//dict", dicts, 2, false};
