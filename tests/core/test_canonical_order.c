#include "core/tree/hash.h"
#include "tests/support/pairs.h"

static bool comes_before(const tl_hash *hashes, tl_index x, tl_index y)
{
    if (hashes[x].high != hashes[y].high) {
        return hashes[x].high < hashes[y].high;
    }
    return hashes[x].low != hashes[y].low ? hashes[x].low < hashes[y].low : x < y;
}

static void check_order(unsigned count, unsigned distinct)
{
    tl_sink xml = {0};
    tl_sink_puts(&xml, "<r>");
    for (unsigned at = 0; at < count; at++) {
        tl_sink_printf(&xml, "<a>%u</a>", at % distinct);
    }
    tl_sink_puts(&xml, "</r>");
    tl_tree *tree = tree_of(tl_sink_text(&xml));
    tl_error error;
    REQUIRE_OK(tl_tree_hash(tree, TL_UNORDERED, &error), error);
    tl_indices children = {0};
    REQUIRE(tl_canonical_children(tree, 1, TL_UNORDERED, &children));
    CHECK_EQUAL(children.count, count);
    for (size_t at = 0; at < children.count; at++) {
        REQUIRE(tree->nodes[children.items[at]].parent == 1);
        REQUIRE(at == 0 || comes_before(tree->hashes[TL_UNORDERED], children.items[at - 1],
                                        children.items[at]));
    }
    free(children.items);
    tl_tree_free(tree);
    tl_sink_free(&xml);
}

static void children_come_by_hash_and_then_by_place(void)
{
    for (unsigned count = 0; count < 3000; count += 1 + count / 8) {
        check_order(count, 3);
        check_order(count, count + 1);
    }
}

TEST_MAIN(TEST(children_come_by_hash_and_then_by_place))
