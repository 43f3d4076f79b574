/* The document model: what is a node, what is a difference, and what is refused. */
#include "tests/support/pairs.h"

#include <string.h>

static bool same(const char *first, const char *second, tl_order order)
{
    tl_tree *trees[] = {tree_of(first), tree_of(second)};
    bool equal = false;
    REQUIRE(tl_tree_equal(trees[0], trees[1], order, &equal, NULL) == TL_OK);
    tl_tree_free(trees[0]);
    tl_tree_free(trees[1]);
    return equal;
}

/* Each node but the root reads kind:name=value, where it has them. */
static void check_nodes_with(const tl_read_options *options, const char *xml, const char *expected)
{
    tl_tree *tree = NULL;
    tl_error error;
    REQUIRE_OK(tl_tree_parse(xml, strlen(xml), "test", options, &tree, &error), error);
    tl_sink nodes = {0};
    for (tl_index node = 1; node < tree->count; node++) {
        const char *name = tl_tree_name(tree, node);
        const char *value = tl_tree_value(tree, node);
        tl_sink_printf(&nodes, "%s%.4s%s%s%s%s", node > 1 ? "|" : "",
                       tl_kind_describe(tree->nodes[node].kind)->name, *name ? ":" : "", name,
                       *value ? "=" : "", value);
    }
    CHECK_TEXT(tl_sink_text(&nodes), expected);
    tl_sink_free(&nodes);
    tl_tree_free(tree);
}

static void check_nodes(const char *xml, const char *expected)
{
    check_nodes_with(NULL, xml, expected);
}

static void check_refused(const char *xml, tl_status status, uint32_t line, const char *cause)
{
    tl_tree *tree = NULL;
    tl_error error = {0};
    CHECK_EQUAL(tl_tree_parse(xml, strlen(xml), "bad.xml", NULL, &tree, &error), status);
    CU_ASSERT_PTR_NULL(tree);
    CHECK_TEXT(error.file, "bad.xml");
    CHECK_EQUAL(error.line, line);
    CHECK_CONTAINS(error.message, cause);
}

static void reads_every_kind_of_node(void)
{
    check_nodes("<?p d?><!DOCTYPE r  PUBLIC 'p' 's' [<!--]-->]><r z='1' xmlns:n='u' "
                "n:a=''><!--c-->t&e;<u:x/></r>",
                "proc:p=d|doct=r PUBLIC \"p\" \"s\" "
                "[<!--]-->]|elem:r|attr:n:a|attr:xmlns:n=u|attr:z=1|comm=c|text=t|refe:e|elem:u:x");
}

static void spelling_is_no_difference(void)
{
    CU_ASSERT(same("<a x='1' y=\"2\"></a>", "<?xml version='1.0'?>\n<a y='2'\n x=\"&#49;\"/>\n",
                   TL_ORDERED));
    CU_ASSERT(same("<a>x<![CDATA[<]]>&#10;y</a>", "\xef\xbb\xbf<a>x&lt;\r\ny</a>", TL_ORDERED));
    CU_ASSERT(!same("<a>x</a>", "<a>x </a>", TL_ORDERED));
    CU_ASSERT(
        !same("<p:a xmlns:p='u' xmlns:q='u'/>", "<q:a xmlns:p='u' xmlns:q='u'/>", TL_ORDERED));
}

static void hashes_do_not_cancel(void)
{
    CU_ASSERT(!same("<a>b</a>", "<b>a</b>", TL_UNORDERED));
    CU_ASSERT(!same("<r><a><f/></a><b/></r>", "<r><a/><b><f/></b></r>", TL_UNORDERED));
    CU_ASSERT(!same("<r><a/><a/></r>", "<r><b/><b/></r>", TL_UNORDERED));
    CU_ASSERT(!same("<r a='1' b='2'/>", "<r a='2' b='1'/>", TL_UNORDERED));
    CU_ASSERT(!same("<r>x</r>", "<r><!--x--></r>", TL_UNORDERED));
    CU_ASSERT(!same("<r><a/><b/></r>", "<r><b/><a/></r>", TL_ORDERED));
    CU_ASSERT(same("<r><a/><b/></r>", "<r><b/><a/></r>", TL_UNORDERED));
}

static void tells_indentation_from_text(void)
{
    check_nodes("<r>\n <a/>\n <!--c-->\n</r>", "elem:r|elem:a|comm=c");
    check_nodes("<r><a/> <b/>\n</r>", "elem:r|elem:a|text= |elem:b");
    check_nodes("<r>\n</r>", "elem:r|text=\n");
    check_nodes("<r>\n<a>\n<b/></a>\n<c/>x</r>",
                "elem:r|text=\n|elem:a|elem:b|text=\n|elem:c|text=x");
    check_nodes("<!DOCTYPE r SYSTEM 's'><r>\n<a/>\n&e;\n</r>",
                "doct=r SYSTEM \"s\"|elem:r|text=\n|elem:a|text=\n|refe:e|text=\n");
    check_nodes(
        "<r xml:space='preserve'><a>\n<b xml:space='default'>\n<c/></b></a></r>",
        "elem:r|attr:xml:space=preserve|elem:a|text=\n|elem:b|attr:xml:space=default|elem:c");
    check_nodes_with(&(tl_read_options){.keep_space = true}, "<r>\n <a/>\n</r>\n",
                     "elem:r|text=\n |elem:a|text=\n");
}

#define SUBSET                                                                                     \
    "[<!ENTITY t 'T'><!ENTITY m '<b k=\"&t;&u;\">&t;</b>'><!ENTITY x SYSTEM 'x.xml'><!ENTITY % p " \
    "SYSTEM 'p.ent'>%p;<!ATTLIST r d CDATA 'D' xmlns CDATA 'u'>]"

static void expands_only_internal_entities(void)
{
    check_nodes("<!DOCTYPE r " SUBSET "><r a='1&u;&t;&amp;'>a&t;&m;&m;&x;&u;</r>",
                "doct=r " SUBSET "|elem:r|attr:a=1\x01u;T&|text=aT|elem:b|attr:k=T\x01u;|text=T|"
                "elem:b|attr:k=T\x01u;|text=T|refe:x|refe:u");
}

static void notes_lines_and_ids(void)
{
    tl_tree *tree = tree_of("<!DOCTYPE r [\n<!ATTLIST a k ID #IMPLIED>]>\n<!--\n-->\n<r\n k='0'>\n "
                            "<a\n k='1'/>\n <b>\n</b></r>");
    static const struct {
        const char *path;
        uint32_t line;
    } starts[] = {{"/doctype()", 1}, {"/comment()", 3}, {"/r", 5},
                  {"/r/a", 7},       {"/r/b", 9},       {"/r/b/text()", 9}};
    for (size_t at = 0; at < sizeof starts / sizeof *starts; at++) {
        CHECK_EQUAL(tree->nodes[node_at(tree, starts[at].path)].line, starts[at].line);
    }
    CHECK_EQUAL(tree->nodes[node_at(tree, "/r/a/@k")].flags, TL_NODE_ID);
    CHECK_EQUAL(tree->nodes[node_at(tree, "/r/@k")].flags, 0);
    tl_tree_free(tree);
}

static void names_what_is_wrong(void)
{
    check_refused("", TL_BAD_INPUT, 1, "empty");
    check_refused("name,size\n", TL_BAD_INPUT, 1, "not XML");
    check_refused("<a>\n<b></a>", TL_BAD_INPUT, 2, "mismatch");
    check_refused("<a>\n\n&nbsp;</a>", TL_BAD_INPUT, 3, "nbsp");
    check_refused("<a/>\n<b/>", TL_BAD_INPUT, 2, "Extra content");
    check_refused("<a>\ncaf\xe9</a>", TL_BAD_INPUT, 2, "--encoding");
    check_refused("<?xml version='1.0' encoding='klingon'?><a/>", TL_BAD_INPUT, 1, "klingon");
    check_refused("<a xmlns:p=''/>", TL_BAD_INPUT, 1, "xmlns:p");
    check_refused("<!DOCTYPE r [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><r k='&a;'/>", TL_BAD_INPUT, 1,
                  "itself");
}

static void refuses_deep_nesting(void)
{
    tl_sink xml = {0};
    for (int level = 0; level < 2 * TL_MAX_DEPTH; level++) {
        tl_sink_puts(&xml, level < TL_MAX_DEPTH ? "<a>" : "</a>");
    }
    tl_tree *tree = tree_of(tl_sink_text(&xml));
    CHECK_EQUAL(tree->count, TL_MAX_DEPTH + 1);
    tl_tree_free(tree);
    tl_sink deeper = {0};
    tl_sink_printf(&deeper, "<b>%s</b>", tl_sink_text(&xml));
    check_refused(tl_sink_text(&deeper), TL_LIMIT, 1, "2000 levels");
    tl_sink_free(&deeper);
    tl_sink_free(&xml);
}

static void refuses_runaway_entities(void)
{
    static const char *const uses[] = {"<r>&e9;</r>", "<r k='&e9;'/>",
                                       "<r>&e5;&e5;&e5;&e5;&e5;&e5;&e5;&e5;&e5;&e5;&e5;</r>"};
    for (size_t use = 0; use < sizeof uses / sizeof *uses; use++) {
        tl_sink xml = {0};
        tl_sink_puts(&xml, "<!DOCTYPE r [<!ENTITY e0 '0123456789'>");
        for (int level = 1; level < 10; level++) {
            tl_sink_printf(&xml, "<!ENTITY e%d '", level);
            for (int copy = 0; copy < 10; copy++) {
                tl_sink_printf(&xml, "&e%d;", level - 1);
            }
            tl_sink_puts(&xml, "'>");
        }
        tl_sink_printf(&xml, "]>\n%s", uses[use]);
        check_refused(tl_sink_text(&xml), TL_LIMIT, 2, "100 times");
        tl_sink_free(&xml);
    }
}

TEST_MAIN(TEST(reads_every_kind_of_node), TEST(spelling_is_no_difference),
          TEST(hashes_do_not_cancel), TEST(tells_indentation_from_text),
          TEST(expands_only_internal_entities), TEST(notes_lines_and_ids),
          TEST(names_what_is_wrong), TEST(refuses_deep_nesting), TEST(refuses_runaway_entities))
