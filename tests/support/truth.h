/* Generated pairs for tests. Each function ends the test if it fails. */
#ifndef TREELAB_TESTS_SUPPORT_TRUTH_H
#define TREELAB_TESTS_SUPPORT_TRUTH_H

#include "generators/generator.h"
#include "tests/support/check.h"

/* `recipe` is a generator's name and any options, "actors kb=10". `file` may be NULL. */
tl_status try_recipe(const char *recipe, const char *file, tl_generated *pair, tl_error *error);
tl_generated pair_of_recipe(const char *recipe);

typedef struct edits_made {
    size_t counts[TL_OP_TYPE_COUNT];
    uint32_t dearest[TL_OP_TYPE_COUNT];
    uint64_t cost;
} edits_made;

/* Requires that both trees read back as the same nodes, and that the truth's script verifies. */
edits_made verify_truth(const tl_generated *pair);

#endif
