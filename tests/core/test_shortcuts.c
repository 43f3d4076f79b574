/* The core's shortcuts for large trees, each against the long way round. */
#include "core/tree/draft.h"
#include "core/tree/hash.h"
#include "core/util/bytes.h"
#include "tests/support/pairs.h"

#include <treelab/toolkit/classes.h>

/* Records of several sizes with many twins, two wide families deep. Every `period`th differs. */
static tl_tree *large_tree(unsigned records, unsigned period)
{
    tl_sink text = {0};
    tl_sink_puts(&text, "<r z='1' a='2'>\n <list>");
    for (unsigned at = 0; at < records; at++) {
        tl_sink_printf(&text, "\n  <e n='%u' k=\"%u\">", at % 50, at % period == 0);
        for (unsigned child = 0; child < at % 7; child++) {
            tl_sink_printf(&text, "<c>%u</c>", (at + child) % 5);
        }
        tl_sink_puts(&text, at % 100 == 99 && at < records / 2 ? "</e></list><list>" : "</e>");
    }
    tl_sink_puts(&text, "\n </list>\n</r>\n");
    tl_tree *tree = NULL;
    tl_error error;
    REQUIRE_OK(tl_tree_parse(text.data, text.length, "large",
                             &(tl_read_options){.keep_spelling = true}, &tree, &error),
               error);
    tl_sink_free(&text);
    return tree;
}

static void short_texts_compare_and_copy_at_every_length(void)
{
    static const char text[] = "abcdefghijklmnopqrstuvwxyz";
    for (size_t length = 0; length < sizeof text; length++) {
        char copy[sizeof text + 1] = {0};
        tl_copy_bytes(copy, text, length);
        CHECK_EQUAL(strlen(copy), length);
        CHECK_EQUAL(tl_same_bytes(copy, text, length), true);
        for (size_t at = 0; at < length; at++) {
            copy[at] = '?';
            CHECK_EQUAL(tl_same_bytes(copy, text, length), false);
            copy[at] = text[at];
        }
    }
}

static void listed_children_are_those_that_the_sizes_give(void)
{
    tl_tree *tree = large_tree(4000, 9);
    size_t listed = 0;
    for (tl_index node = 0; node < tree->count; node++) {
        tl_index expected = node + 1;
        listed += tl_tree_listed_children(tree, node) != NULL;
        TL_EACH_CHILD (child, tree, node) {
            REQUIRE(child == expected);
            /* A loop may pass over a child by itself. */
            if (child % 97 == 0 && tl_tree_end(tree, child) < tl_tree_end(tree, node)) {
                child = tl_tree_end(tree, child);
            }
            expected = tl_tree_end(tree, child);
        }
        REQUIRE(expected == tl_tree_end(tree, node));
    }
    REQUIRE(listed > 0);
    tl_tree_free(tree);
}

/* A subtree's hash does not depend on where the tree is halved, so twins must agree across it. */
static void halves_hash_alike_on_one_thread_and_two(void)
{
    for (unsigned records = 3500; records < 3510; records++) {
        tl_tree *trees[] = {large_tree(records, 7), large_tree(records, 7)};
        for (tl_order order = TL_ORDERED; order <= TL_UNORDERED; order++) {
            REQUIRE(tl_tree_hash(trees[0], order, NULL) == TL_OK);
            REQUIRE(tl_tree_hash_on_threads(trees[1], order, true, NULL) == TL_OK);
            const tl_hash *hashes = trees[1]->hashes[order];
            CHECK_EQUAL(memcmp(trees[0]->hashes[order], hashes, trees[0]->count * sizeof *hashes),
                        0);
            tl_hash first[350] = {{0}}; /* records repeat after 50 times 7 */
            size_t seen = 0;
            for (tl_index node = 0; node < trees[1]->count; node++) {
                if (strcmp(tl_tree_name(trees[1], node), "e") == 0) {
                    tl_hash *twin = &first[seen % TL_COUNT_OF(first)];
                    *twin = seen++ < TL_COUNT_OF(first) ? hashes[node] : *twin;
                    REQUIRE(tl_hash_equal(*twin, hashes[node]));
                }
            }
        }
        tl_tree_free(trees[0]);
        tl_tree_free(trees[1]);
    }
}

static void classes_are_numbered_as_they_first_occur(void)
{
    tl_tree *trees[] = {large_tree(400, 9), large_tree(430, 11)};
    REQUIRE(tl_tree_hash(trees[0], TL_ORDERED, NULL) == TL_OK);
    REQUIRE(tl_tree_hash(trees[1], TL_ORDERED, NULL) == TL_OK);
    tl_classes classes;
    REQUIRE(tl_classes_number(trees[0], trees[1], TL_ORDERED, &classes));
    TL_ARRAY(tl_hash) met = {0};
    for (size_t side = 0; side < 2; side++) {
        for (tl_index node = 0; node < trees[side]->count; node++) {
            const tl_hash hash = trees[side]->hashes[TL_ORDERED][node];
            size_t number = 0;
            while (number < met.count && !tl_hash_equal(met.items[number], hash)) {
                number++;
            }
            REQUIRE(number < met.count || TL_PUSH(met, hash));
            REQUIRE((side ? classes.of_new : classes.of_old)[node] == number);
        }
    }
    CHECK_EQUAL(classes.count, met.count);
    free(met.items);
    tl_classes_free(&classes);
    tl_tree_free(trees[0]);
    tl_tree_free(trees[1]);
}

static void write_edited(const tl_tree *tree, bool node_by_node, tl_sink *sink)
{
    tl_draft draft;
    REQUIRE(tl_draft_start(&draft, tree, NULL) == TL_OK);
    for (tl_index node = 0; node < tree->count; node++) {
        draft.nodes.items[node].touched |= node_by_node;
        const bool is_record = strcmp(tl_tree_name(tree, node), "e") == 0;
        if (node % 41 == 0 && tree->nodes[node].length > 0) {
            tl_draft_update(&draft, node, "new");
        } else if (node % 43 == 0 && is_record) {
            tl_draft_insert(&draft, node, 1, TL_NONE);
            tl_draft_indent(&draft, node, "\n ");
        } else if (node % 47 == 0 && node > 1) {
            tl_draft_detach(&draft, node);
        }
    }
    tl_tree *edited = NULL;
    tl_index *indices = NULL;
    REQUIRE(tl_draft_finish(&draft, &edited, &indices, NULL) == TL_OK);
    REQUIRE(tl_tree_write(edited, sink, NULL) == TL_OK);
    tl_sink_write(sink, (const char *)indices, tree->count * sizeof *indices);
    free(indices);
    tl_tree_free(edited);
    tl_draft_free(&draft);
}

static void untouched_subtrees_are_copied_as_they_would_be_built(void)
{
    tl_tree *tree = large_tree(1000, 9);
    tl_sink written[2] = {{0}};
    write_edited(tree, false, &written[0]);
    write_edited(tree, true, &written[1]);
    REQUIRE(written[0].length == written[1].length);
    CHECK_EQUAL(memcmp(written[0].data, written[1].data, written[0].length), 0);
    tl_sink_free(&written[0]);
    tl_sink_free(&written[1]);
    tl_tree_free(tree);
}

/* Without hashes the script builder can skip nothing. */
static void the_script_skips_only_what_holds_no_operation(void)
{
    tl_tree *hashed[] = {large_tree(300, 9), large_tree(300, 11)};
    tl_tree *plain[] = {large_tree(300, 9), large_tree(300, 11)};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned trial = 0; trial < 200; trial++) {
        const tl_order order = trial % 2 ? TL_UNORDERED : TL_ORDERED;
        REQUIRE(tl_tree_hash(hashed[0], order, NULL) == TL_OK);
        REQUIRE(tl_tree_hash(hashed[1], order, NULL) == TL_OK);
        tl_matching *matchings[] = {tl_matching_new(hashed[0], hashed[1]),
                                    tl_matching_new(plain[0], plain[1])};
        for (tl_index x = 1, shift = 0; x < plain[0]->count; x++) {
            shift =
                gsl_rng_uniform_int(rng, 30) ? shift : (tl_index)gsl_rng_uniform_int(rng, 3) * 2;
            const bool linked = x + shift < plain[1]->count &&
                                matchings[0]->old_of[x + shift] == TL_NONE &&
                                gsl_rng_uniform_int(rng, 100) > 0;
            for (size_t at = 0; linked && at < 2; at++) {
                tl_matching_link(matchings[at], x, x + shift);
            }
        }
        tl_script *scripts[2];
        for (size_t at = 0; at < 2; at++) {
            REQUIRE(tl_script_build(matchings[at], order, &scripts[at], NULL) == TL_OK);
        }
        REQUIRE(scripts[0]->count == scripts[1]->count);
        CHECK_EQUAL(memcmp(scripts[0]->ops, scripts[1]->ops, scripts[0]->count * sizeof(tl_op)), 0);
        for (size_t at = 0; at < 2; at++) {
            tl_script_free(scripts[at]);
            tl_matching_free(matchings[at]);
        }
    }
    gsl_rng_free(rng);
    for (size_t side = 0; side < 2; side++) {
        tl_tree_free(hashed[side]);
        tl_tree_free(plain[side]);
    }
}

TEST_MAIN(TEST(short_texts_compare_and_copy_at_every_length),
          TEST(listed_children_are_those_that_the_sizes_give),
          TEST(halves_hash_alike_on_one_thread_and_two),
          TEST(classes_are_numbered_as_they_first_occur),
          TEST(untouched_subtrees_are_copied_as_they_would_be_built),
          TEST(the_script_skips_only_what_holds_no_operation))
