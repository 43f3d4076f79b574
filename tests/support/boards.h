/* The tables that an engine draws, as a page would hold them. */
#ifndef TREELAB_TESTS_SUPPORT_BOARDS_H
#define TREELAB_TESTS_SUPPORT_BOARDS_H

#include "tests/support/pairs.h"

#include <treelab/lesson.h>

enum { DRAWN_SIZE = 16 };

typedef struct drawn_cell {
    char text[40];     /* empty if it was never written */
    tl_index nodes[2]; /* its own, or else its headings' */
    bool chosen;
    bool explained;
} drawn_cell;

typedef struct drawn_table {
    char title[128];
    char holder[40]; /* the text of the cell whose origin it is, if any */
    drawn_cell cells[DRAWN_SIZE][DRAWN_SIZE];
} drawn_table;

typedef void table_check(const test_diff *result, const drawn_table *table, void *context);

/* Runs a diff again with somebody watching, and requires the same matching and counts. Calls
 * `check` for each table in its last state, and, unless `changing` is NULL, that too before a cell
 * is written over. */
void check_drawn_tables(const test_diff *result, table_check *check, table_check *changing,
                        void *context);

#endif
