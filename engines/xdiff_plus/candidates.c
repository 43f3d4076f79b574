#include "engines/xdiff_plus/candidates.h"

/* A toll that no gain makes up for. */
#define TAKEN (INT64_C(1) << 40)

typedef struct lookout {
    tl_query query; /* first, so that a query is its lookout */
    const candidates *pool;
    bool wants_nearest;
    uint32_t reach;
    found best;
} lookout;

bool candidates_open(candidates *pool, tl_distance *distance, const tl_group *group, bool prune)
{
    const tl_lots columns = group->lots[TL_NEW];
    *pool = (candidates){.distance = distance,
                         .group = group,
                         .prune = prune,
                         .tolls = tl_zero_array(columns.count, sizeof *pool->tolls)};
    for (uint32_t at = 0; pool->tolls && at < columns.count; at++) {
        pool->tolls[at] = 2 * (int64_t)columns.items[at].size;
    }
    if (prune) {
        pool->bounds = tl_group_bounds_open(distance, group, TL_OLD);
    }
    return tl_distance_check(distance, pool->tolls != NULL);
}

void candidates_close(candidates *pool)
{
    if (pool->prune) {
        tl_group_bounds_close(&pool->bounds);
    }
    free(pool->tolls);
}

void candidates_take(candidates *pool, uint32_t column, uint32_t amount)
{
    const tl_lots columns = pool->group->lots[TL_NEW];
    columns.items[column].count -= amount;
    pool->tolls[column] = columns.items[column].count > 0 ? pool->tolls[column] : TAKEN;
    while (pool->first_free < columns.count && columns.items[pool->first_free].count == 0) {
        pool->first_free++;
    }
}

/* The greatest distance at which a column would replace the best so far; 0 if none would do, since
 * the subtrees of a group all differ. */
static uint32_t reach_for(const lookout *look, uint32_t column)
{
    if (look->best.column == TL_NONE) {
        return look->reach;
    }
    if (look->wants_nearest) {
        return look->best.distance - (column > look->best.column);
    }
    return column < look->best.column ? look->reach : 0;
}

/* Asks only for columns that could still replace the best. */
static void set_floor(lookout *look)
{
    const candidates *pool = look->pool;
    const uint32_t first_rival = pool->first_free + (look->best.column == pool->first_free);
    const int64_t size = pool->group->lots[TL_OLD].items[look->query.row].size;
    look->query.floor = 2 * (size - reach_for(look, first_rival));
}

static void consider(tl_query *query, uint32_t column, uint32_t bound)
{
    lookout *look = (lookout *)query;
    const candidates *pool = look->pool;
    const tl_lot *x = &pool->group->lots[TL_OLD].items[query->row];
    const tl_lot *y = &pool->group->lots[TL_NEW].items[column];
    const uint32_t reach = reach_for(look, column);
    if (reach == 0 || (pool->prune && tl_lots_distance(x, y, bound) > reach)) {
        return;
    }
    const uint32_t needed = x->size + y->size > reach ? x->size + y->size - reach : 0;
    /* A catalog's bound is already as good as any. */
    const uint32_t gain = pool->prune && !pool->bounds.catalog
                              ? tl_distance_gain_if(pool->distance, x->node, y->node, needed)
                              : tl_distance_gain(pool->distance, x->node, y->node);
    if (gain >= needed) {
        look->best = (found){column, tl_lots_distance(x, y, gain)};
        query->end = look->wants_nearest ? TL_NONE : column;
        set_floor(look);
    }
}

static found look_through(candidates *pool, uint32_t row, uint32_t reach, bool wants_nearest)
{
    const tl_lots columns = pool->group->lots[TL_NEW];
    lookout look = {{row, pool->first_free, TL_NONE, pool->tolls, 0, TL_NO_MERIT, consider},
                    pool,
                    wants_nearest,
                    reach,
                    {TL_NONE, 0}};
    set_floor(&look);
    if (pool->prune && pool->first_free < columns.count) {
        tl_group_bounds_propose(&pool->bounds, &look.query);
        return look.best;
    }
    for (uint32_t column = pool->first_free; column < columns.count && reach_for(&look, column) > 0;
         column++) {
        if (columns.items[column].count > 0) {
            consider(&look.query, column, 0);
        }
    }
    return look.best;
}

found candidates_first(candidates *pool, uint32_t row, uint32_t reach)
{
    return look_through(pool, row, reach, false);
}

found candidates_nearest(candidates *pool, uint32_t row, uint32_t reach)
{
    /* Looking close by first keeps far subtrees, the dearest to compare, from being computed. */
    for (uint64_t close = 2; pool->prune && close < reach; close *= 2) {
        const found nearest = look_through(pool, row, (uint32_t)close, true);
        if (nearest.column != TL_NONE) {
            return nearest;
        }
    }
    return look_through(pool, row, reach, true);
}
