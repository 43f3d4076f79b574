/* What `treelab explain` shows of distance.c and group.c. Call these only while there is a trace,
 * and for what will be linked. */
#ifndef TREELAB_ENGINES_COMMON_DISTANCE_TRACE_H
#define TREELAB_ENGINES_COMMON_DISTANCE_TRACE_H

#include "engines/common/distance/distance.h"
#include "engines/common/xdiff_tables/tables.h"

void tl_trace_filter(tl_distance *distance, const tl_index parents[2]);

/* An assignment: the bounds that it starts from, the answer to each question, and the result. */
void tl_trace_bounds(tl_distance *distance, const tl_group *group);
void tl_trace_pick(tl_distance *distance, const tl_group *group, uint32_t gain, bool exact);
void tl_trace_assignment(tl_distance *distance, const tl_group *group, size_t first_share);

tl_grid tl_trace_grid(const tl_group *group);

/* These write a cell, with its origin. */
void tl_trace_distance(tl_distance *distance, tl_cell cell, tl_index x, tl_index y, uint32_t value);
void tl_trace_bound_by_size(tl_distance *distance, tl_cell cell, tl_index x, tl_index y);
/* `gain` is what tl_distance_bound() gave, or TL_NONE for a catalog's bound. */
void tl_trace_bound_by_features(tl_distance *distance, tl_cell cell, tl_index x, tl_index y,
                                uint32_t gain);
/* The best bound that a search through `bounds` has. */
void tl_trace_best_bound(const tl_group_bounds *bounds, tl_cell cell, tl_index x, tl_index y);

#endif
