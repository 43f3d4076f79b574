#include "core/filter/xpath.h"

#include "core/filter/mirror.h"
#include "core/filter/name_tests.h"
#include "core/xml/libxml.h"

#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>
#include <string.h>

typedef struct search {
    const tl_rules *rules;
    const tl_mirror *mirror;
    tl_name_tests tests;
    enum tl_mark mark;
    uint8_t *marks;
    bool selects;
} search;

bool tl_xpath_sees_declarations(const char *expression)
{
    return strstr(expression, "xmlns") != NULL;
}

static const char *namespace_of(const xmlNode *node)
{
    const xmlNs *space = node->type == XML_ELEMENT_NODE     ? node->ns
                         : node->type == XML_ATTRIBUTE_NODE ? ((const xmlAttr *)node)->ns
                                                            : NULL;
    return space ? (const char *)space->href : "";
}

static void test_name(xmlXPathParserContext *parser, int argument_count)
{
    const search *state = parser->context->userData;
    const double number = argument_count == 1 ? xmlXPathPopNumber(parser) : -1;
    if (!(number >= 0 && number < (double)state->tests.count)) {
        xmlXPathErr(parser, XPATH_UNKNOWN_FUNC_ERROR);
        return;
    }
    const xmlNode *node = parser->context->node;
    const tl_index original = tl_mirror_original(state->mirror, node);
    xmlXPathReturnBoolean(parser, original != TL_NONE &&
                                      tl_name_test_passes(&state->tests.items[(size_t)number],
                                                          state->rules, state->mirror->tree,
                                                          original, namespace_of(node)));
}

static void mark_nodes(search *state, const xmlNodeSet *nodes)
{
    const tl_tree *tree = state->mirror->tree;
    for (int at = 0; at < xmlXPathNodeSetGetLength(nodes); at++) {
        const tl_index node = tl_mirror_original(state->mirror, nodes->nodeTab[at]);
        if (node != TL_NONE &&
            (state->mark == TL_MARK_HIDDEN || tl_kind_describe(tree->nodes[node].kind)->branch)) {
            state->marks[node] |= (uint8_t)state->mark;
            state->selects = true;
        }
    }
}

static tl_status run_search(search *state, xmlXPathContext *context, const char *expression,
                            const char *rewritten, tl_error *error)
{
    /* An expression may come from a delta, so its work is bounded. */
    enum { LEAST_STEPS = 100000000, STEPS_A_NODE = 1000 };
    context->node = state->mirror->nodes[0];
    context->userData = state;
    context->opLimit = LEAST_STEPS + (unsigned long)state->mirror->tree->count * STEPS_A_NODE;
    xmlXPathObject *result = tl_libxml_evaluate(rewritten, context);
    tl_status status = TL_OK;
    if (!result) {
        status = context->opCount >= context->opLimit
                     ? TL_FAIL(error, TL_LIMIT, "the XPath '%s' takes too many steps", expression)
                     : TL_FAIL(error, TL_BAD_ARGUMENT, "'%s' is not valid XPath 1.0", expression);
    } else if (result->type != XPATH_NODESET) {
        status =
            TL_FAIL(error, TL_BAD_ARGUMENT, "the XPath '%s' gives a value, not nodes", expression);
    } else {
        mark_nodes(state, result->nodesetval);
    }
    xmlXPathFreeObject(result);
    return status;
}

static tl_status evaluate(search *state, const char *expression, tl_error *error)
{
    tl_sink rewritten = {0};
    xmlXPathContext *context = xmlXPathNewContext(state->mirror->document);
    const tl_status status =
        context &&
                xmlXPathRegisterFunc(context, (const xmlChar *)TL_NAME_TEST_FUNCTION, test_name) ==
                    0 &&
                tl_name_tests_replace(expression, &state->tests, &rewritten)
            ? run_search(state, context, expression, tl_sink_text(&rewritten), error)
            : TL_FAIL_MEMORY(error);
    xmlXPathFreeContext(context);
    tl_sink_free(&rewritten);
    free(state->tests.items);
    return status;
}

tl_status tl_xpath_mark(const tl_tree *tree, const tl_rules *rules, tl_xpaths expressions,
                        enum tl_mark mark, uint8_t *marks, bool *selects, tl_error *error)
{
    if (expressions.count == 0) {
        return TL_OK;
    }
    tl_libxml_call call;
    if (!tl_libxml_enter(&call)) {
        return TL_FAIL_MEMORY(error);
    }
    const bool first_version = rules->version == 1;
    tl_mirror mirrors[2] = {{tree, false, first_version, NULL, NULL},
                            {tree, true, first_version, NULL, NULL}};
    tl_status status = TL_OK;
    for (size_t at = 0; status == TL_OK && at < expressions.count; at++) {
        const char *expression = expressions.items[at];
        tl_mirror *mirror = &mirrors[first_version || tl_xpath_sees_declarations(expression)];
        search state = {.rules = rules, .mirror = mirror, .mark = mark};
        state.marks = marks;
        status = mirror->document || tl_mirror_fill(mirror) ? evaluate(&state, expression, error)
                                                            : TL_FAIL_MEMORY(error);
        if (selects) {
            selects[at] = selects[at] || state.selects;
        }
    }
    tl_mirror_free(&mirrors[0]);
    tl_mirror_free(&mirrors[1]);
    return tl_libxml_leave(&call) ? status : TL_FAIL_MEMORY(error);
}
