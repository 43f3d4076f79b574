/* Each engine against each other one, on the pairs that both solved. The file, not the pair, is the
 * unit of the ratio, its interval and the test. */
#ifndef TREELAB_HARNESS_REPORT_COMPARISONS_H
#define TREELAB_HARNESS_REPORT_COMPARISONS_H

#include "harness/report/contest.h"
#include "harness/results/significance.h"

#define COMPARISONS_FILE "comparisons.csv"
#define COMPARISONS_FORMAT "1"

typedef struct head_to_head {
    const entrant *engine;
    const entrant *against;
    size_t pairs;
    size_t files;
    size_t wins; /* pairs on which `engine` has the lower value */
    size_t ties;
    size_t losses;
    size_t zeros; /* pairs on which just one of them has 0 */
    size_t only_engine;
    size_t only_against;
    estimate ratio;
    double ratio_by_pair;
    signed_ranks test;
    double p_holm;
    const entrant *better; /* NULL unless the test tells them apart, and the ratio agrees */
} head_to_head;

typedef TL_ARRAY(head_to_head) head_to_heads;

/* Of the engines that have this measure, in the order in which they ran. */
head_to_heads comparisons_make(const contest *state, size_t measure);

/* For readers: rounded, with a row for each. */
table comparisons_table(pool *memory, const head_to_heads *all);

/* The columns of comparisons.csv, and more rows for it. */
table comparisons_new_rows(pool *memory);
void comparisons_add_rows(table *rows, const char *kind, size_t measure, const head_to_heads *all);

#endif
