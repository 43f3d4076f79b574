/* The numbers that `treelab explain` draws for X-Diff and X-Diff+, against brute force. */
#include "tests/support/boards.h"
#include "tests/support/records.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Of larger pairs, only the sums are checked. */
enum { MOST_BRUTE_FORCED = 44 };

static const char at_least[] = "≥";

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_bound(const char *text)
{
    return starts_with(text, at_least);
}

/* Of "4", "≥4" or "2 × 2"; -1 for words. */
static long value_of(const char *text)
{
    text += is_bound(text) ? strlen(at_least) : 0;
    char *rest = NULL;
    const long value = strtol(text, &rest, 10);
    if (starts_with(rest, " × ")) {
        return value * strtol(rest + strlen(" × "), NULL, 10);
    }
    return isdigit((unsigned char)*text) && !*rest ? value : -1;
}

typedef struct tally {
    bool exact; /* distances are the optimum, not just at least that */
    unsigned distances;
    unsigned bounds;
    unsigned sums;
    unsigned assignments;
    unsigned thresholds;
    unsigned takes;
} tally;

static void check_cell(const test_diff *result, const drawn_cell *cell, tally *seen)
{
    const tl_index x = cell->nodes[0];
    const tl_index y = cell->nodes[1];
    const char *times = strstr(cell->text, " × ");
    const long value = value_of(times ? times + strlen(" × ") : cell->text);
    if (value < 0 || (x == TL_NONE && y == TL_NONE)) {
        return;
    }
    if (x == TL_NONE || y == TL_NONE) {
        CHECK_EQUAL(value, x == TL_NONE ? result->new_tree->nodes[y].size
                                        : result->old_tree->nodes[x].size);
        return;
    }
    if (result->old_tree->nodes[x].size + result->new_tree->nodes[y].size > MOST_BRUTE_FORCED) {
        return;
    }
    const long distance = brute_force_distance(result->old_tree, x, result->new_tree, y);
    if (is_bound(cell->text)) {
        REQUIRE(value <= distance);
        seen->bounds++;
    } else {
        REQUIRE(seen->exact ? value == distance : value >= distance);
        seen->distances++;
    }
}

static void check_cells(const test_diff *result, const drawn_table *table, void *context)
{
    for (size_t row = 1; !starts_with(table->title, "Nodes on") && row < DRAWN_SIZE; row++) {
        for (size_t column = 1; column < DRAWN_SIZE; column++) {
            const drawn_cell *cell = &table->cells[row][column];
            const char *heading = table->cells[0][column].text;
            if (*cell->text && strcmp(heading, "nearest") != 0) {
                check_cell(result, cell, context);
                /* No number comes from nowhere. */
                REQUIRE(*table->holder || value_of(cell->text) < 0 || cell->explained);
            }
        }
    }
}

static long sum_of_column(const drawn_table *table, size_t column)
{
    long sum = 0;
    for (size_t row = 1; row < DRAWN_SIZE; row++) {
        sum += *table->cells[row][column].text ? value_of(table->cells[row][column].text) : 0;
    }
    return sum;
}

/* The least sum from `row` on, by trying every column, or the one that deletes. */
/* NOLINTNEXTLINE(misc-no-recursion): the tables are tiny */
static long least_sum(const drawn_table *table, size_t row, unsigned taken)
{
    const bool inserts = strcmp(table->cells[row][0].text, "insert") == 0;
    const bool ended = inserts || !*table->cells[row][0].text;
    long best = ended ? 0 : INT32_MAX;
    for (size_t column = 1; *table->cells[0][column].text; column++) {
        const bool deletes = strcmp(table->cells[0][column].text, "delete") == 0;
        const long value = value_of(table->cells[row][column].text);
        if (taken >> column & 1U) {
            continue;
        }
        if (ended) {
            best += inserts ? value : (deletes ? 0 : INT32_MAX);
        } else {
            const long sum =
                value + least_sum(table, row + 1, taken | (unsigned)!deletes << column);
            best = sum < best ? sum : best;
        }
    }
    return best;
}

/* The chosen cells are distances, and no other choice is cheaper, even at its bounds. */
static void check_assignment(const drawn_table *table, tally *seen)
{
    long sum = 0;
    for (size_t row = 0; row < DRAWN_SIZE; row++) {
        for (size_t column = 0; column < DRAWN_SIZE; column++) {
            const drawn_cell *cell = &table->cells[row][column];
            if (strstr(cell->text, "alike")) {
                return;
            }
            REQUIRE(!cell->chosen || (value_of(cell->text) > 0 && !is_bound(cell->text)));
            sum += cell->chosen ? value_of(cell->text) : 0;
        }
    }
    if (sum > 0) {
        CHECK_EQUAL(sum, least_sum(table, 1, 0));
        seen->assignments++;
    }
}

static void check_sample(const drawn_table *table, tally *seen)
{
    size_t last = 1;
    while (strcmp(table->cells[0][last].text, "nearest") != 0) {
        last++;
    }
    long sum = 0;
    size_t row = 1;
    for (; strcmp(table->cells[row][0].text, "threshold") != 0; row++) {
        const long nearest = value_of(table->cells[row][last].text);
        for (size_t column = 1; column < last; column++) {
            const drawn_cell *cell = &table->cells[row][column];
            REQUIRE(cell->chosen ? value_of(cell->text) == nearest
                                 : value_of(cell->text) >= nearest);
        }
        sum += nearest;
    }
    REQUIRE(row > 1);
    CHECK_EQUAL(value_of(table->cells[row][last].text), sum / (long)(row - 1));
    seen->thresholds++;
}

/* All that a row passes over is taken, or is shown to be beyond the threshold. */
static void check_takes(const drawn_table *table, tally *seen)
{
    const long threshold = strtol(table->title + strlen("Threshold "), NULL, 10);
    for (size_t row = 1; *table->cells[row][0].text; row++) {
        for (size_t column = 1; *table->cells[0][column].text; column++) {
            const drawn_cell *cell = &table->cells[row][column];
            if (cell->chosen) {
                REQUIRE(value_of(cell->text) > 0 && value_of(cell->text) <= threshold);
                seen->takes++;
                break;
            }
            REQUIRE(strcmp(cell->text, "taken") == 0 || value_of(cell->text) > threshold);
        }
    }
}

static void check_table(const test_diff *result, const drawn_table *table, void *context)
{
    tally *seen = context;
    check_cells(result, table, seen);
    if (strstr(table->title, "the sum of")) {
        const char *times = strstr(table->holder, " × ");
        CHECK_EQUAL(sum_of_column(table, 3),
                    value_of(times ? times + strlen(" × ") : table->holder));
        seen->sums++;
    } else if (starts_with(table->title, "Nodes on")) {
        REQUIRE(sum_of_column(table, 4) >= value_of(table->holder));
    } else if (strstr(table->title, "corner")) {
        return;
    } else if (starts_with(table->title, "The sample")) {
        check_sample(table, seen);
    } else if (starts_with(table->title, "Threshold")) {
        check_takes(table, seen);
    } else if (seen->exact || !*table->holder) {
        check_assignment(table, seen);
    }
}

static tally check_lessons(const char *engine, bool exact)
{
    tally seen = {.exact = exact};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (uint32_t round = 0; round < 300; round++) {
        const style how = {2 + round % 9, 1 + round % 4, 2 + round % 7, 20 + round % 60};
        tl_tree *old_tree = round % 3 ? records(&how, round, 0) : random_tree(rng, 20);
        test_diff result = diff_trees(engine, old_tree,
                                      round % 3 ? records(&how, round, 1) : random_tree(rng, 20));
        check_drawn_tables(&result, check_table, check_cells, &seen);
        test_diff_free(&result);
    }
    gsl_rng_free(rng);
    REQUIRE(seen.distances > 1000 && seen.sums > 300 && seen.assignments > 30);
    return seen;
}

static void xdiff_draws_true_distances_and_bounds(void)
{
    CHECK_EQUAL(check_lessons("xdiff prune=off", true).bounds, 0);
    REQUIRE(check_lessons("xdiff", true).bounds > 1000);
}

static void xdiff_plus_draws_its_sample_and_threshold(void)
{
    const tally plain = check_lessons("xdiff+ prune=off", false);
    REQUIRE(plain.bounds == 0 && plain.thresholds > 30 && plain.takes > 100);
    const tally pruned = check_lessons("xdiff+", false);
    REQUIRE(pruned.bounds > 100 && pruned.thresholds > 30 && pruned.takes > 100);
}

/* Appends the assignments between two and two. */
static void write_assignment(const test_diff *result, const drawn_table *table, void *context)
{
    (void)result;
    if (starts_with(table->title, "The assignment") || starts_with(table->title, "Bounds")) {
        for (size_t at = 0; at < 4; at++) {
            const drawn_cell *cell = &table->cells[1 + at / 2][1 + at % 2];
            tl_sink_printf(context, cell->chosen ? "[%s] " : "%s ", cell->text);
        }
    }
}

static void check_example(const char *engine, const char *name, const char *expected)
{
    test_diff result =
        diff_trees(engine, tree_of_file(project_path("datasets/x-diff/%s/old.xml", name), false),
                   tree_of_file(project_path("datasets/x-diff/%s/new.xml", name), false));
    tl_sink drawn = {0};
    check_drawn_tables(&result, write_assignment, NULL, &drawn);
    CHECK_TEXT(tl_sink_text(&drawn), expected);
    tl_sink_free(&drawn);
    test_diff_free(&result);
}

/* The paper's figures 1.1 and 1.2 are six updates apart, and its figure 5.6 has two. */
static void the_papers_examples_show_its_costs(void)
{
    check_example("xdiff prune=off", "auction", "9 [4] [2] 9 ");
    check_example("xdiff", "auction", "≥8 [4] [2] ≥1 ");
    check_example("xdiff prune=off", "actors", "[1] 2 2 [1] ");
}

TEST_MAIN(TEST(xdiff_draws_true_distances_and_bounds),
          TEST(xdiff_plus_draws_its_sample_and_threshold), TEST(the_papers_examples_show_its_costs))
