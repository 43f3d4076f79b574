/* Seeded lists of records, and costs, for the tests of X-Diff and X-Diff+. */
#ifndef TREELAB_TESTS_SUPPORT_RECORDS_H
#define TREELAB_TESTS_SUPPORT_RECORDS_H

#include "tests/support/pairs.h"

/* Records have a few groups of a few fields, so that values can agree in the wrong place. */
typedef struct style {
    uint32_t records;
    uint32_t groups; /* at most, in a record */
    uint32_t rare;   /* how many values the rare fields draw from */
    uint32_t change; /* percent of the draws that differ between the versions */
} style;

typedef struct dice {
    gsl_rng *shared; /* both versions draw the same numbers from it */
    gsl_rng *own;
    uint32_t change;
} dice;

dice new_dice(uint32_t seed, uint32_t version, uint32_t change);
uint32_t roll(const dice *source, uint32_t limit);
/* Closes <all>, and frees both. */
tl_tree *finish_records(const dice *source, tl_sink *xml);

tl_tree *records(const style *how, uint32_t seed, uint32_t version);
test_diff diff_records(const char *engine, const style *how, uint32_t seed);

/* These two free the result. */
uint64_t cost_of(test_diff result);
double pairs_of(test_diff result);
uint64_t cost_of_dataset(const char *engine, const char *folder, const char *name);

/* X-Diff's distance between two small subtrees of one signature, by trying every matching. */
uint32_t brute_force_distance(const tl_tree *old_tree, tl_index x, const tl_tree *new_tree,
                              tl_index y);

#endif
