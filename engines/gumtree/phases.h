/* GumTree's phases. Each is false when memory runs out. */
#ifndef TREELAB_ENGINES_GUMTREE_PHASES_H
#define TREELAB_ENGINES_GUMTREE_PHASES_H

#include <treelab/engine.h>
#include <treelab/toolkit/classes.h>

/* One tree, in the top-down phase. */
typedef struct gumtree_side {
    const tl_tree *tree;
    const uint32_t *classes; /* by node */
    uint32_t *heights;       /* by node */
    bool *ambiguous;         /* by node */
    uint32_t *copies;        /* by class: how many the whole tree has */
    tl_index *listed;        /* by class: one that has joined the list, or TL_NONE */
    tl_index *first;         /* the list: by height, a node, and from each node the next */
    tl_index *next;
    uint64_t steps;
} gumtree_side;

/* The paper's algorithm 1. */
bool gumtree_top_down(tl_job *job);

/* Its last part. The flags, by node, mark the subtrees that have more than one possible partner. */
bool gumtree_match_ambiguous(tl_job *job, const tl_classes *classes, const bool *old_ambiguous,
                             const bool *new_ambiguous);

/* Algorithm 2, with the recovery. */
bool gumtree_bottom_up(tl_job *job);

#endif
