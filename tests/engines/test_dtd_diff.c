#include "core/dtd/dtd.h"
#include "tests/support/pairs.h"

#include <string.h>

/* Each operation as "CHANGE-TYPE TEXT", without its lines. */
static void check_operations(test_diff result, const char *expected)
{
    const tl_script *script = result.diff->script;
    tl_sink found = {0};
    for (size_t at = 0; at < script->count; at++) {
        tl_sink_printf(&found, "%s%s ", at ? "\n" : "",
                       tl_dtd_change_type(script, &script->ops[at]));
        const size_t start = found.length;
        tl_dtd_describe(script, &script->ops[at], &found);
        const char *lines = strstr(tl_sink_text(&found) + start, " (line ");
        REQUIRE(lines);
        found.length = (size_t)(lines - found.data);
    }
    CHECK_TEXT(tl_sink_text(&found), expected);
    tl_sink_free(&found);
    test_diff_free(&result);
}

static void check_change(const char *old_dtd, const char *new_dtd, const char *expected)
{
    check_operations(diff_trees("dtd-diff", tree_of(old_dtd), tree_of(new_dtd)), expected);
}

static void check_models(const char *old_model, const char *new_model, const char *expected)
{
    tl_sink texts[2] = {0};
    tl_sink_printf(&texts[0], "<!ELEMENT r %s>", old_model);
    tl_sink_printf(&texts[1], "<!ELEMENT r %s>", new_model);
    check_change(tl_sink_text(&texts[0]), tl_sink_text(&texts[1]), expected);
    tl_sink_free(&texts[0]);
    tl_sink_free(&texts[1]);
}

static test_diff diff_dataset(const char *name)
{
    return diff_trees("dtd-diff",
                      tree_of_file(project_path("datasets/dtd-diff/%s/old.dtd", name), false),
                      tree_of_file(project_path("datasets/dtd-diff/%s/new.dtd", name), false));
}

static void finds_the_changes_from_d1_to_d2(void)
{
    check_operations(
        diff_dataset("university"),
        "update-location entity myScript: location \"script.pl\" -> \"newScript.pl\"\n"
        "update-order information: order of address, now at the start\n"
        "update-cardinality information: cardinality of fax + -> ?\n"
        "delete-leaf school: delete name\n"
        "delete-leaf school: delete dean\n"
        "insert-leaf school: insert sinfo at the start\n"
        "insert-element-declaration sinfo: insert <!ELEMENT sinfo (name,head,website,telp,fax)>\n"
        "delete-leaf department: delete name\n"
        "delete-leaf department: delete hod\n"
        "insert-leaf department: insert dinfo at the start\n"
        "insert-element-declaration dinfo: insert <!ELEMENT dinfo (name,head,website,telp,fax)>\n"
        "update-cardinality courses: cardinality of course * -> +\n"
        "delete-element-declaration dean: delete <!ELEMENT dean (#PCDATA)>\n"
        "delete-element-declaration hod: delete <!ELEMENT hod (#PCDATA)>\n"
        "insert-element-declaration head: insert <!ELEMENT head (#PCDATA)>\n"
        "update-default-value course: default of attribute year #IMPLIED -> #REQUIRED");
}

/* Three operations would do: insert the sequence, move the choice, insert `code`. */
static void misses_a_group_that_both_moved_and_changed(void)
{
    test_diff result = diff_dataset("group-wrapped");
    CHECK_EQUAL(result.diff->script->count, 7);
    test_diff_free(&result);
}

static void names_each_change_to_a_content_model(void)
{
    check_models("(a,b)", "(a,(c|d)*,b)", "insert-subtree r: insert (c|d)* after a");
    check_models("(a|(c,d)|b)", "(b|a)", "delete-subtree r: delete (c,d)");
    check_models("(a,(b|c|d?))", "(a,d?,(b|c))",
                 "move-leaf r: move d? from (b|c|d?) to (a,d?,(b|c))");
    check_models("(a,(b|c|(d,e)))", "((d,e),a,(b|c))",
                 "move-subtree r: move (d,e) from (b|c|(d,e)) to ((d,e),a,(b|c))");
    check_models("(a,b,c)", "(b,c,a)", "update-order r: order of a, now after c");
    check_models("(a,b)", "(a,b)+", "insert-cardinality r: cardinality of (a,b)+ none -> +");
    check_models("(a?,b)", "(a,b)", "delete-cardinality r: cardinality of a ? -> none");
    check_models("EMPTY", "ANY", "delete-leaf r: delete EMPTY\ninsert-leaf r: insert ANY");
    check_models("(#PCDATA|a|b)*", "(#PCDATA|c|b|a)*", "insert-leaf r: insert c");
    check_models("(lastname)", "(surname)",
                 "delete-leaf r: delete lastname\ninsert-leaf r: insert surname at the start");
}

static void names_each_change_to_a_declaration(void)
{
    check_change("<!ATTLIST a x ID #IMPLIED>", "<!ATTLIST b x ID #IMPLIED>",
                 "delete-attribute-declaration a: delete <!ATTLIST a x ID #IMPLIED>\n"
                 "insert-attribute-declaration b: insert <!ATTLIST b x ID #IMPLIED>");
    check_change("<!ATTLIST a x ID #IMPLIED t (p|q|r) 'q'>",
                 "<!ATTLIST a y ID #IMPLIED t (s|q|p) #FIXED 'q'>",
                 "delete-attribute a: delete attribute x ID #IMPLIED\n"
                 "insert-attribute a: insert attribute y ID #IMPLIED\n"
                 "update-default-value a: default of attribute t \"q\" -> #FIXED \"q\"\n"
                 "update-attribute-type a: type of attribute t gains s and loses r");
    check_change("<!ATTLIST a t (p|q) #IMPLIED>", "<!ATTLIST a t NOTATION (p|q) #IMPLIED>",
                 "update-attribute-type a: type of attribute t (p|q) -> NOTATION (p|q)");
    check_change("<!ENTITY e 'one'>", "<!ENTITY e 'two\nlines'>",
                 "update-replacement-text entity e: replacement text \"one\" -> \"two\\nlines\"");
    check_change("<!ENTITY e SYSTEM 's' NDATA gif>", "<!ENTITY e PUBLIC 'p' 's' NDATA png>",
                 "update-content-notation entity e: notation gif -> png\n"
                 "insert-public-identifier entity e: public identifier none -> \"p\"");
    check_change("<!NOTATION n PUBLIC 'p'><!ENTITY e 'v'>",
                 "<!NOTATION n PUBLIC 'q'><!NOTATION m SYSTEM 's'>",
                 "update-public-identifier notation n: public identifier \"p\" -> \"q\"\n"
                 "delete-entity-declaration entity e: delete <!ENTITY e \"v\">\n"
                 "insert-notation-declaration notation m: insert <!NOTATION m SYSTEM \"s\">");
}

static void pairs_groups_at_the_least_cost(void)
{
    check_models("((a,b,c)|(d,e,f))", "((d,e,f,g)|(a,b))",
                 "insert-leaf r: insert g after f\ndelete-leaf r: delete c");
    /* Alone, the pair with (z) costs less; but then the larger group would have to be inserted. */
    check_models("((a,b,c)|x)", "((z)|x|(a,b,c,d*,e,f,g,h))",
                 "insert-subtree r: insert (z)\ninsert-leaf r: insert d* after c\n"
                 "insert-leaf r: insert e after d\ninsert-leaf r: insert f after e\n"
                 "insert-leaf r: insert g after f\ninsert-leaf r: insert h after g");
}

static void takes_the_twin_that_keeps_the_order(void)
{
    check_models("(x,a,b,a,y)", "(x?,b,a,y?)",
                 "insert-cardinality r: cardinality of x none -> ?\ndelete-leaf r: delete a\n"
                 "insert-cardinality r: cardinality of y none -> ?");
    check_models("(a,b,a)", "(a,b,a,b,a)",
                 "insert-leaf r: insert b after a\ninsert-leaf r: insert a after b");
}

static void moves_nothing_between_element_types(void)
{
    check_change("<!ELEMENT a (x,y)><!ELEMENT b (z)>", "<!ELEMENT a (x)><!ELEMENT b (z,y)>",
                 "delete-leaf a: delete y\ninsert-leaf b: insert y after z");
}

static tl_tree *repeated(const char *open, const char *middle, const char *close, unsigned count)
{
    tl_sink text = {0};
    tl_sink_puts(&text, "<!ELEMENT r (");
    for (unsigned at = 0; at < 2 * count; at++) {
        tl_sink_puts(&text, at == count ? middle : "");
        tl_sink_puts(&text, at < count ? open : close);
    }
    tl_sink_puts(&text, ")>");
    tl_tree *tree = tree_of(tl_sink_text(&text));
    tl_sink_free(&text);
    return tree;
}

static void check_count(tl_tree *old_tree, tl_tree *new_tree, size_t operations)
{
    test_diff result = diff_trees("dtd-diff", old_tree, new_tree);
    CHECK_EQUAL(result.diff->script->count, operations);
    test_diff_free(&result);
}

static void serves_deep_and_wide_models(void)
{
    check_count(repeated("(a,", "m", ")", TL_MAX_DEPTH - 3),
                repeated("(a,", "m+", ")", TL_MAX_DEPTH - 3), 1);
    check_count(repeated("a,b,", "m", ",a,b", 10000), repeated("a,b,", "b,m", ",a,b", 10000), 1);
    check_count(repeated("(a|b),", "m", "", 500), repeated("(a|b?),", "m", "", 500), 500);
}

static void refuses_more_pairs_than_its_limit(void)
{
    tl_tree *old_tree = repeated("(a|b),", "m", "", 5000);
    tl_tree *new_tree = repeated("(a|c),", "m", "", 5000);
    tl_diff *diff = NULL;
    tl_error error = {0};
    CHECK_EQUAL(tl_diff_run(old_tree, new_tree, NULL, &diff, &error), TL_LIMIT);
    CHECK_CONTAINS(error.message, "content models of r differ past the limit");
    tl_diff_free(diff);
    tl_tree_free(old_tree);
    tl_tree_free(new_tree);
}

TEST_MAIN(TEST(finds_the_changes_from_d1_to_d2), TEST(misses_a_group_that_both_moved_and_changed),
          TEST(names_each_change_to_a_content_model), TEST(names_each_change_to_a_declaration),
          TEST(pairs_groups_at_the_least_cost), TEST(takes_the_twin_that_keeps_the_order),
          TEST(moves_nothing_between_element_types), TEST(serves_deep_and_wide_models),
          TEST(refuses_more_pairs_than_its_limit))
