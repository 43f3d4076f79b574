/* GumTree, re-implemented from its description. It works as a reader of two versions might:
 *
 * 1. Top-down: find the tallest subtrees that did not change. These are the anchors.
 * 2. Bottom-up: match two nodes of one name if enough of their descendants are matched to each
 *    other. These are the containers.
 * 3. Recovery: in each new pair of containers, if little is left unmatched, let the tree edit
 *    distance match that.
 *
 * The paper's label is our kind and name, and its isomorphic subtrees are our equal ones. */
#include "engines/gumtree/explain.h"

static tl_status match(tl_job *job, tl_error *error)
{
    if (job->tracing) {
        gumtree_introduce(job);
    }
    return gumtree_top_down(job) && gumtree_bottom_up(job) ? TL_OK : TL_FAIL_MEMORY(error);
}

static const tl_option options[] = {
    {"height", TL_OPTION_INTEGER, "2", "minHeight: the least height of an anchor; a leaf has 1", 1,
     TL_MAX_DEPTH, NULL},
    {"dice", TL_OPTION_REAL, "0.5", "minDice: containers must have a greater dice", 0, 1, NULL},
    {"size", TL_OPTION_INTEGER, "100",
     "maxSize: recover only where fewer descendants are left; 0 for never", 0, 10000, NULL},
    {0},
};

const tl_engine tl_engine_gumtree = {
    .version = TL_ENGINE_VERSION,
    .name = "gumtree",
    .summary = "GumTree, a re-implementation: equal subtrees, their containers, then recovery",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .traits = TL_ENGINE_MOVES,
    .options = options,
    .match = match,
};
