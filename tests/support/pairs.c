#include "tests/support/pairs.h"

#include "generators/common/random_document.h"

#include <stdlib.h>
#include <string.h>

tl_tree *tree_of(const char *xml)
{
    tl_tree *tree = NULL;
    tl_error error;
    REQUIRE_OK(tl_tree_parse(xml, strlen(xml), "test", NULL, &tree, &error), error);
    return tree;
}

tl_tree *tree_of_file(const char *path, bool keep_space)
{
    tl_tree *tree = NULL;
    tl_error error;
    REQUIRE_OK(tl_tree_read(path, &(tl_read_options){.keep_space = keep_space}, &tree, &error),
               error);
    return tree;
}

tl_index node_at(const tl_tree *tree, const char *path)
{
    tl_paths *paths = tl_paths_new(tree);
    tl_index node = 0;
    while (node < tree->count && strcmp(tl_paths_get(paths, node), path) != 0) {
        node++;
    }
    tl_paths_free(paths);
    if (node == tree->count) {
        check_stop(__FILE__, __LINE__, "no node at %s", path);
    }
    return node;
}

test_diff diff_trees(const char *engine, tl_tree *old_tree, tl_tree *new_tree)
{
    test_diff result = {.old_tree = old_tree, .new_tree = new_tree};
    tl_diff_options options = {0};
    tl_error error;
    char words[256];
    char *rest = NULL;
    snprintf(words, sizeof words, "%s", engine);
    REQUIRE_OK(tl_engine_find(strtok_r(words, " ", &rest), &options.engine, &error), error);
    options.settings = result.settings =
        tl_settings_new(options.engine->name, options.engine->options);
    for (const char *word = NULL; (word = strtok_r(NULL, " ", &rest));) {
        REQUIRE_OK(tl_settings_assign(result.settings, word, &error), error);
    }
    REQUIRE_OK(tl_diff_run(old_tree, new_tree, &options, &result.diff, &error), error);
    if (!(options.engine->traits & TL_ENGINE_LOSSY)) {
        REQUIRE_OK(tl_diff_verify(result.diff, &error), error);
    }
    return result;
}

void test_diff_free(test_diff *result)
{
    tl_diff_free(result->diff);
    tl_settings_free(result->settings);
    tl_tree_free(result->old_tree);
    tl_tree_free(result->new_tree);
}

uint64_t cost_between(const char *engine, const char *old_xml, const char *new_xml)
{
    test_diff result = diff_trees(engine, tree_of(old_xml), tree_of(new_xml));
    const uint64_t cost = result.diff->script->cost;
    test_diff_free(&result);
    return cost;
}

tl_tree *random_tree(gsl_rng *rng, unsigned nodes)
{
    tl_tree *tree = NULL;
    tl_error error;
    REQUIRE_OK(tl_random_document(rng, nodes, &tree, &error), error);
    return tree;
}
