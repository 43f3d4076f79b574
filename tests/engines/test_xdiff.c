/* X-Diff, and the distance that it shares with X-Diff+. */
#include "engines/common/distance/distance.h"
#include "tests/support/records.h"

#include <string.h>

static void gives_the_papers_worked_costs(void)
{
    static const char *const engines[] = {"xdiff", "xdiff prune=off", "xdiff+", "xdiff+ prune=off"};
    for (size_t at = 0; at < TL_COUNT_OF(engines); at++) {
        CHECK_EQUAL(cost_of_dataset(engines[at], "x-diff", "auction"), 6);
        CHECK_EQUAL(cost_of_dataset(engines[at], "x-diff", "actors"), 2);
    }
}

static void gives_the_expected_cost_of_each_case(void)
{
    FILE *table = fopen(project_path("datasets/cases/expected.tsv"), "r");
    REQUIRE(table);
    char name[128];
    char cost[32];
    unsigned cases = 0;
    while (fscanf(table, "%127s %*s %31s %*s", name, cost) == 2) {
        if (cases++ > 0) {
            CHECK_EQUAL(cost_of_dataset("xdiff", "cases", name), strtol(cost, NULL, 10));
            CHECK_EQUAL(cost_of_dataset("xdiff prune=off", "cases", name), strtol(cost, NULL, 10));
        }
    }
    fclose(table);
    REQUIRE(cases > 20);
}

static uint32_t below(gsl_rng *rng, uint32_t limit)
{
    return (uint32_t)gsl_rng_uniform_int(rng, limit);
}

static void check_against_brute_force(const char *engine, tl_tree *old_tree, tl_tree *new_tree)
{
    test_diff result = diff_trees(engine, old_tree, new_tree);
    CHECK_EQUAL(result.diff->script->cost, brute_force_distance(old_tree, 0, new_tree, 0));
    test_diff_free(&result);
}

static void agrees_with_brute_force(void)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (uint32_t round = 0; round < 1200; round++) {
        const char *engine = round < 600 ? "xdiff" : "xdiff prune=off";
        tl_tree *old_tree = random_tree(rng, 2 + below(rng, 22));
        check_against_brute_force(engine, old_tree, random_tree(rng, 2 + below(rng, 22)));
        const style how = {1 + below(rng, 5), 3, 2, 10 + below(rng, 70)};
        check_against_brute_force(engine, records(&how, round, 0), records(&how, round, 1));
    }
    gsl_rng_free(rng);
}

/* From groups bounded by size, through catalogs with common values and twins, to a wide group. */
static const struct {
    style how;
    uint32_t rounds;
} spread[] = {{{6, 20, 50, 30}, 10},  {{12, 4, 3, 40}, 30},    {{60, 5, 40, 20}, 6},
              {{150, 2, 2, 100}, 4},  {{150, 3, 1000, 90}, 1}, {{30, 1, 1, 60}, 10},
              {{700, 3, 9000, 15}, 1}};

static void pruning_keeps_the_optimum(void)
{
    for (size_t at = 0; at < TL_COUNT_OF(spread); at++) {
        for (uint32_t seed = 0; seed < spread[at].rounds; seed++) {
            CHECK_EQUAL(cost_of(diff_records("xdiff", &spread[at].how, seed)),
                        cost_of(diff_records("xdiff prune=off", &spread[at].how, seed)));
        }
    }
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (uint32_t round = 1; round <= 30; round++) {
        uint64_t costs[2];
        for (int off = 0; off < 2; off++) {
            gsl_rng_set(rng, round);
            tl_tree *old_tree = random_tree(rng, 30 * round);
            costs[off] = cost_of(
                diff_trees(off ? "xdiff prune=off" : "xdiff", old_tree, random_tree(rng, 500)));
        }
        CHECK_EQUAL(costs[0], costs[1]);
    }
    gsl_rng_free(rng);
}

enum { MOST_RECORDS = 600 };

/* Makes room for a row by the cheapest chain of exchanges (Bellman-Ford), and returns its cost. */
static int64_t add_row(uint32_t row, uint32_t size, int64_t (*costs)[MOST_RECORDS],
                       uint32_t *holders)
{
    int64_t lengths[MOST_RECORDS] = {0};
    uint32_t before[MOST_RECORDS];
    bool shortened[MOST_RECORDS];
    for (uint32_t column = 0; column < size; column++) {
        lengths[column] = costs[row][column];
        before[column] = TL_NONE;
        shortened[column] = true;
    }
    for (uint32_t from = 0, idle = 0; idle < size; from = (from + 1) % size, idle++) {
        const int64_t *theirs =
            shortened[from] && holders[from] != TL_NONE ? costs[holders[from]] : NULL;
        shortened[from] = false;
        for (uint32_t to = 0; theirs && to < size; to++) {
            if (lengths[from] - theirs[from] + theirs[to] < lengths[to]) {
                lengths[to] = lengths[from] - theirs[from] + theirs[to];
                before[to] = from;
                shortened[to] = true;
                idle = 0;
            }
        }
    }
    uint32_t end = TL_NONE;
    for (uint32_t column = 0; column < size; column++) {
        if (holders[column] == TL_NONE && (end == TL_NONE || lengths[column] < lengths[end])) {
            end = column;
        }
    }
    REQUIRE(end != TL_NONE);
    for (uint32_t at = end; at != TL_NONE; at = before[at]) {
        holders[at] = before[at] == TL_NONE ? row : holders[before[at]];
    }
    return lengths[end];
}

/* The optimum between two lists of records, from the full table of their brute-force distances. */
static int64_t optimum_of_records(const tl_tree *old_tree, const tl_tree *new_tree)
{
    static int64_t costs[MOST_RECORDS][MOST_RECORDS]; /* less those of deleting and inserting */
    memset(costs, 0, sizeof costs);
    uint32_t rows = 0;
    uint32_t columns = 0;
    TL_EACH_CHILD (x, old_tree, 1) {
        columns = 0;
        TL_EACH_CHILD (y, new_tree, 1) {
            costs[rows][columns++] = (int64_t)brute_force_distance(old_tree, x, new_tree, y) -
                                     old_tree->nodes[x].size - new_tree->nodes[y].size;
        }
        rows++;
    }
    uint32_t holders[MOST_RECORDS]; /* by column: its row */
    memset(holders, 0xff, sizeof holders);
    int64_t cost = (int64_t)old_tree->count - 2 + new_tree->count - 2;
    for (uint32_t row = 0; row < rows; row++) {
        cost += add_row(row, rows > columns ? rows : columns, costs, holders);
    }
    return cost;
}

/* Every record changes. Most keep enough values to have an obvious partner, and the others compete.
 */
static tl_tree *revised_records(uint32_t seed, uint32_t version)
{
    dice source = new_dice(seed, version, 0);
    tl_sink xml = {0};
    tl_sink_puts(&xml, "<all>");
    for (uint32_t at = 0; at < MOST_RECORDS - (version == seed % 2 ? 0 : 20); at++) {
        source.change = at % 4 == 0 ? 90 : 5;
        tl_sink_printf(&xml, "<r version='%u'", version);
        for (uint32_t field = 0; field < 6; field++) {
            const uint32_t value = roll(&source, 300);
            if (roll(&source, 4) > 0) {
                tl_sink_printf(&xml, " f%u='%u'", field, value);
            }
        }
        tl_sink_puts(&xml, "/>");
    }
    return finish_records(&source, &xml);
}

static void a_warm_started_assignment_is_optimal(void)
{
    for (uint32_t seed = 0; seed < 2; seed++) {
        test_diff result = diff_trees("xdiff", revised_records(seed, 0), revised_records(seed, 1));
        REQUIRE(result.diff->counts.count == 2);
        CHECK_TEXT(result.diff->counts.items[1].name, "warm_starts");
        CHECK_EQUAL(result.diff->counts.items[1].amount, 1);
        CHECK_EQUAL(result.diff->script->cost,
                    optimum_of_records(result.old_tree, result.new_tree));
        test_diff_free(&result);
    }
}

/* The roots, <r>, and 2 by 2 <a>. The <b> are 3 by 2, whatever their parents; <k> is filtered. */
static void the_plain_table_holds_every_pair_of_a_signature(void)
{
    CHECK_EQUAL(
        pairs_of(diff_trees("xdiff prune=off",
                            tree_of("<r><k><b/></k><a><b>1</b><b>2</b></a><a><b>3</b></a></r>"),
                            tree_of("<r><a><b>1</b></a><a><b>4</b></a><k><b/></k></r>"))),
        1 + 1 + 4 + 6);
}

static void check_order_is_kept(const char *old_xml, const char *new_xml)
{
    test_diff result = diff_trees("xdiff", tree_of(old_xml), tree_of(new_xml));
    const tl_index *partners = result.diff->script->matching->new_of;
    tl_index last = 0;
    for (tl_index x = 1; x < result.old_tree->count; x++) {
        if (partners[x] != TL_NONE && partners[x] < last) {
            check_stop(__FILE__, __LINE__, "links cross between %s and %s", old_xml, new_xml);
        }
        last = partners[x] == TL_NONE ? last : partners[x];
    }
    test_diff_free(&result);
}

static void keeps_document_order_among_equal_costs(void)
{
    static const char *const pairs[][2] = {
        /* One of several twins is edited. */
        {"<r>x<a>1</a><a>1</a><a>1</a>y</r>", "<r>X<a>1</a><a>2</a><a>1</a>Y</r>"},
        /* Separators come and go with their elements. */
        {"<r><a>1</a>,<b>1</b>,<c>1</c></r>", "<r><n/>,<a>2</a>,<b>2</b>,<c>2</c></r>"},
        {"<r>x<a/>,<b/>,<c/>,<d/>y</r>", "<r>X<a/>,<c/>,<d/>Y</r>"},
        /* Any text could be updated to any other. */
        {"<r>p<a/>q<b/>r<c/>s</r>", "<r><a/>Q<b/><c/>S</r>"},
        /* Every pair of these elements is one update apart. */
        {"<r><a>1</a><k/><a>2</a><l/><a>3</a></r>", "<r><k/><a>4</a><l/><a>5</a></r>"},
        {"<r><x>1</x><a>1</a></r>", "<r><a>2</a><x>2</x><a>3</a></r>"}};
    for (size_t at = 0; at < TL_COUNT_OF(pairs); at++) {
        check_order_is_kept(pairs[at][0], pairs[at][1]);
        check_order_is_kept(pairs[at][1], pairs[at][0]);
    }
}

static tl_tree *repeated(const char *start, const char *end, unsigned times)
{
    tl_sink xml = {0};
    tl_sink_puts(&xml, "<all>");
    for (unsigned at = 0; at < 2 * times; at++) {
        tl_sink_puts(&xml, at < times ? start : end);
    }
    tl_sink_puts(&xml, "</all>");
    tl_tree *tree = tree_of(tl_sink_text(&xml));
    tl_sink_free(&xml);
    return tree;
}

/* Every level holds a choice, so every level waits for the next. */
static void chooses_at_every_level_of_the_deepest_trees(void)
{
    enum { LEVELS = TL_MAX_DEPTH - 2 };
    static const char *const engines[] = {"xdiff", "xdiff+"};
    for (size_t at = 0; at < TL_COUNT_OF(engines); at++) {
        CHECK_EQUAL(cost_of(diff_trees(engines[at], repeated("<a><a>1</a><a>2</a>", "</a>", LEVELS),
                                       repeated("<a><a>3</a><a>4</a>", "</a>", LEVELS))),
                    2 * LEVELS);
    }
}

/* The values are swapped, which the bounds cannot see. */
static void compares_twins_once(void)
{
    test_diff result =
        diff_trees("xdiff", repeated("<r><a x='1' y='1'/><a x='2' y='2'/></r>", "<r/>", 3000),
                   repeated("<r><a x='1' y='2'/><a x='2' y='1'/></r>", "<r>new</r>", 3000));
    CHECK_EQUAL(result.diff->script->cost, 3000 * 3);
    REQUIRE(pairs_of(result) < 4 * 3000 * 3);
}

static tl_status match_on_a_budget(tl_job *job, tl_error *error)
{
    tl_distance *distance = tl_distance_new(job, &(tl_distance_options){.order = TL_UNORDERED});
    REQUIRE(distance);
    tl_distance_set_budget(distance, (uint64_t)tl_settings_integer(job->settings, "budget"));
    tl_distance_match(distance);
    return tl_distance_end(distance, error);
}

static uint64_t cost_on_budget(const style *how, const char *budget)
{
    static const tl_option options[] = {{"budget", TL_OPTION_INTEGER, "0", "", 0, 1e9, NULL}, {0}};
    static const tl_engine engine = {.version = TL_ENGINE_VERSION,
                                     .name = "thrifty",
                                     .order = TL_UNORDERED,
                                     .options = options,
                                     .match = match_on_a_budget};
    test_diff result = {records(how, 1, 0), records(how, 1, 1),
                        tl_settings_new(engine.name, options), NULL};
    const tl_diff_options run = {.engine = &engine, .settings = result.settings};
    tl_error error;
    REQUIRE_OK(tl_settings_set(result.settings, "budget", budget, &error), error);
    REQUIRE_OK(tl_diff_run(result.old_tree, result.new_tree, &run, &result.diff, &error), error);
    REQUIRE_OK(tl_diff_verify(result.diff, &error), error);
    return cost_of(result);
}

static void a_spent_budget_still_gives_a_right_script(void)
{
    const style how = {700, 3, 9000, 15};
    const uint64_t optimum = cost_of(diff_records("xdiff", &how, 1));
    REQUIRE(cost_on_budget(&how, "0") > optimum);
    REQUIRE(cost_on_budget(&how, "40000") > optimum);
    CHECK_EQUAL(cost_on_budget(&how, "1000000000"), optimum);
}

typedef struct filter_watch {
    tl_index equal;
    tl_index changed;
    unsigned steps;
} filter_watch;

static bool watch_filter(void *context, const tl_trace_event *event)
{
    filter_watch *watch = context;
    if (event->type == TL_TRACE_STEP && strstr(event->text, "Filter out")) {
        watch->steps++;
        CHECK_EQUAL(event->matching->new_of[watch->equal] != TL_NONE, true);
        CHECK_EQUAL(event->matching->new_of[watch->changed], TL_NONE);
    }
    return true;
}

static void links_equal_children_at_the_only_filter_step(void)
{
    test_diff result =
        diff_trees("xdiff", tree_of("<r><a>1</a><b>2</b></r>"), tree_of("<r><b>3</b><a>1</a></r>"));
    filter_watch watch = {node_at(result.old_tree, "/r/a"), node_at(result.old_tree, "/r/b"), 0};
    tl_diff_options run = {.settings = result.settings,
                           .observer = {.trace = watch_filter, .context = &watch}};
    tl_diff *traced = NULL;
    tl_error error;
    REQUIRE_OK(tl_engine_find("xdiff", &run.engine, &error), error);
    REQUIRE_OK(tl_diff_run(result.old_tree, result.new_tree, &run, &traced, &error), error);
    CHECK_EQUAL(watch.steps, 1);
    tl_diff_free(traced);
    test_diff_free(&result);
}

static void watch_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    uint64_t *last = context;
    if (strstr(task, "comparisons")) {
        REQUIRE(done > last[0] && done <= total);
        last[0] = done;
        last[1] = total;
    }
}

static void the_plain_form_counts_progress_towards_its_pairs(void)
{
    test_diff result = diff_records("xdiff prune=off", &(style){100, 4, 9000, 10}, 1);
    uint64_t last[2] = {0, 0};
    tl_diff_options run = {.settings = result.settings,
                           .observer = {.progress = watch_progress, .context = last}};
    tl_diff *watched = NULL;
    tl_error error;
    REQUIRE_OK(tl_engine_find("xdiff", &run.engine, &error), error);
    REQUIRE_OK(tl_diff_run(result.old_tree, result.new_tree, &run, &watched, &error), error);
    tl_diff_free(watched);
    CHECK_EQUAL(last[1], pairs_of(result));
}

TEST_MAIN(TEST(gives_the_papers_worked_costs), TEST(gives_the_expected_cost_of_each_case),
          TEST(agrees_with_brute_force), TEST(pruning_keeps_the_optimum),
          TEST(a_warm_started_assignment_is_optimal),
          TEST(the_plain_table_holds_every_pair_of_a_signature),
          TEST(keeps_document_order_among_equal_costs),
          TEST(chooses_at_every_level_of_the_deepest_trees), TEST(compares_twins_once),
          TEST(the_plain_form_counts_progress_towards_its_pairs),
          TEST(a_spent_budget_still_gives_a_right_script),
          TEST(links_equal_children_at_the_only_filter_step))
