/* One line of one column of the side-by-side page: a node in XML or DTD syntax, with its marks. */
#ifndef TREELAB_CORE_FORMATS_HTML_CELL_H
#define TREELAB_CORE_FORMATS_HTML_CELL_H

#include "core/formats/html/changed_words.h"

#include <treelab/script.h>

typedef enum cell_part { CELL_WHOLE, CELL_OPENING, CELL_CLOSING } cell_part;

typedef struct column {
    size_t side; /* 0 old, 1 new */
    const tl_tree *tree;
    const tl_tree *other;
    const tl_index *partners;
    uint8_t *marks;
    tl_changed_words words;

    /* The latest cell. */
    tl_index node;
    tl_sink spans; /* as diff.js reads them, each led by a comma */
    bool lone;     /* all of it is deleted or inserted */
    bool marked;   /* it shows a change */

    tl_sink pending; /* text that shares a style, before it becomes a span */
    const char *style;
} column;

/* False when memory runs out. Free the column either way. */
bool tl_column_start(column *own, const tl_script *script, size_t side);
void tl_column_free(column *own);

/* Whether a node reads well on one line, with all that is below it. */
bool tl_cell_fits(const tl_tree *tree, tl_index node);

/* Sets the column's latest cell. Running out of memory shows as a failure of `spans`. */
void tl_cell_make(column *own, tl_index node, cell_part part);

/* The latest cell's Tint, as diff.js names it. */
const char *tl_cell_tint(const column *own);

#endif
