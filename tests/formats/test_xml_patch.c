#include "tests/support/deltas.h"

#include <treelab/toolkit/array.h>

/* Each case is a document, a patch's operations, and part of the result or of the message. */
static void check_cases(const char *const (*cases)[3], size_t count)
{
    for (size_t at = 0; at < count; at++) {
        char patch[512];
        snprintf(patch, sizeof patch, "<diff>%s</diff>", cases[at][1]);
        CHECK_CONTAINS(patched(cases[at][0], patch), cases[at][2]);
    }
}

static void selects_as_the_rfc_says(void)
{
    static const char list[] =
        "<r><a k='1'>x</a><a k='2'><n>y<i>z</i></n></a><a k='2' xml:id='z'/></r>";
    static const char *const cases[][3] = {
        {list, "<remove sel='r/a[2]'/>", "x</a><a k='2' xml:id"},
        {list, "<remove sel=\"/r/a[@k='2'][2]\"/>", "</n></a></r>"},
        {list, "<remove sel=\"*/*[.='x']\"/>", "<r><a k='2'>"},
        {list, "<remove sel='r/a[ n = \"yz\" ]/@k'/>", "<a><n>"},
        {list, "<replace sel=\"id('z')/@k\">3</replace>", "k=\"3\" xml:id"},
        {list, "<remove sel=\"r/a[@k='2'][1][n='yz'][1]\"/>", "x</a><a k='2' xml:id"},
        {list, "<remove sel=\"r/a[2][@k='2'][2]\"/>", "matches 0 nodes"},
        {"<r><ሰላም ሀ='1'/></r>", "<add sel=\"r/ሰላም[@ሀ='1']\" type='@ለ'>2</add>", "ለ=\"2\""},
        {"<!DOCTYPE r SYSTEM 'd'><r><a>&e;</a><a/></r>", "<remove sel=\"r/a[.='']\"/>",
         "&e;</a></r>"},
        {list, "<remove sel='r/a/n'/>", "<a k='2'/>"},
        {"<r><?p?><?q?><?p x?></r>", "<remove sel=\"r/processing-instruction('p')[2]\"/>",
         "<?q?></r>"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
}

static void finds_by_value_what_earlier_operations_changed(void)
{
    static const char list[] = "<r xmlns:p='u'><a k='1'><n>x</n></a><p:a k='2'><n>y</n></p:a></r>";
#define FIRST "<add sel=\"r/*[@k='1'][n='x']\" type='@f'/><add sel=\"r/*[n='x']\" type='@g'/>"
    static const char *const cases[][3] = {
        {list, FIRST "<replace sel='r/a/@k'>3</replace><remove sel=\"r/*[@k='3'][n='x']\"/>",
         "'u'><p:a"},
        {list, FIRST "<remove sel='r/a/@k'/><remove sel=\"r/*[@k='1'][n='x']\"/>", "0 nodes"},
        {list, FIRST "<add sel='r/a/n'>x</add><remove sel=\"r/*[n='xx']\"/>", "'u'><p:a"},
        {list, FIRST "<add sel='r/*[2]'><n>x</n></add><remove sel=\"r/*[n='x']\"/>", "2 nodes"},
        {list,
         FIRST "<add sel='r' pos='prepend'><b><n>x</n></b></add><remove sel=\"r/*[n='x'][1]\"/>",
         "'u'><a k"},
        {list,
         "<add xmlns:v='v' xmlns:u='u' sel=\"r/u:a[@k='2']\"/><add sel='r'><a xmlns='v' "
         "k='3'/></add>"
         "<add xmlns:v='v' sel=\"r/v:a[@k='3']\"/><replace sel='r/namespace::p'>v</replace>"
         "<remove xmlns:v='v' sel=\"r/v:a[@k='2']\"/>",
         "</a><a xmlns"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
}

static void knows_the_ids_that_a_patch_makes(void)
{
    static const char typed[] = "<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED>]><r><a id='o'/><a/></r>";
    static const char *const cases[][3] = {
        {typed, "<add sel='r'><a id='x'/></add><add sel=\"id('x')\" type='@k'>1</add>",
         "<a id='x' k=\"1\"/></r>"},
        {typed, "<add sel='r/a[2]' type='@id'>x</add><remove sel=\"id('x')\"/>", "'o'/></r>"},
        {typed, "<replace sel=\"id('o')/@id\">x</replace><remove sel=\"id('x')\"/>", "<r><a/></r>"},
        {typed, "<replace sel=\"id('o')/@id\">x</replace><remove sel=\"id('o')\"/>", "0 nodes"},
        {typed, "<remove sel=\"id('o')\"/><remove sel=\"id('o')\"/>", "0 nodes"},
        {typed, "<add sel='r'><b id='x'/></add><remove sel=\"id('x')\"/>", "0 nodes"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
    CHECK_CONTAINS(patched("<r/>",
                           "<!DOCTYPE diff [<!ATTLIST a id ID #IMPLIED>]><diff>"
                           "<add sel='r'><a id='x'/></add><remove sel=\"id('x')\"/></diff>"),
                   "0 nodes");
}

static const char defaulted[] = "<!DOCTYPE r [<!ATTLIST r xmlns CDATA #FIXED 'u'>"
                                "<!ATTLIST a k CDATA 'd'><!ATTLIST m xmlns CDATA 'm'>]><r><a/></r>";

static void counts_the_defaults_of_the_doctype(void)
{
    static const char *const cases[][3] = {
        {defaulted, "<add xmlns:u='u' sel='u:r/u:a'><u:b/><b/></add>",
         "<r><a><b/><b xmlns=\"\"/></a></r>"},
        {defaulted, "<remove sel='r/a'/>", "0 nodes"},
        {defaulted, "<add xmlns:u='u' xmlns:m='m' sel='*'><u:m/><m xmlns='v'/></add>",
         "<m xmlns=\"u\"/><m xmlns='v'/>"},
        {defaulted, "<remove sel=\"*/*[@k='d']\"/>", "<r/>"},
        {defaulted, "<replace sel='*/*/@k'>1</replace>", "<a k=\"1\"/>"},
        {defaulted,
         "<add sel='*/*' type='@k'>1</add><remove sel='*/*/@k'/><add sel=\"*/*[@k='d']\">x</add>",
         "<a>x</a>"},
        {defaulted, "<remove sel='*/*/@k'/>", "invalid-xml-prolog-operation"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
}

/* As the first release wrote them. */
static void applies_patches_of_version_1(void)
{
#define START "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    CHECK_CONTAINS(patched(defaulted, START
                           "<diff>\n<add sel=\"/r/a[1]\" pos=\"after\"><b/></add>\n</diff>\n"),
                   "<r><a/><b/></r>");
    CHECK_CONTAINS(patched(defaulted,
                           START "<p:patch xmlns:p=\"urn:ietf:rfc:7351\">\n<p:add sel=\"/*/*[1]\" "
                                 "pos=\"after\"><b><c xmlns=\"v\"/></b></p:add>\n</p:patch>\n"),
                   "<r><a/><b><c xmlns=\"v\"/></b></r>");
    CHECK_CONTAINS(
        patched("<r/>", START "<diff>\n<add sel=\"/r\" pos=\"prepend\"><x:k/></add>\n</diff>\n"),
        "<r><x:k/></r>");
    CHECK_CONTAINS(
        patched(defaulted, START "<diff>\n<remove xmlns:u='u' sel='/u:r/u:a[1]'/></diff>"), "<r/>");
}

static void sees_text_that_touches_as_one_node(void)
{
    static const char *const cases[][3] = {
        {"<r>a<b/>c<d/>e</r>",
         "<remove sel='r/text()[3]'/><remove sel='r/b'/><replace sel='r/text()'>x</replace>",
         "<r>x<d/></r>"},
        {"<r>a</r>", "<add sel='r'>b</add><add sel='r/text()[1]' pos='after'><c/></add>",
         "<r>ab<c/></r>"},
        {"<r> <a/> <b/> <c/></r>", "<remove sel='r/a'/><remove sel='r/b' ws='both'/>",
         "<r><c/></r>"},
        {"<r>a</r>", "<replace sel='r/text()'/><remove sel='r/text()'/>", "matches 0 nodes"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
}

static void keeps_added_names_in_their_namespaces(void)
{
    static const char *const cases[][3] = {
        {"<r xmlns:z='u'/>", "<add sel='r' xmlns:y='u'><y:a y:k='1'/></add>", "<z:a z:k=\"1\"/>"},
        {"<r xmlns='u'/>", "<add sel='y:r' xmlns:y='u'><y:a/><b/></add>", "<a/><b xmlns=\"\"/>"},
        {"<r/>", "<add sel='r' xmlns:y='u'><y:a><y:b/></y:a></add>", "<y:a xmlns:y=\"u\"><y:b/>"},
        {"<r xmlns:y='v'/>", "<add sel='r' xmlns:y='u' type='@y:k'>1</add>",
         "xmlns:y2=\"u\" y2:k="},
        {"<r xmlns:a='u' xmlns:b='u' xmlns:d='u'/>", "<add sel='r' xmlns:c='u'><c:x/></add>",
         "<b:x/>"},
        {"<r xmlns:a='u' xmlns:b='u'><a:c/></r>",
         "<add xmlns:z='u' sel='r/z:c'><w z:at='1'><w><z:x/></w></w></add>",
         "<w a:at=\"1\"><w><a:x/>"},
        {"<r xmlns:a='u'/>", "<add xmlns:z='u' sel='r'><w xmlns:b='u' z:k='1'><b:x/></w></add>",
         "a:k=\"1\"><b:x/>"},
        {"<r xmlns:a='u'><c xmlns:a='v'><a:d/></c></r>", "<remove sel='r/namespace::a'/>", "<r><c"},
        {"<r xmlns:a='u'><c xmlns:a='v'><a:d/></c></r>", "<remove sel='r/c/namespace::a'/>",
         "invalid-namespace-prefix"},
        {"<r xmlns:a='u' xmlns:b='v' a:x='1' b:x='2'/>",
         "<replace sel='r/namespace::b'>u</replace>", "invalid-namespace-uri"},
        {"<r xmlns:a='u' xmlns:b='v'><c a:x='1' b:x='2'/></r>",
         "<add sel='r/c' type='namespace::b'>u</add>", "invalid-namespace-uri"},
        {"<r xmlns:z='u'><z:a/></r>",
         "<add sel='r/y:a' xmlns:y='u'>1</add><replace sel='r/namespace::z'>v</replace>"
         "<add sel='r/y:a' xmlns:y='v'>2</add>",
         "<z:a>12</z:a>"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
    CHECK_CONTAINS(patched("<r xmlns='u'><a/></r>",
                           "<p:patch xmlns:p='urn:ietf:rfc:7351' xmlns='u'>"
                           "<p:replace sel='r/a'><b/></p:replace></p:patch>"),
                   "<r xmlns='u'><b/></r>");
}

static void names_the_line_and_the_error_condition(void)
{
    static const char document[] = "<r xmlns:p='u' k='1'><a/>x<a/><p:b/></r>";
    static const char *const cases[][3] = {
        {document, "\n\n<remove sel='r/c'/>", "3: unlocated-node"},
        {document, "<remove sel='r/a'/>", "matches 2 nodes"},
        {document, "<remove sel='r/a[0]'/>", "unlocated-node"},
        {document, "<remove sel='//a'/>", "invalid-attribute-value"},
        {document, "<remove sel='r/a[last()]'/>", "invalid-attribute-value"},
        {document, "<remove sel=\"r[@k='1\"/>", "invalid-attribute-value"},
        {document, "<remove sel='r/@k/@k'/>", "invalid-attribute-value"},
        {document, "<remove sel='r/q:b'/>", "invalid-namespace-prefix"},
        {document, "<remove sel='r/namespace::p'/>", "invalid-namespace-prefix"},
        {document, "<replace sel='r/namespace::p'/>", "invalid-namespace-uri"},
        {document, "<remove sel='r'/>", "invalid-root-element-operation"},
        {document, "<add sel='r' pos='after'><r/></add>", "invalid-root-element-operation"},
        {document, "<add sel='r' pos='before'>x</add>", "invalid-xml-prolog-operation"},
        {document, "<add sel='r' pos='under'/>", "invalid-attribute-value"},
        {document, "<add sel='r' type='@k'>2</add>", "invalid-attribute-value"},
        {document, "<add sel='r' type='@a b'>2</add>", "invalid-attribute-value"},
        {document, "<add sel='r/text()'>y</add>", "invalid-node-types"},
        {document, "<replace sel='r/a[1]'>y</replace>", "invalid-node-types"},
        {document, "<replace sel='r/@k'><a/></replace>", "invalid-node-types"},
        {document, "<remove sel='r/a[1]' ws='after'/>", "invalid-whitespace-directive"},
        {document, "\n<move sel='r'/>", "2: invalid-patch-directive"},
        {document, "<add sel='r' pos='append'/>", "invalid-attribute-value"},
        {document, "<add sel='r' pos='under' type='@m'/>", "invalid-attribute-value"},
        {document, "<add sel='r'><x:k/></add>", "invalid-namespace-prefix"},
        {document, "<replace sel='r/a[1]'><a p:k='1'/></replace>", "invalid-namespace-prefix"},
        {document, "<add sel='r' xmlns:x='u' xmlns:y='u'><a x:k='' y:k=''/></add>",
         "invalid-namespace-uri"},
        {document, "<add sel='r' type='namespace::xmlns'>u</add>", "invalid-namespace-prefix"},
        {document, "<add sel='r' type='namespace::xml'>u</add>", "invalid-namespace-uri"},
        {document, "<add sel='r/a[1]' position='before'/>", "invalid-diff-format"},
        {document, "<remove sel='r/a[1]'><a/></remove>", "invalid-diff-format"},
        {document, "<remove/>", "invalid-diff-format"},
    };
    check_cases(cases, TL_COUNT_OF(cases));
    CHECK_CONTAINS(patched("<r/>", "<!DOCTYPE diff SYSTEM 'd'><diff><add sel='r'>&e;</add></diff>"),
                   "invalid-entity-declaration");
}

static void writes_changes_that_turn_indentation_into_text(void)
{
    static const char indented[] = "<r>\n <a>\n  <b/>\n </a>\n <c/>\n</r>";
    static const char *const others[] = {"<r><a><b/></a>x<c/></r>", "<r/>",
                                         "<r xml:space='preserve'><a><b/></a><c/></r>"};
    for (size_t at = 0; at < TL_COUNT_OF(others); at++) {
        check_round_trip(tl_diff_write_rfc5261, indented, others[at]);
        check_round_trip(tl_diff_write_rfc5261, others[at], indented);
    }
}

static void writes_odd_names_and_moves_around_the_root(void)
{
    check_round_trip(tl_diff_write_rfc5261, "<!--a--><?p?><r/>", "<?q?><s/><!--a-->");
    check_round_trip(tl_diff_write_rfc5261, "<r><text>1</text><ሀ ሀ='1'>2</ሀ><u:v u:k='1'/></r>",
                     "<r><text>2</text><ሀ ሀ='1'>3</ሀ><u:v u:k='2'/><ሀ ሀ='2'/></r>");
    check_round_trip(tl_diff_write_rfc5261, "<r xmlns:p='u' xmlns:q='u' p:k='1'/>",
                     "<r xmlns:p='u' xmlns:q='u' xmlns:n='v' q:k='1' n:k='2'/>");
    check_round_trip(tl_diff_write_rfc5261, "<r xmlns:p='u' xmlns:q='u' p:k='1' q:k='2'/>",
                     "<r xmlns:p='u' xmlns:q='u' p:k='1' q:k='3'/>");
}

static void rebuilds_random_pairs(void)
{
    check_random_round_trips(tl_diff_write_rfc5261, 600);
}

static void rebuilds_the_deepest_documents(void)
{
    check_deep_round_trips(tl_diff_write_rfc5261);
}

TEST_MAIN(TEST(selects_as_the_rfc_says), TEST(finds_by_value_what_earlier_operations_changed),
          TEST(knows_the_ids_that_a_patch_makes), TEST(counts_the_defaults_of_the_doctype),
          TEST(applies_patches_of_version_1), TEST(sees_text_that_touches_as_one_node),
          TEST(keeps_added_names_in_their_namespaces), TEST(names_the_line_and_the_error_condition),
          TEST(writes_changes_that_turn_indentation_into_text),
          TEST(writes_odd_names_and_moves_around_the_root), TEST(rebuilds_random_pairs),
          TEST(rebuilds_the_deepest_documents))
