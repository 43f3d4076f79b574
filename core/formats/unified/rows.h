/* A document's text as rows to show. A row is a line, unless the line is minified markup: that is
 * broken between its tags. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_ROWS_H
#define TREELAB_CORE_FORMATS_UNIFIED_ROWS_H

#include "core/formats/common/source_map.h"

typedef struct tl_row {
    uint32_t start;
    uint32_t line;  /* from 1 */
    uint32_t depth; /* of a row that starts within its line; else 0 */
} tl_row;

typedef struct tl_rows {
    const char *text;
    TL_ARRAY(tl_row) rows; /* and then one more, which starts at the text's end */
    uint32_t latest;       /* the last that was found */
} tl_rows;

/* False when memory runs out. Free `rows->rows.items` either way. */
bool tl_rows_make(const tl_source_map *map, tl_rows *rows);

/* The row that holds a byte; past the end, the last. */
uint32_t tl_rows_find(tl_rows *rows, uint32_t offset);

/* Without its line feed. */
tl_span tl_rows_span(const tl_rows *rows, uint32_t row);

#endif
