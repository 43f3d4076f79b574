/* The script builder, the delta and patch, driven by matchings that no sane engine would give. */
#include "tests/support/pairs.h"

#include <string.h>

static gsl_rng *rng;

static tl_status match_at_random(tl_job *job, tl_error *error)
{
    (void)error;
    const unsigned long eagerness = gsl_rng_uniform_int(rng, 12);
    for (tl_index x = 1; x < job->old_tree->count; x++) {
        for (unsigned long attempt = 0; attempt < eagerness; attempt++) {
            const tl_index y = (tl_index)gsl_rng_uniform_int(rng, job->new_tree->count);
            if (job->matching->old_of[y] == TL_NONE &&
                (attempt == 0 || tl_matching_compatible(job->matching, x, y))) {
                tl_matching_link(job->matching, x, y);
                break;
            }
        }
    }
    return TL_OK;
}

static void patch_into(const tl_sink *document, const tl_sink *delta, bool reverse, tl_sink *result)
{
    tl_error error;
    REQUIRE_OK(tl_patch(&(tl_bytes){document->data, document->length, "document"},
                        &(tl_bytes){delta->data, delta->length, "delta"},
                        &(tl_patch_options){.reverse = reverse}, result, &error),
               error);
}

static void check_is(tl_sink *written, tl_tree *expected, tl_order order)
{
    tl_tree *tree = tree_of(tl_sink_text(written));
    bool equal = false;
    REQUIRE(tl_tree_equal(tree, expected, order, &equal, NULL) == TL_OK && equal);
    tl_tree_free(tree);
}

static void any_matching_patches_there_and_back(void)
{
    rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned round = 0; round < 4000; round++) {
        const tl_engine engine = {.version = TL_ENGINE_VERSION,
                                  .name = "random",
                                  .order = round % 2,
                                  .match = match_at_random};
        test_diff run = {.old_tree = random_tree(rng, 1 + round % 37),
                         .new_tree = random_tree(rng, 1 + round % 31)};
        tl_sink texts[4] = {0};
        tl_error error;
        REQUIRE_OK(tl_diff_run(run.old_tree, run.new_tree, &(tl_diff_options){.engine = &engine},
                               &run.diff, &error),
                   error);
        REQUIRE_OK(tl_diff_verify(run.diff, &error), error);
        REQUIRE_OK(tl_diff_write_json(run.diff, &texts[0], &error), error);
        REQUIRE_OK(tl_tree_write(run.old_tree, &texts[1], &error), error);
        patch_into(&texts[1], &texts[0], false, &texts[2]);
        check_is(&texts[2], run.new_tree, engine.order);
        patch_into(&texts[2], &texts[0], true, &texts[3]);
        check_is(&texts[3], run.old_tree, engine.order);
        for (size_t at = 0; at < 4; at++) {
            tl_sink_free(&texts[at]);
        }
        test_diff_free(&run);
    }
    gsl_rng_free(rng);
}

/* `links` is "OLD=NEW OLD=NEW", by path. The script reads "op:cost op:cost ". */
static void check_script(const char *old_xml, const char *new_xml, const char *links,
                         tl_order order, const char *expected)
{
    tl_tree *old_tree = tree_of(old_xml);
    tl_tree *new_tree = tree_of(new_xml);
    tl_error error;
    REQUIRE_OK(tl_tree_share_names(old_tree, new_tree, &error), error);
    tl_matching *matching = tl_matching_new(old_tree, new_tree);
    char words[256];
    char *rest = words;
    snprintf(words, sizeof words, "%s", links);
    while (rest) {
        const tl_index x = node_at(old_tree, strsep(&rest, "="));
        tl_matching_link(matching, x, node_at(new_tree, strsep(&rest, " ")));
    }
    tl_script *script = NULL;
    REQUIRE_OK(tl_script_build(matching, order, &script, &error), error);
    tl_sink summary = {0};
    for (size_t at = 0; at < script->count; at++) {
        tl_sink_printf(&summary, "%s:%u ", tl_op_name(script->ops[at].type), script->ops[at].cost);
    }
    CHECK_TEXT(tl_sink_text(&summary), expected);
    tl_sink_free(&summary);
    tl_script_free(script);
    tl_matching_free(matching);
    tl_tree_free(old_tree);
    tl_tree_free(new_tree);
}

static void prices_each_operation(void)
{
    check_script("<r><a k='1'>x</a></r>", "<r><b/></r>", "/r=/r", TL_ORDERED, "delete:3 insert:1 ");
    check_script("<r>x</r>", "<s>y</s>", "/r=/s /r/text()=/s/text()", TL_ORDERED,
                 "rename:1 update:1 ");
    check_script("<r><a/></r>", "<r><w k='1'><a/></w></r>", "/r=/r /r/a=/r/w/a", TL_ORDERED,
                 "insert:2 move:1 ");
    check_script("<r><w><a/></w></r>", "<r><a/></r>", "/r=/r /r/w/a=/r/a", TL_UNORDERED,
                 "delete:1 move:1 ");
}

static void restores_order_with_the_fewest_moves(void)
{
    const char *links = "/r=/r /r/a=/r/a /r/b=/r/b /r/c=/r/c /r/d=/r/d";
    check_script("<r><a/><b/><c/><d/></r>", "<r><d/><a/><b/><c/></r>", links, TL_ORDERED,
                 "move:1 ");
    check_script("<r><a/><b/><c/><d/></r>", "<r><b/><a/><d/><c/></r>", links, TL_ORDERED,
                 "move:1 move:1 ");
    check_script("<r><a/><b/><c/><d/></r>", "<r><d/><c/><b/><a/></r>", links, TL_UNORDERED, "");
}

static void replaces_a_pair_of_unlike_nodes(void)
{
    check_script("<r k='1'/>", "<r m='1'/>", "/r=/r /r/@k=/r/@m", TL_ORDERED, "delete:1 insert:1 ");
    check_script("<r>x</r>", "<r><!--x--></r>", "/r=/r /r/text()=/r/comment()", TL_ORDERED,
                 "delete:1 insert:1 ");
}

static void refuses_what_is_not_one_to_one(void)
{
    tl_tree *tree = tree_of("<r><a/><a/></r>");
    tl_matching *matching = tl_matching_new(tree, tree);
    tl_matching_link(matching, 2, 2);
    CHECK_EQUAL(tl_matching_check(matching, NULL), TL_OK);
    tl_matching_link(matching, 3, 2);
    CHECK_EQUAL(tl_matching_check(matching, NULL), TL_BAD_MATCHING);
    matching->new_of[2] = 99;
    CHECK_EQUAL(tl_matching_check(matching, NULL), TL_BAD_MATCHING);
    tl_matching_free(matching);
    tl_tree_free(tree);
}

TEST_MAIN(TEST(any_matching_patches_there_and_back), TEST(prices_each_operation),
          TEST(restores_order_with_the_fewest_moves), TEST(replaces_a_pair_of_unlike_nodes),
          TEST(refuses_what_is_not_one_to_one))
