/* Trees and diffs for tests. Each function ends the test if it fails. */
#ifndef TREELAB_TESTS_SUPPORT_PAIRS_H
#define TREELAB_TESTS_SUPPORT_PAIRS_H

#include "tests/support/check.h"

#include <gsl/gsl_rng.h>

tl_tree *tree_of(const char *xml);
tl_tree *tree_of_file(const char *path, bool keep_space);

/* The node at a path as treelab prints it. */
tl_index node_at(const tl_tree *tree, const char *path);

typedef struct test_diff {
    tl_tree *old_tree;
    tl_tree *new_tree;
    tl_settings *settings;
    tl_diff *diff;
} test_diff;

/* Takes over both trees. `engine` is a name and any options: "xdiff prune=off". Unless the engine
 * is lossy, the script is verified. */
test_diff diff_trees(const char *engine, tl_tree *old_tree, tl_tree *new_tree);
void test_diff_free(test_diff *result);

/* The verified cost between two documents given as text. */
uint64_t cost_between(const char *engine, const char *old_xml, const char *new_xml);

/* A document of about `nodes` nodes of every kind, from so few names and values that duplicates and
 * mixed content abound. */
tl_tree *random_tree(gsl_rng *rng, unsigned nodes);

#endif
