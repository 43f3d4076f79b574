/* Where white space counts. No schema is read, so an element's edge is taken for that of a block
 * unless a word or an inline sibling touches it. docs/filters.md has the rules. */
#ifndef TREELAB_CORE_FILTER_SPACING_H
#define TREELAB_CORE_FILTER_SPACING_H

#include <treelab/tree.h>

/* Of a text, a comment, or an element's content. Zero: all of it counts. */
enum tl_spacing {
    TL_COLLAPSES = 1,   /* a run is one space */
    TL_TRIMS_START = 2, /* and there, none */
    TL_TRIMS_END = 4,
    TL_WORDLESS = 8,     /* beside a child of this element, a line break would be indentation */
    TL_DROPS_BLANKS = 16 /* and it has such a child, so no blank in it counts */
};

/* By node. An array to free; NULL when memory runs out. */
uint8_t *tl_spacing_of(const tl_tree *tree, tl_order order);

#endif
