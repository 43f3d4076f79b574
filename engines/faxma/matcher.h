/* The state of an alignment. */
#ifndef TREELAB_ENGINES_FAXMA_MATCHER_H
#define TREELAB_ENGINES_FAXMA_MATCHER_H

#include "engines/faxma/index.h"
#include "engines/faxma/match_list.h"

#include <treelab/engine.h>

typedef struct faxma_matcher {
    tl_job *job;
    faxma_sequence old_tokens;  /* s0 in the paper */
    faxma_sequence new_tokens;  /* s1 */
    faxma_match_list list;      /* u, as the last lap left it */
    faxma_match_list next_list; /* and as far as this lap has come */
    faxma_regions regions;      /* v */
    faxma_window window;
    bool indexed;
    faxma_index index;
} faxma_matcher;

#endif
