/* From the nodes of a diff's tree, which a filter may have made, to the text of its file. */
#ifndef TREELAB_CORE_FORMATS_COMMON_SOURCE_MAP_H
#define TREELAB_CORE_FORMATS_COMMON_SOURCE_MAP_H

#include "core/words/words.h"
#include "core/xml/spans.h"

#include <treelab/diff.h>

typedef struct tl_source_map {
    const tl_tree *tree;  /* the diff's */
    const tl_tree *whole; /* the file's */
    tl_slice text;
    bool rewritten; /* the source was not kept, or not mirrored, and `text` is the tree written */

    tl_index *images;  /* by node of `whole`; both are NULL without a filter */
    tl_index *origins; /* by node of `tree` */
    tl_span *spans;    /* by node of `whole` */
    tl_sink written;

    /* The value last asked about, and where its spelling differs from it. */
    tl_index spelled;
    tl_span spelling;
    tl_word_changes differences;
    bool out_of_memory;
} tl_source_map;

/* Of the old document (side 0) or the new. False when memory runs out. Free the map either way. */
bool tl_source_map_make(const tl_diff *diff, size_t side, tl_source_map *map);
void tl_source_map_free(tl_source_map *map);

/* A node that only the filter made has the span of its parent's name. */
tl_span tl_source_map_node(tl_source_map *map, tl_index node);
/* What spells bytes `part` of a node's value. */
tl_span tl_source_map_value(tl_source_map *map, tl_index node, tl_span part);

#endif
