/* The children of an old and a new element as XPath sees them, indentation included, and which of
 * them stay in place. XML Patch has no move, so all others are removed and added. */
#ifndef TREELAB_CORE_FORMATS_XMLPATCH_ALIGNMENT_H
#define TREELAB_CORE_FORMATS_XMLPATCH_ALIGNMENT_H

#include <treelab/matching.h>
#include <treelab/toolkit/array.h>

/* A child that is not text, with the text before it. A last item stands for the end tag. */
typedef struct tl_item {
    tl_index node;          /* TL_NONE in the last item */
    uint32_t partner;       /* of a new item: the old one that stays as it, or TL_NONE */
    const char *text;       /* "" if there is none */
    const char *spelling;   /* of the text; "" if it is simply escaped */
    bool indentation;       /* the text is no node of the tree */
    uint32_t text_position; /* these count from 1, as selectors do */
    uint32_t kind_position;
    uint32_t name_position; /* of an element */
} tl_item;

typedef TL_ARRAY(tl_item) tl_items;

/* Starts zeroed, and may be filled again and again. */
typedef struct tl_alignment {
    tl_items old_items;
    tl_items new_items;
    bool has_references;
    bool has_matches; /* the engine kept some child under this parent */
} tl_alignment;

/* False when memory runs out. `name_counts` is zeroed room for each name, and is left so. */
bool tl_alignment_fill(tl_alignment *alignment, const tl_matching *matching, tl_index x, tl_index y,
                       uint32_t *name_counts);
/* Whether the new element holds markup and no words, so that line breaks in it are indentation. */
bool tl_alignment_is_all_markup(const tl_alignment *alignment);
void tl_alignment_free(tl_alignment *alignment);

#endif
