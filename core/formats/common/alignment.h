/* A script as a reader meets it: the tags and values of both documents side by side, in the new
 * one's order. What stays is equal on both sides, so nothing can change without a step that says
 * so.
 */
#ifndef TREELAB_CORE_FORMATS_COMMON_ALIGNMENT_H
#define TREELAB_CORE_FORMATS_COMMON_ALIGNMENT_H

#include "core/formats/common/compared.h"

typedef enum tl_part { TL_PART_WHOLE, TL_PART_START_TAG, TL_PART_END_TAG, TL_PART_VALUE } tl_part;

typedef enum tl_step_type {
    TL_STEP_SAME,    /* of a run of these, only the first and the last are listed */
    TL_STEP_EDITED,  /* two values, or two tags, that differ */
    TL_STEP_LONE,    /* on one side only */
    TL_STEP_LEAVES,  /* the old end of a move */
    TL_STEP_ARRIVES, /* the new end. The steps of what moved follow, */
    TL_STEP_ARRIVED  /* up to this one */
} tl_step_type;

typedef struct tl_step {
    tl_step_type type;
    tl_part part;
    tl_index nodes[2]; /* old and new; one is TL_NONE in a lone step */
} tl_step;

typedef TL_ARRAY(tl_step) tl_steps;

/* Whether to show as a move that a node left its place. If not, both its ends are lone. */
typedef bool tl_move_test(void *context, const tl_index nodes[2]);

/* Of a script between documents. A node that gains or loses a parent, but keeps its place among all
 * else, is no move. False when memory runs out. Free `steps->items` either way. */
bool tl_align(const tl_compared *compared, tl_move_test *shows_move, void *context,
              tl_steps *steps);

#endif
