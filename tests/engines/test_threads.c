/* Engines that give each tree a thread answer as they do on one. */
#include "tests/support/pairs.h"
#include "tests/support/truth.h"

#include <string.h>
#include <treelab/toolkit/array.h>

static void write_delta(const char *engine, const tl_generated *pair, bool one_thread,
                        tl_sink *delta)
{
    tl_diff_options options = {.one_thread = one_thread};
    tl_diff *diff = NULL;
    tl_error error;
    REQUIRE_OK(tl_engine_find(engine, &options.engine, &error), error);
    REQUIRE_OK(tl_diff_run(pair->old_tree, pair->new_tree, &options, &diff, &error), error);
    REQUIRE_OK(tl_diff_verify(diff, &error), error);
    REQUIRE_OK(tl_diff_write_json(diff, delta, &error), error);
    tl_diff_free(diff);
}

static void compare_on(const char *recipe)
{
    static const char *const engines[] = {"faxma", "semantic"};
    tl_generated pair = pair_of_recipe(recipe);
    REQUIRE(pair.new_tree->count > 100000);
    for (size_t at = 0; at < TL_COUNT_OF(engines); at++) {
        tl_sink deltas[2] = {{0}};
        write_delta(engines[at], &pair, true, &deltas[0]);
        write_delta(engines[at], &pair, false, &deltas[1]);
        REQUIRE(strcmp(tl_sink_text(&deltas[0]), tl_sink_text(&deltas[1])) == 0);
        tl_sink_free(&deltas[0]);
        tl_sink_free(&deltas[1]);
    }
    tl_generated_free(&pair);
}

static void two_threads_give_the_delta_of_one(void)
{
    compare_on("bibliography books=15000 from=author to=publisher percent=5");
    compare_on("directory kb=3000 edits=100");
}

TEST_MAIN(TEST(two_threads_give_the_delta_of_one))
