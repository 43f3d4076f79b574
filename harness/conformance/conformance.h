/* The suite that every engine must pass, built in or plugged in. */
#ifndef TREELAB_HARNESS_CONFORMANCE_CONFORMANCE_H
#define TREELAB_HARNESS_CONFORMANCE_CONFORMANCE_H

#include <treelab/diff.h>

/* An engine with its settings. */
typedef struct conformance_subject {
    const tl_engine *engine;
    const tl_settings *settings;
    bool must_be_cheapest; /* only for tiny pairs */
    unsigned *refusals;    /* counts the large pairs that it refuses; if NULL, it may refuse none */
    unsigned seconds_per_pair; /* unless 0, the process's alarm is set to this for each pair */
} conformance_subject;

typedef struct conformance_group {
    const char *name;
    tl_tree_kind input;
    unsigned traits; /* it is only for engines that claim these */
    /* On a failure `culprit` gets the two files, where they are short enough to show. */
    tl_status (*check)(const conformance_subject *subject, tl_sink *culprit, tl_error *error);
} conformance_group;

/* NULL past the last. */
const conformance_group *conformance_group_at(size_t index);

/* Holds the engine to every rule on one pair, both ways round and against itself. Frees the trees.
 */
tl_status conformance_check_pair(const conformance_subject *subject, tl_tree *first,
                                 tl_tree *second, tl_sink *culprit, tl_error *error);

/* The same for two files' texts. */
tl_status conformance_check_texts(const conformance_subject *subject, const char *first,
                                  const char *second, tl_sink *culprit, tl_error *error);

/* The cost of the cheapest script for the diff's trees in its engine's model, by brute force. */
tl_status conformance_least_cost(const tl_diff *diff, uint64_t *least, tl_error *error);
/* The `check` of the group for exact engines. */
tl_status conformance_check_optimum(const conformance_subject *subject, tl_sink *culprit,
                                    tl_error *error);

#endif
