/* Whether paired differences lean one way, and by how much. docs/statistics.md gives the method. */
#ifndef TREELAB_HARNESS_RESULTS_SIGNIFICANCE_H
#define TREELAB_HARNESS_RESULTS_SIGNIFICANCE_H

#include "harness/results/statistics.h"

#include <stdbool.h>

#define SIGNIFICANCE_LEVEL 0.05

/* With fewer differences, not even unanimity reaches that level. */
enum { FEWEST_FOR_INFERENCE = 6 };

enum { MOST_FOR_EXACT_TEST = 50 };

typedef struct signed_ranks {
    size_t count;    /* of the differences that are not zero */
    double positive; /* the sums of their ranks */
    double negative;
    double p; /* two-sided */
    bool exact;
} signed_ranks;

/* Wilcoxon's test. Zeros are dropped, and ties share their mean rank. */
signed_ranks signed_rank_test(const double *differences, size_t count);

/* Holm's correction, in place. A missing value is no member of the family, and stays missing. */
void holm_adjust(double *p, size_t count);

/* The mean, with a bootstrap interval that is the same on every call. */
estimate bootstrap_mean(const double *values, size_t count);

#endif
