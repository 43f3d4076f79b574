/* The new lots of a group that are still free, and X-Diff+'s two ways of looking through them. With
 * pruning, the answers are the same, but lots whose lower bound is too far are never computed. */
#ifndef TREELAB_ENGINES_XDIFF_PLUS_CANDIDATES_H
#define TREELAB_ENGINES_XDIFF_PLUS_CANDIDATES_H

#include "engines/common/distance/distance.h"

#define ANY_DISTANCE (UINT32_MAX - 1)

typedef struct candidates {
    tl_distance *distance;
    const tl_group *group;
    bool prune;
    tl_group_bounds bounds;
    int64_t *tolls; /* such that a merit is twice the old size, less twice the distance */
    uint32_t first_free;
} candidates;

typedef struct found {
    uint32_t column; /* TL_NONE if nothing is near enough */
    uint32_t distance;
} found;

/* False when memory runs out. Close them either way. */
bool candidates_open(candidates *pool, tl_distance *distance, const tl_group *group, bool prune);
void candidates_close(candidates *pool);

/* The first in document order that is at most `reach` from an old lot. */
found candidates_first(candidates *pool, uint32_t row, uint32_t reach);
/* The nearest within `reach`; of several, the first. */
found candidates_nearest(candidates *pool, uint32_t row, uint32_t reach);

void candidates_take(candidates *pool, uint32_t column, uint32_t amount);

#endif
