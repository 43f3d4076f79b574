/* Where a corpus's pairs come from, as its pairs.csv says. */
#ifndef TREELAB_HARNESS_BENCH_SOURCES_H
#define TREELAB_HARNESS_BENCH_SOURCES_H

#include "harness/experiment/corpus.h"
#include "harness/results/table.h"

/* The columns of the results that it fills. They are no part of a row's key. */
enum { SOURCE_FILE, SOURCE_COMMIT, SOURCE_PATH, SOURCE_COLUMN_COUNT };

extern const char *const source_columns[SOURCE_COLUMN_COUNT];

/* Gives the cells of each pair in turn, from the pairs.csv in `folder` or in a folder on the way
 * down to the pair. A pair that none lists has no cells. Adds to the corpus's warnings. */
tl_status sources_read(pool *memory, const char *folder, corpus *found, record **cells,
                       tl_error *error);

#endif
