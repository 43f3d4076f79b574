/* A diff's values as they were compared. Where space or case is ignored, those are normal forms,
 * and what differs between them has to be found again in the documents' own values. */
#ifndef TREELAB_CORE_FORMATS_COMMON_COMPARED_H
#define TREELAB_CORE_FORMATS_COMMON_COMPARED_H

#include "core/words/words.h"
#include "core/xml/spans.h"

#include <treelab/diff.h>

typedef struct tl_compared {
    const tl_diff *diff;
    const tl_tree *trees[2]; /* node for node as the diff's */
    struct tl_own_value {
        tl_index *shown; /* by node, its index before it was normalized; NULL if none was */
        tl_index node;   /* the last asked about */
        tl_indices offsets;
    } own[2];
    tl_sink normal;
} tl_compared;

/* False when memory runs out. */
bool tl_compared_start(const tl_diff *diff, tl_compared *compared);
/* Due whatever the result of starting. False if memory ran out since. */
bool tl_compared_end(tl_compared *compared);

/* From bytes of a compared value to those of the node's own. */
tl_span tl_compared_own_bytes(tl_compared *compared, size_t side, tl_index node, tl_span bytes);

/* tl_words_compare for two nodes, in bytes of their own values. */
bool tl_compared_words(tl_compared *compared, const tl_index nodes[2], tl_word_changes *changes);

#endif
