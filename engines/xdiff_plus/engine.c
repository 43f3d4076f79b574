/* X-Diff+ (section 4.6 of the X-Diff paper): X-Diff, made faster by giving up the optimum.
 *
 * Between two versions of a document, a changed subtree usually has one good match, far nearer than
 * any other. So wherever more than a couple of siblings of one signature have changed, X-Diff+
 * samples a few old ones, finds the distance of each to its nearest new one, and takes the mean as
 * a threshold. Each old subtree then takes the first new one within the threshold, and looks no
 * further. Those that find none get X-Diff's full evaluation.
 *
 * All else is X-Diff's, in engines/common/distance. The distances meant here are those that this
 * same method finds one level down. */
#include "engines/xdiff_plus/candidates.h"

#include <endian.h>
#include <math.h>
#include <string.h>
#include <xxhash.h>

enum { A_COUPLE = 2, MOST_ROWS_SHOWN = 12 };

static const tl_option options[] = {
    {"seed", TL_OPTION_INTEGER, "1", "chooses the samples", 0, UINT32_MAX, NULL},
    {"samples", TL_OPTION_INTEGER, "0",
     "how many of n changed siblings to sample; 0 is the square root of n (authors' program: 3)", 0,
     UINT32_MAX, NULL},
    {"threshold", TL_OPTION_CHOICE, "mean",
     "which of the samples' best distances is the threshold (authors' program: max)", 0, 0,
     "mean|max"},
    {"rest", TL_OPTION_CHOICE, "assign",
     "with nothing within the threshold, join an optimal assignment or take the nearest (authors' "
     "program: nearest)",
     0, 0, "assign|nearest"},
    {"limit", TL_OPTION_REAL, "0",
     "match no pair further apart than this share of the old subtree's size; 0 is no limit "
     "(authors' program: 0.3)",
     0, 1000, NULL},
    {"prune", TL_OPTION_SWITCH, "on",
     "skip the pairs that a lower bound rules out; off computes them, as the paper does", 0, 0,
     NULL},
    {0},
};

typedef struct method {
    uint64_t seed;
    uint32_t samples;
    bool take_max;
    bool take_nearest;
    double limit;
    bool prune;
} method;

/* One group, as it is being matched. */
typedef struct matcher {
    const method *how;
    tl_distance *distance;
    const tl_group *group;
    tl_job *job;
    candidates pool;
} matcher;

static bool is_traced(const matcher *state)
{
    return state->group->final && state->job->tracing;
}

static const tl_tree *tree_of(const matcher *state, int side)
{
    return side == TL_OLD ? state->job->old_tree : state->job->new_tree;
}

static tl_index parent_of(const matcher *state, int side)
{
    return tree_of(state, side)->nodes[state->group->lots[side].items->node].parent;
}

/* Row `number` of a table of old lots and what they found. */
static void trace_found(const matcher *state, uint32_t number, uint32_t row, found match)
{
    const tl_lots *lots = state->group->lots;
    if (number >= MOST_ROWS_SHOWN) {
        if (number == MOST_ROWS_SHOWN) {
            TL_ROW(state->job, "...\t...\t");
        }
        return;
    }
    const tl_lot_caption x = tl_lot_caption_of(tree_of(state, TL_OLD), &lots[TL_OLD].items[row]);
    if (match.column == TL_NONE) {
        TL_ROW(state->job, "%s\tnone\t", x.text);
    } else {
        TL_ROW(state->job, "%s\t%s\t%u", x.text,
               tl_lot_caption_of(tree_of(state, TL_NEW), &lots[TL_NEW].items[match.column]).text,
               match.distance);
    }
}

/* The greatest distance at which an old lot may be matched. A single edit is always allowed. */
static uint32_t reach_of(const matcher *state, uint32_t row)
{
    const double reach = state->how->limit * state->group->lots[TL_OLD].items[row].size;
    return state->how->limit == 0 ? ANY_DISTANCE : (uint32_t)fmax(1, fmin(reach, ANY_DISTANCE));
}

/* Random numbers come from the seed and the group's content, not from a running generator, so a
 * pair has the same distance whichever other pairs were computed before it. */
static uint64_t draw(const matcher *state, uint32_t row)
{
    const tl_lots *lots = state->group->lots;
    const uint64_t parts[] = {
        htole64(state->job->old_tree->hashes[TL_UNORDERED][lots[TL_OLD].items[row].node].low),
        htole64(state->job->new_tree->hashes[TL_UNORDERED][lots[TL_NEW].items->node].low),
        htole64(state->how->seed)};
    return XXH3_64bits(parts, sizeof parts);
}

static uint32_t sample_size(const matcher *state)
{
    const uint32_t count = state->group->lots[TL_OLD].count;
    const uint32_t wanted = state->how->samples ? state->how->samples : (uint32_t)ceil(sqrt(count));
    return wanted < count ? wanted : count;
}

/* Distances are whole numbers, so the mean may be rounded down. */
static uint32_t sample_threshold(matcher *state)
{
    const uint32_t count = state->group->lots[TL_OLD].count;
    const uint32_t wanted = sample_size(state);
    uint32_t matched = 0;
    uint32_t largest = 0;
    uint64_t sum = 0;
    if (is_traced(state)) {
        TL_STEP(state->job, parent_of(state, TL_OLD), parent_of(state, TL_NEW),
                "Sample %u of the %u changed old siblings, and find the nearest new one for each",
                wanted, count);
        TL_ROW(state->job, "sample\tnearest\tdistance");
    }
    for (uint32_t row = 0, taken = 0; taken < wanted; row++) {
        /* Selection sampling: every subset of that size is equally likely. */
        if (draw(state, row) % (count - row) >= wanted - taken) {
            continue;
        }
        const found nearest = candidates_nearest(&state->pool, row, reach_of(state, row));
        if (nearest.column != TL_NONE) {
            matched++;
            sum += nearest.distance;
            largest = nearest.distance > largest ? nearest.distance : largest;
        }
        if (is_traced(state)) {
            trace_found(state, taken, row, nearest);
        }
        taken++;
    }
    return state->how->take_max || matched == 0 ? largest : (uint32_t)(sum / matched);
}

static found find_good_match(matcher *state, uint32_t row, uint32_t threshold)
{
    const uint32_t reach = reach_of(state, row);
    const found first = candidates_first(&state->pool, row, threshold < reach ? threshold : reach);
    return first.column == TL_NONE && state->how->take_nearest
               ? candidates_nearest(&state->pool, row, reach)
               : first;
}

static void take(matcher *state, uint32_t row, found match)
{
    tl_lot *x = &state->group->lots[TL_OLD].items[row];
    tl_lot *y = &state->group->lots[TL_NEW].items[match.column];
    const tl_share share = {row, match.column, x->count < y->count ? x->count : y->count,
                            x->size + y->size - match.distance};
    tl_distance_check(state->distance, TL_PUSH(*state->group->shares, share));
    x->count -= share.amount;
    candidates_take(&state->pool, match.column, share.amount);
}

static void match_within_threshold(matcher *state, uint32_t threshold)
{
    const tl_lots rows = state->group->lots[TL_OLD];
    if (is_traced(state)) {
        TL_STEP(state->job, parent_of(state, TL_OLD), parent_of(state, TL_NEW),
                "The threshold is %u, the samples' %s. Each old sibling takes the first new one "
                "within it%s",
                threshold, state->how->take_max ? "maximum" : "mean rounded down",
                state->how->take_nearest ? ", or else the nearest" : "");
        TL_ROW(state->job, "old\ttakes\tdistance");
    }
    for (uint32_t row = 0, number = 0; row < rows.count; number++) {
        const found match = find_good_match(state, row, threshold);
        if (is_traced(state)) {
            trace_found(state, number, row, match);
        }
        if (match.column != TL_NONE) {
            take(state, row, match);
        }
        row += match.column == TL_NONE || rows.items[row].count == 0;
    }
}

static void drop_beyond_limit(const matcher *state, size_t first)
{
    tl_shares *shares = state->group->shares;
    size_t kept = first;
    for (size_t at = first; at < shares->count; at++) {
        const tl_share share = shares->items[at];
        const tl_lot *x = &state->group->lots[TL_OLD].items[share.row];
        const tl_lot *y = &state->group->lots[TL_NEW].items[share.column];
        const uint32_t gain =
            share.gain ? share.gain : tl_distance_gain(state->distance, x->node, y->node);
        if (tl_lots_distance(x, y, gain) <= reach_of(state, share.row)) {
            shares->items[kept++] = share;
        }
    }
    shares->count = kept;
}

static void evaluate_rest_fully(const matcher *state)
{
    const tl_group *group = state->group;
    const tl_group rest = {
        {tl_lots_left(group->lots[TL_OLD], NULL), tl_lots_left(group->lots[TL_NEW], NULL)},
        group->shares,
        group->final};
    const tl_lots xs = rest.lots[TL_OLD];
    const tl_lots ys = rest.lots[TL_NEW];
    const size_t first = group->shares->count;
    const bool fed = xs.items && ys.items;
    if (tl_distance_check(state->distance, fed) && fed && xs.count > 0 && ys.count > 0) {
        tl_group_assign(state->distance, &rest);
        for (size_t at = first; at < group->shares->count; at++) {
            tl_share *share = &group->shares->items[at];
            share->row = xs.items[share->row].origin;
            share->column = ys.items[share->column].origin;
        }
    }
    free(xs.items);
    free(ys.items);
    if (state->how->limit > 0) {
        drop_beyond_limit(state, first);
    }
}

static void match_group(tl_distance *distance, const tl_group *group, const void *context)
{
    if (group->lots[TL_OLD].count <= A_COUPLE || group->lots[TL_NEW].count <= A_COUPLE) {
        tl_group_assign(distance, group);
        return;
    }
    matcher state = {context, distance, group, tl_distance_job(distance), {0}};
    const bool opened = candidates_open(&state.pool, distance, group, state.how->prune);
    if (opened) {
        match_within_threshold(&state, sample_threshold(&state));
    }
    candidates_close(&state.pool);
    if (opened && !state.how->take_nearest) {
        evaluate_rest_fully(&state);
    }
}

static tl_status match(tl_job *job, tl_error *error)
{
    const tl_settings *settings = job->settings;
    const method how = {.seed = (uint64_t)tl_settings_integer(settings, "seed"),
                        .samples = (uint32_t)tl_settings_integer(settings, "samples"),
                        .take_max = strcmp(tl_settings_text(settings, "threshold"), "max") == 0,
                        .take_nearest = strcmp(tl_settings_text(settings, "rest"), "nearest") == 0,
                        .limit = tl_settings_real(settings, "limit"),
                        .prune = tl_settings_switch(settings, "prune")};
    tl_distance *distance =
        tl_distance_new(job, &(tl_distance_options){TL_UNORDERED, how.prune, match_group, &how});
    if (!distance) {
        return TL_FAIL_MEMORY(error);
    }
    TL_STAGE(job, "Match from the roots down, by a sampled threshold where many siblings changed");
    tl_distance_match(distance);
    return tl_distance_end(distance, error);
}

const tl_engine tl_engine_xdiff_plus = {
    .version = TL_ENGINE_VERSION,
    .name = "xdiff+",
    .summary = "X-Diff+: X-Diff that takes the first match within a sampled threshold",
    .input = TL_TREE_DOCUMENT,
    .order = TL_UNORDERED,
    .options = options,
    .match = match,
};
