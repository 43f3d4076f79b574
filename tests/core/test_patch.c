/* What a patched file looks like, and which deltas are refused. */
#include "tests/support/oracle.h"
#include "tests/support/pairs.h"

#include <string.h>

static tl_sink delta_between(const char *engine, const char *old_xml, const char *new_xml)
{
    test_diff run = diff_trees(engine, tree_of(old_xml), tree_of(new_xml));
    tl_sink delta = {0};
    tl_error error;
    REQUIRE_OK(tl_diff_write_json(run.diff, &delta, &error), error);
    test_diff_free(&run);
    return delta;
}

static tl_status apply(const char *xml, const char *delta, bool reverse, tl_sink *result,
                       tl_error *error)
{
    return tl_patch(&(tl_bytes){xml, strlen(xml), "doc.xml"},
                    &(tl_bytes){delta, strlen(delta), "delta.json"},
                    &(tl_patch_options){.reverse = reverse}, result, error);
}

static void check_applied(const char *xml, const char *delta, bool reverse, const char *expected)
{
    tl_sink result = {0};
    tl_error error;
    REQUIRE_OK(apply(xml, delta, reverse, &result, &error), error);
    CHECK_TEXT(tl_sink_text(&result), expected);
    tl_sink_free(&result);
}

static void check_patched(const char *engine, const char *old_xml, const char *new_xml,
                          const char *expected)
{
    tl_sink delta = delta_between(engine, old_xml, new_xml);
    check_applied(old_xml, tl_sink_text(&delta), false, expected);
    tl_sink_free(&delta);
}

static void check_exact_both_ways(const char *engine, const char *first, const char *second)
{
    tl_sink delta = delta_between(engine, first, second);
    check_applied(first, tl_sink_text(&delta), false, second);
    check_applied(second, tl_sink_text(&delta), true, first);
    tl_sink_free(&delta);
}

#define SPELLED(value)                                                                    \
    "<?xml version='1.0' ?>\n\n<!DOCTYPE r  [<!ENTITY e 'E'>] >\n<r z = 'it&apos;s'\n   " \
    "a=\"&e;\" >\n\n"                                                                     \
    "\t<c><![CDATA[<]]>&#160;&e;</c>\n\t<d></d><?p   q?>\n\t<v k='1' >" value "</v>\n</r>\n\n"

static void keeps_the_spelling_of_what_it_does_not_touch(void)
{
    check_exact_both_ways("xdiff", SPELLED("1"), SPELLED("2"));
}

static void inserted_and_deleted_lines_keep_their_indentation(void)
{
    check_exact_both_ways("xdiff", "<r>\n  <a/>\n  <e/>\n</r>\n",
                          "<r>\n  <a>\n    <b z=\"1\" k=\"2\"><i/></b>\n  </a>\n  <c>\n    <d/>\n  "
                          "</c>\n  <e/>\n</r>\n");
    check_patched("xdiff", "<r a='1'\n   b='2'>\n\t<a/>\n</r>", "<r a='1' b='2' c='3'><a/><b/></r>",
                  "<r a='1'\n   b='2'\n   c=\"3\">\n\t<a/>\n\t<b/>\n</r>");
}

static void a_changed_entity_does_not_change_untouched_text(void)
{
    check_patched("xdiff", "<!DOCTYPE r [<!ENTITY e 'old'>]><r k='&e;'>&e;</r>",
                  "<!DOCTYPE r [<!ENTITY e 'new'>]><r k='old'>old</r>",
                  "<!DOCTYPE r [<!ENTITY e 'new'>]><r k=\"old\">old</r>");
}

static void references_survive(void)
{
    check_patched(
        "xdiff", "<?xml version='1.0' standalone='yes'?>\n<r/>",
        "<!DOCTYPE r SYSTEM 's'><r k='a&e;'>&f;</r>",
        "<?xml version='1.0' standalone='no'?>\n<!DOCTYPE r SYSTEM \"s\">\n<r k=\"a&e;\">&f;</r>");
}

static void an_unordered_patch_keeps_texts_apart(void)
{
    check_patched("xdiff", "<p>a<x/>b<y/></p>", "<p>a<y/>b</p>", "<p>a<y/>b</p>");
}

#define LATIN "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n"

static void writes_the_old_encoding_and_line_ends(void)
{
    check_patched("xdiff", LATIN "<r>\r\n <a>\xe9</a>\r\n</r>\r\n",
                  "<r>\n <a>\xc3\xa8\xe2\x82\xac\n</a>\n</r>",
                  LATIN "<r>\r\n <a>\xe8&#x20AC;\r\n</a>\r\n</r>\r\n");
    check_patched("xdiff", "\xef\xbb\xbf<r>1</r>", "<r>2</r>", "\xef\xbb\xbf<r>2</r>");
}

static void turns_to_utf8_for_a_comment_that_the_encoding_lacks(void)
{
    check_patched(
        "xdiff", LATIN "<r>\xe9</r>", "<r>\xc3\xa9<!--\xe2\x82\xac--></r>",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<r>\xc3\xa9<!--\xe2\x82\xac--></r>");
}

static void check_refused(const char *xml, const char *delta, tl_status status, uint32_t line,
                          const char *cause)
{
    tl_sink result = {0};
    tl_error error = {0};
    CHECK_EQUAL(apply(xml, delta, false, &result, &error), status);
    CHECK_EQUAL(result.length, 0);
    CHECK_TEXT(error.file, "delta.json");
    CHECK_EQUAL(error.line, line);
    CHECK_CONTAINS(error.message, cause);
}

static void refuses_damaged_deltas(void)
{
    static const struct {
        const char *from;
        const char *to;
        tl_status status;
        uint32_t line;
        const char *cause;
    } edits[] = {
        {"\"format\": 1", "\"format\": 3", TL_UNSUPPORTED, 1, "upgrade"},
        {"\"unordered\"", "\"sideways\"", TL_BAD_INPUT, 1, "order"},
        {"\"new\": \"2\"", "\"new\": \"3\"", TL_MISMATCH, 3, "do not rebuild"},
        {"\"update\"", "\"twist\"", TL_BAD_INPUT, 6, "operation 1 is of no known type"},
        {"\"old_node\": ", "\"old_node\": 99", TL_BAD_INPUT, 6, "names no node"},
        {"[0,\"element\"", "[1,\"element\"", TL_BAD_INPUT, 7, "malformed node"},
        {"\"new_place\": [", "\"new_place\": [7", TL_BAD_INPUT, 7, "outside the document"},
        {"\n ]}", "", TL_BAD_INPUT, 8, "not a delta"},
    };
    tl_sink delta = delta_between("xdiff", "<r><a>1</a></r>", "<r><a>2</a><b/></r>");
    const char *text = tl_sink_text(&delta);
    for (size_t at = 0; at < sizeof edits / sizeof *edits; at++) {
        const char *found = strstr(text, edits[at].from);
        REQUIRE(found);
        tl_sink edited = {0};
        tl_sink_printf(&edited, "%.*s%s%s", (int)(found - text), text, edits[at].to,
                       found + strlen(edits[at].from));
        check_refused("<r><a>1</a></r>", tl_sink_text(&edited), edits[at].status, edits[at].line,
                      edits[at].cause);
        tl_sink_free(&edited);
    }
    check_refused("<r><a>0</a></r>", text, TL_MISMATCH, 3, "another document than doc.xml");
    check_refused("<r><b/><a>2</a></r>", text, TL_MISMATCH, 3, "try --reverse");
    tl_sink_free(&delta);
}

static bool oracle_says_equal(const char *first, const char *second, tl_order order,
                              bool keep_space)
{
    tl_sink texts[2] = {0};
    tl_sink_puts(&texts[0], first);
    tl_sink_puts(&texts[1], second);
    const bool equal = oracle_equal(&texts[0], &texts[1], order, keep_space);
    tl_sink_free(&texts[0]);
    tl_sink_free(&texts[1]);
    return equal;
}

static void the_oracle_sees_losses(void)
{
    CU_ASSERT(oracle_says_equal("<r>\n<a/><b/></r>", "<r><b/><a/></r>", TL_UNORDERED, false));
    CU_ASSERT(!oracle_says_equal("<r>\n<a/><b/></r>", "<r><b/><a/></r>", TL_ORDERED, false));
    CU_ASSERT(!oracle_says_equal("<r>\n<a/></r>", "<r><a/></r>", TL_ORDERED, true));
    CU_ASSERT(!oracle_says_equal("<!DOCTYPE r SYSTEM 's'><r>&e;</r>", "<!DOCTYPE r SYSTEM 's'><r/>",
                                 TL_ORDERED, false));
    CU_ASSERT(!oracle_says_equal("<!DOCTYPE r [<!ENTITY e '1'>]><r/>",
                                 "<!DOCTYPE r [<!ENTITY e '2'>]><r/>", TL_ORDERED, false));
}

TEST_MAIN(TEST(keeps_the_spelling_of_what_it_does_not_touch),
          TEST(inserted_and_deleted_lines_keep_their_indentation),
          TEST(a_changed_entity_does_not_change_untouched_text), TEST(references_survive),
          TEST(an_unordered_patch_keeps_texts_apart), TEST(writes_the_old_encoding_and_line_ends),
          TEST(turns_to_utf8_for_a_comment_that_the_encoding_lacks), TEST(refuses_damaged_deltas),
          TEST(the_oracle_sees_losses))
