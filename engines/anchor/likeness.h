/* How much two subtrees have in common, judged quickly: as bags of names and values. */
#ifndef TREELAB_ENGINES_ANCHOR_LIKENESS_H
#define TREELAB_ENGINES_ANCHOR_LIKENESS_H

#include "engines/anchor/state.h"

typedef struct anchor_likeness {
    /* Grows with what pairing them would save over a delete and an insert, and among equal savings
     * with how close their text is. 0 if they should not pair at all. */
    uint64_t score;
    bool alike; /* their content is reason enough to pair them, wherever they stand */
} anchor_likeness;

/* Spends from the budget. Once that is gone, it judges by names and sizes. */
anchor_likeness anchor_compare(anchor_state *state, tl_index x, tl_index y);

#endif
