/* The bibliography generator, and the semantic engine on what it makes. */
#include "generators/generator.h"
#include "tests/support/check.h"

#include <string.h>

static const char *const schemas[] = {"author", "publisher", "year", "flat"};

/* `assignments` are KEY=VALUE, with spaces between. */
static tl_generated generate(const char *from, const char *to, const char *assignments)
{
    const tl_generator *generator = NULL;
    tl_error error;
    REQUIRE_OK(tl_generator_find("bibliography", &generator, &error), error);
    tl_settings *settings = tl_settings_new(generator->name, generator->options);
    REQUIRE(settings);
    char words[200];
    char *rest = NULL;
    snprintf(words, sizeof words, "books=300 from=%s to=%s %s", from, to, assignments);
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        REQUIRE_OK(tl_settings_assign(settings, word, &error), error);
    }
    tl_generated pair;
    REQUIRE_OK(tl_generator_run(generator, settings, &pair, &error), error);
    tl_settings_free(settings);
    return pair;
}

static bool is_named(const tl_tree *tree, tl_index node, const char *name)
{
    return tree->nodes[node].kind == TL_ELEMENT && strcmp(tl_tree_name(tree, node), name) == 0;
}

static const char *title_of(const tl_tree *tree, tl_index book)
{
    return tl_tree_value(tree, tl_tree_content(tree, book) + 1);
}

static uint64_t true_cost(const tl_generated *pair)
{
    tl_script *script = NULL;
    tl_error error;
    REQUIRE_OK(tl_script_build(pair->truth, TL_ORDERED, &script, &error), error);
    const uint64_t cost = script->cost;
    tl_script_free(script);
    return cost;
}

static size_t count_books_under(const tl_tree *tree, const char *parent)
{
    size_t count = 0;
    for (tl_index node = 1; node < tree->count; node++) {
        count += is_named(tree, node, "book") && is_named(tree, tree->nodes[node].parent, parent);
    }
    return count;
}

static void with_no_change_each_element_is_only_itself(void)
{
    for (size_t at = 0; at < TL_COUNT_OF(schemas); at++) {
        tl_generated pair = generate(schemas[at], "year", "regroup=0");
        size_t elements = 0;
        for (tl_index node = 0; node < pair.old_tree->count; node++) {
            elements += pair.old_tree->nodes[node].kind == TL_ELEMENT;
        }
        CHECK_EQUAL(true_cost(&pair), 0);
        CHECK_EQUAL(pair.associations.count, elements);
        tl_generated_free(&pair);
    }
}

static void regroups_the_share_asked_for(void)
{
    tl_generated pair = generate("flat", "publisher", "regroup=40");
    CHECK_EQUAL(count_books_under(pair.old_tree, "bib"), 300);
    CHECK_EQUAL(count_books_under(pair.new_tree, "bib"), 180);
    CHECK_EQUAL(count_books_under(pair.new_tree, "publisher"), 120);
    tl_generated_free(&pair);
}

static void co_authored_books_stand_under_each_author(void)
{
    tl_generated alone = generate("author", "flat", "coauthors=0");
    tl_generated together = generate("author", "flat", "coauthors=100");
    CHECK_EQUAL(count_books_under(alone.old_tree, "author"), 300);
    REQUIRE(count_books_under(together.old_tree, "author") > 600);
    CHECK_EQUAL(count_books_under(together.new_tree, "bib"), 300);
    tl_generated_free(&alone);
    tl_generated_free(&together);
}

static void changes_leave_the_old_version_alone(void)
{
    tl_generated calm = generate("flat", "flat", "repeats=20 year=attribute");
    tl_generated changed = generate("flat", "flat", "repeats=20 year=attribute percent=10");
    bool equal = false;
    tl_error error;
    REQUIRE_OK(tl_tree_equal(calm.old_tree, changed.old_tree, TL_ORDERED, &equal, &error), error);
    REQUIRE(equal);
    /* Thirty changes, each from one update to a book of fifteen nodes. */
    REQUIRE(true_cost(&changed) >= 30 && true_cost(&changed) <= UINT64_C(30) * 15);
    tl_generated_free(&calm);
    tl_generated_free(&changed);
}

typedef struct book_count {
    const tl_generated *pair;
    size_t right;
} book_count;

static bool count_book(void *context, tl_index x, tl_index y)
{
    book_count *count = context;
    const tl_generated *pair = count->pair;
    CHECK_EQUAL(pair->old_tree->nodes[x].name, pair->new_tree->nodes[y].name);
    if (is_named(pair->old_tree, x, "book")) {
        CHECK_TEXT(title_of(pair->old_tree, x), title_of(pair->new_tree, y));
        count->right++;
    }
    return true;
}

static void check_regrouping(const char *from, const char *to, const char *assignments)
{
    tl_generated pair = generate(from, to, assignments);
    book_count truth = {&pair, 0};
    book_count found = {&pair, 0};
    for (size_t at = 0; at < pair.associations.count; at++) {
        count_book(&truth, pair.associations.items[at].old_node,
                   pair.associations.items[at].new_node);
    }
    tl_diff_options options = {0};
    tl_diff *diff = NULL;
    tl_error error;
    REQUIRE_OK(tl_matching_check(pair.truth, &error), error);
    REQUIRE_OK(tl_engine_find("semantic", &options.engine, &error), error);
    REQUIRE_OK(tl_diff_run(pair.old_tree, pair.new_tree, &options, &diff, &error), error);
    REQUIRE_OK(tl_diff_verify(diff, &error), error);
    diff->annex.associations(diff->annex.data, count_book, &found);
    REQUIRE(truth.right >= 300);
    CHECK_EQUAL(found.right, truth.right);
    tl_diff_free(diff);
    tl_generated_free(&pair);
}

static void the_engine_follows_every_book_through_a_pure_regrouping(void)
{
    for (size_t from = 0; from < TL_COUNT_OF(schemas); from++) {
        for (size_t to = 0; to < TL_COUNT_OF(schemas); to++) {
            check_regrouping(schemas[from], schemas[to], "");
            check_regrouping(schemas[from], schemas[to], "year=attribute seed=2");
        }
    }
}

TEST_MAIN(TEST(with_no_change_each_element_is_only_itself), TEST(regroups_the_share_asked_for),
          TEST(co_authored_books_stand_under_each_author),
          TEST(changes_leave_the_old_version_alone),
          TEST(the_engine_follows_every_book_through_a_pure_regrouping))
