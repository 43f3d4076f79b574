/* A diff as a page with the old file on the left and the new one on the right. */
#ifndef TREELAB_HARNESS_VIEW_SIDE_BY_SIDE_H
#define TREELAB_HARNESS_VIEW_SIDE_BY_SIDE_H

#include <treelab/diff.h>

tl_status side_by_side_write(const tl_diff *diff, tl_sink *sink, tl_error *error);

#endif
