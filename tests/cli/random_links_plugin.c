/* An engine that links at random, and prints the core's script for its links on standard error.
 * With `exhaustive`, it prints only the least cost of all matchings. ORDER and INPUT are macros. */
#include <inttypes.h>
#include <stdio.h>
#include <treelab/engine.h>
#include <treelab/script.h>

#ifndef ORDER
#define ORDER TL_ORDERED
#define INPUT TL_TREE_DOCUMENT
#endif

static uint32_t draw(uint64_t *state, uint32_t count)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33U) % count;
}

static bool can_link(const tl_matching *matching, tl_index x, tl_index y)
{
    return matching->old_of[y] == TL_NONE && tl_matching_compatible(matching, x, y);
}

/* Most nodes stay under their parent's partner if they can, or no siblings would be reordered. */
static void link_at_random(tl_matching *matching, uint64_t state)
{
    const uint32_t unlinked_of_ten = draw(&state, 4);
    for (tl_index x = 1; x < matching->old_tree->count; x++) {
        const tl_index home = matching->new_of[matching->old_tree->nodes[x].parent];
        const bool stays = draw(&state, 5) > 0;
        tl_index chosen[2] = {TL_NONE, TL_NONE}; /* elsewhere, at home */
        uint32_t seen[2] = {0, 0};
        for (tl_index y = 1; y < matching->new_tree->count; y++) {
            const bool at_home = stays && matching->new_tree->nodes[y].parent == home;
            if (can_link(matching, x, y) && draw(&state, ++seen[at_home]) == 0) {
                chosen[at_home] = y;
            }
        }
        const tl_index y = chosen[seen[1] > 0];
        if (y != TL_NONE && draw(&state, 10) >= unlinked_of_ten) {
            tl_matching_link(matching, x, y);
        }
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as a tiny tree has nodes */
static uint64_t least_cost(tl_matching *matching, tl_index x)
{
    if (x == matching->old_tree->count) {
        tl_script *script = NULL;
        const uint64_t cost =
            tl_script_build(matching, ORDER, &script, NULL) == TL_OK ? script->cost : UINT64_MAX;
        tl_script_free(script);
        return cost;
    }
    uint64_t least = least_cost(matching, x + 1);
    for (tl_index y = 1; y < matching->new_tree->count; y++) {
        if (can_link(matching, x, y)) {
            tl_matching_link(matching, x, y);
            const uint64_t cost = least_cost(matching, x + 1);
            least = cost < least ? cost : least;
            tl_matching_unlink(matching, x);
        }
    }
    return least;
}

static tl_status match(tl_job *job, tl_error *error)
{
    if (tl_settings_switch(job->settings, "exhaustive")) {
        fprintf(stderr, "%" PRIu64 "\n", least_cost(job->matching, 1));
        return TL_OK;
    }
    link_at_random(job->matching, (uint64_t)tl_settings_integer(job->settings, "seed"));
    tl_script *script = NULL;
    const tl_status status = tl_script_build(job->matching, ORDER, &script, error);
    for (size_t at = 0; status == TL_OK && job->tracing && at < script->count; at++) {
        const tl_op *op = &script->ops[at];
        fprintf(stderr, "%s %d %d %u,", tl_op_name(op->type), (int)op->old_node, (int)op->new_node,
                op->cost);
    }
    if (status == TL_OK && job->tracing) {
        fprintf(stderr, "cost %" PRIu64 "\n", script->cost);
    }
    tl_script_free(script);
    return status;
}

static const tl_option options[] = {
    {"seed", TL_OPTION_INTEGER, "1", "of the links", 0, 1e9, NULL},
    {"exhaustive", TL_OPTION_SWITCH, "off", "try every matching", 0, 0, NULL},
    {0},
};

const tl_engine tl_plugin_engine = {
    .version = TL_ENGINE_VERSION,
    .name = "random",
    .summary = "links at random",
    .input = INPUT,
    .order = ORDER,
    .traits = TL_ENGINE_MOVES | TL_ENGINE_RENAMES | TL_ENGINE_LOCAL_ORDER,
    .options = options,
    .match = match,
};
