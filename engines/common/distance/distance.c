/* The recursion over pairs of subtrees. A gain calls on its children's gains through `match_group`,
 * so the stack is as deep as the trees, which TL_MAX_DEPTH bounds. */
#include "engines/common/distance/state.h"

enum {
    /* Pairs with fewer nodes are cheaper to compare again than to remember, or to bound. */
    LARGE_PAIR = 32,
    SMALL_PAIR = 16,
    /* A subtree this many times larger than the other is mostly never looked at. */
    LOPSIDED = 16,
    ALWAYS_REMEMBERED = 1 << 16,
    TICKS_PER_REPORT = 1 << 10
};

static void assign_optimally(tl_distance *distance, const tl_group *group, const void *context)
{
    (void)context;
    tl_group_assign(distance, group);
}

tl_distance *tl_distance_new(tl_job *job, const tl_distance_options *options)
{
    tl_distance *distance = malloc(sizeof *distance);
    if (!distance) {
        return NULL;
    }
    *distance = (tl_distance){.job = job,
                              .options = *options,
                              .trees = {job->old_tree, job->new_tree},
                              .level = &distance->top,
                              .work_limit = UINT64_MAX};
    distance->options.match_group = options->match_group ? options->match_group : assign_optimally;
    for (int side = TL_OLD; side <= TL_NEW; side++) {
        const tl_tree *tree = distance->trees[side];
        distance->sides[side] = (tl_described){tree, tree->hashes[options->order], NULL};
    }
    return distance;
}

tl_status tl_distance_end(tl_distance *distance, tl_error *error)
{
    const bool starved = distance->starved;
    tl_job_count(distance->job, "pairs", distance->pairs);
    for (tl_level *level = &distance->top, *below = NULL; level; level = below) {
        below = level->below;
        tl_family_free(&level->family);
        free(level->shares.items);
        tl_assignment_free(level->solver);
        if (level != &distance->top) {
            free(level);
        }
    }
    free(distance->sides[TL_OLD].features);
    free(distance->sides[TL_NEW].features);
    free(distance->counts.items);
    tl_map_free(&distance->gains);
    tl_map_free(&distance->bounds);
    free(distance);
    return starved ? TL_FAIL_MEMORY(error) : TL_OK;
}

void tl_distance_set_budget(tl_distance *distance, uint64_t work)
{
    distance->work = 0;
    distance->work_limit = work;
}

bool tl_distance_check(tl_distance *distance, bool fed)
{
    distance->starved = distance->starved || !fed;
    return !distance->starved;
}

void tl_distance_tick(tl_distance *distance)
{
    if (++distance->ticks % TICKS_PER_REPORT == 0) {
        tl_job_progress(distance->job, "comparisons of subtrees", distance->ticks, 0);
    }
}

tl_job *tl_distance_job(const tl_distance *distance)
{
    return distance->job;
}

/* Leaves that differ are all one update apart, so any pairing of them is optimal. */
static uint32_t gain_of_updates(const tl_group *group)
{
    uint32_t leaves[2] = {0, 0};
    for (int side = TL_OLD; side <= TL_NEW; side++) {
        for (uint32_t at = 0; at < group->lots[side].count; at++) {
            leaves[side] += group->lots[side].items[at].count;
        }
    }
    return leaves[leaves[TL_OLD] < leaves[TL_NEW] ? TL_OLD : TL_NEW];
}

/* Adds the group's pairs to its shares, by class, and returns their gain. */
static uint32_t match_branches(tl_distance *distance, const tl_group *group)
{
    const size_t first = group->shares->count;
    distance->options.match_group(distance, group, distance->options.context);
    uint32_t gain = 0;
    for (size_t at = first; at < group->shares->count; at++) {
        tl_share *share = &group->shares->items[at];
        gain += share->amount * share->gain;
        share->row = group->lots[TL_OLD].items[share->row].origin;
        share->column = group->lots[TL_NEW].items[share->column].origin;
    }
    return gain;
}

static void set_equal_children_aside(tl_distance *distance, const tl_index parents[2])
{
    tl_family *family = &distance->level->family;
    tl_family_find_neighbours(family);
    const bool fed = tl_family_link_equal(family, distance->options.order, distance->job->matching);
    if (tl_distance_check(distance, fed) && distance->job->tracing) {
        tl_trace_hashes(distance, parents);
    }
}

/* Leaves the children in the current level's family, and the branches' pairs in its shares. */
static uint32_t match_children(tl_distance *distance, const tl_index parents[2], bool final)
{
    tl_level *level = distance->level;
    tl_family *family = &level->family;
    if (!tl_distance_check(distance, tl_family_gather(family, distance->trees, parents,
                                                      distance->options.order))) {
        return 0;
    }
    distance->work += family->children[TL_OLD].count + family->children[TL_NEW].count + 1;
    distance->pairs++;
    tl_distance_tick(distance);
    if (final) {
        set_equal_children_aside(distance, parents);
    }
    uint32_t gain = family->equal_gain;
    level->shares.count = 0;
    for (tl_group group = {.shares = &level->shares, .final = final};
         !distance->starved && tl_family_next_group(family, group.lots);) {
        gain += tl_lot_is_leaf(group.lots[TL_OLD].items) ? gain_of_updates(&group)
                                                         : match_branches(distance, &group);
    }
    return gain;
}

/* The maps are emptied when they outgrow the trees; that costs time, never the optimum. */
static void remember(tl_distance *distance, tl_map *map, uint64_t pair, uint32_t value)
{
    if (map->count > ALWAYS_REMEMBERED + distance->trees[TL_OLD]->count) {
        tl_map_free(map);
    }
    tl_distance_check(distance, tl_map_slot(map, pair, value) != NULL);
}

static bool is_large(const tl_distance *distance, tl_index x, tl_index y)
{
    return distance->trees[TL_OLD]->nodes[x].size + distance->trees[TL_NEW]->nodes[y].size >=
           LARGE_PAIR;
}

uint32_t tl_distance_gain(tl_distance *distance, tl_index x, tl_index y)
{
    const bool large = is_large(distance, x, y);
    uint32_t gain = large ? tl_map_get(&distance->gains, tl_map_key(x, y)) : TL_NONE;
    if (gain != TL_NONE) {
        return gain;
    }
    tl_level *level = distance->level;
    if (!level->below) {
        level->below = calloc(1, sizeof *level->below);
    }
    if (!tl_distance_check(distance, level->below != NULL) || !tl_distance_can_work(distance)) {
        return 2;
    }
    distance->level = level->below;
    gain = 2 + match_children(distance, (const tl_index[]){x, y}, false);
    distance->level = level;
    if (large && tl_distance_can_work(distance)) {
        remember(distance, &distance->gains, tl_map_key(x, y), gain);
    }
    return gain;
}

uint32_t tl_distance_bound(tl_distance *distance, tl_index x, tl_index y)
{
    const uint32_t x_size = distance->trees[TL_OLD]->nodes[x].size;
    const uint32_t y_size = distance->trees[TL_NEW]->nodes[y].size;
    if (x_size + y_size < SMALL_PAIR || x_size / LOPSIDED > y_size || y_size / LOPSIDED > x_size) {
        return TL_NONE;
    }
    const bool large = is_large(distance, x, y);
    uint32_t bound = large ? tl_map_get(&distance->bounds, tl_map_key(x, y)) : TL_NONE;
    if (bound == TL_NONE) {
        distance->work += x_size + y_size;
        bound = tl_bound_by_features(&distance->sides[TL_OLD], x, &distance->sides[TL_NEW], y,
                                     &distance->counts);
        if (tl_distance_check(distance, bound != TL_NONE) && large) {
            remember(distance, &distance->bounds, tl_map_key(x, y), bound);
        }
    }
    return bound;
}

uint32_t tl_distance_gain_if(tl_distance *distance, tl_index x, tl_index y, uint32_t needed)
{
    if (distance->options.prune) {
        uint32_t bound = tl_bound_by_size(distance->trees[TL_OLD]->nodes[x].size,
                                          distance->trees[TL_NEW]->nodes[y].size);
        bound = bound < needed ? bound : tl_distance_bound(distance, x, y);
        if (bound < needed) {
            return bound;
        }
    }
    return tl_distance_gain(distance, x, y);
}

static void link_children(tl_distance *distance, const tl_index parents[2])
{
    match_children(distance, parents, true);
    distance->starved =
        distance->starved || !tl_family_link(&distance->top.family, &distance->top.shares,
                                             distance->options.order, distance->job->matching);
    if (distance->job->tracing && !distance->starved) {
        tl_trace_links(distance, parents);
    }
}

void tl_distance_match(tl_distance *distance)
{
    const tl_tree *old_tree = distance->trees[TL_OLD];
    for (tl_index x = 0; !distance->starved && x < old_tree->count;) {
        const tl_index y = distance->job->matching->new_of[x];
        /* Equal subtrees were linked whole, except for the roots, which came linked. */
        if (y == TL_NONE || old_tree->nodes[x].size == 1 ||
            (x > 0 &&
             tl_hash_equal(distance->sides[TL_OLD].hashes[x], distance->sides[TL_NEW].hashes[y]))) {
            x = tl_tree_end(old_tree, x);
        } else {
            link_children(distance, (const tl_index[]){x++, y});
        }
    }
}
