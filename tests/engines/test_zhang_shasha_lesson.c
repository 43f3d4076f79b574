/* The numbers that `treelab explain` draws for Zhang-Shasha, against the definition. */
#include "tests/support/boards.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NODES = 24 };

typedef struct oracle {
    const tl_tree *trees[2];
    tl_index nodes[2][MOST_NODES + 1]; /* by postorder number */
    /* One more than the distance of two runs of numbers, once it is known. */
    uint8_t known[MOST_NODES + 2][MOST_NODES + 1][MOST_NODES + 2][MOST_NODES + 1];
    unsigned forests;
    unsigned subtrees;
} oracle;

/* Before a node come all that end before it does, and its descendants. */
static uint32_t number_of(const tl_tree *tree, tl_index node)
{
    uint32_t number = tl_tree_end(tree, node);
    for (; node > 0; node = tree->nodes[node].parent) {
        number--;
    }
    return number;
}

static uint32_t first_of(const oracle *truth, int side, uint32_t number)
{
    return number + 1 - truth->trees[side]->nodes[truth->nodes[side][number]].size;
}

/* Between the old forest a..i and the new b..j, with no keyroots and no table of trees. */
/* NOLINTNEXTLINE(misc-no-recursion): the trees are tiny */
static uint32_t distance(oracle *truth, uint32_t a, uint32_t i, uint32_t b, uint32_t j)
{
    if (i < a || j < b) {
        return i + 1 - a + j + 1 - b;
    }
    uint8_t *known = &truth->known[a][i][b][j];
    if (*known == 0) {
        const tl_index x = truth->nodes[0][i];
        const tl_index y = truth->nodes[1][j];
        const bool same =
            truth->trees[0]->nodes[x].kind == truth->trees[1]->nodes[y].kind &&
            strcmp(tl_tree_name(truth->trees[0], x), tl_tree_name(truth->trees[1], y)) == 0 &&
            strcmp(tl_tree_value(truth->trees[0], x), tl_tree_value(truth->trees[1], y)) == 0;
        const uint32_t k = first_of(truth, 0, i);
        const uint32_t l = first_of(truth, 1, j);
        const uint32_t deleting = 1 + distance(truth, a, i - 1, b, j);
        const uint32_t inserting = 1 + distance(truth, a, i, b, j - 1);
        const uint32_t pairing =
            !same + distance(truth, k, i - 1, l, j - 1) + distance(truth, a, k - 1, b, l - 1);
        const uint32_t unpaired = deleting < inserting ? deleting : inserting;
        *known = (uint8_t)(1 + (pairing < unpaired ? pairing : unpaired));
    }
    return *known - 1U;
}

static uint32_t number_after(const char *text, const char *word)
{
    return (uint32_t)strtoul(strstr(text, word) + strlen(word), NULL, 10);
}

/* The empty forest's heading is no number. */
static uint32_t number_in(const drawn_cell *heading, uint32_t first)
{
    const uint32_t number = number_after(heading->text, "");
    return number > 0 ? number : first - 1;
}

static void check_table(const test_diff *result, const drawn_table *table, void *context)
{
    (void)result;
    oracle *truth = context;
    const bool forests = strstr(table->title, "Forests") != NULL;
    const uint32_t a = forests ? number_after(table->title, "old ") : 0;
    const uint32_t b = forests ? number_after(table->title, "new ") : 0;
    for (size_t row = 1; *table->cells[row][0].text; row++) {
        for (size_t column = 1; *table->cells[0][column].text; column++) {
            const drawn_cell *cell = &table->cells[row][column];
            const uint32_t i = number_in(&table->cells[row][0], a);
            const uint32_t j = number_in(&table->cells[0][column], b);
            REQUIRE(*cell->text && (cell->explained || !forests));
            REQUIRE(i < a || cell->nodes[0] == truth->nodes[0][i]);
            REQUIRE(j < b || cell->nodes[1] == truth->nodes[1][j]);
            CHECK_EQUAL(number_after(cell->text, ""),
                        distance(truth, forests ? a : first_of(truth, 0, i), i,
                                 forests ? b : first_of(truth, 1, j), j));
            ++*(forests ? &truth->forests : &truth->subtrees);
        }
    }
}

static tl_tree *small_tree(gsl_rng *rng)
{
    for (;;) {
        tl_tree *tree = random_tree(rng, 1 + (unsigned)gsl_rng_uniform_int(rng, 18));
        if (tree->count <= MOST_NODES) {
            return tree;
        }
        tl_tree_free(tree);
    }
}

static void every_cell_is_the_distance_of_its_forests(void)
{
    static oracle truth;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned round = 0; round < 100; round++) {
        tl_tree *old_tree = small_tree(rng);
        test_diff result = diff_trees("zhang-shasha", old_tree, small_tree(rng));
        truth.trees[0] = result.old_tree;
        truth.trees[1] = result.new_tree;
        memset(truth.known, 0, sizeof truth.known);
        for (int side = 0; side < 2; side++) {
            for (tl_index node = 0; node < truth.trees[side]->count; node++) {
                truth.nodes[side][number_of(truth.trees[side], node)] = node;
            }
        }
        check_drawn_tables(&result, check_table, NULL, &truth);
        test_diff_free(&result);
    }
    gsl_rng_free(rng);
    REQUIRE(truth.forests > 10000 && truth.subtrees > 1000);
}

TEST_MAIN(TEST(every_cell_is_the_distance_of_its_forests))
