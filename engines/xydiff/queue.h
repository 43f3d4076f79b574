/* XyDiff's queue of new subtrees: the heaviest first, and equal weights in document order. */
#ifndef TREELAB_ENGINES_XYDIFF_QUEUE_H
#define TREELAB_ENGINES_XYDIFF_QUEUE_H

#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

typedef struct xydiff_entry {
    float weight;
    tl_index node;
} xydiff_entry;

/* A binary heap. */
typedef struct xydiff_queue {
    xydiff_entry *items;
    size_t count;
    size_t capacity;
    uint64_t steps; /* entries put in, taken out, or shifted by a level */
} xydiff_queue;

/* False when memory runs out. */
bool xydiff_queue_push(xydiff_queue *queue, xydiff_entry entry);
/* The queue must not be empty. */
tl_index xydiff_queue_pop(xydiff_queue *queue);

#endif
