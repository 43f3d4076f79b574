#include "tests/support/records.h"

static uint32_t below(gsl_rng *rng, uint32_t limit)
{
    return (uint32_t)gsl_rng_uniform_int(rng, limit);
}

uint32_t roll(const dice *source, uint32_t limit)
{
    const uint32_t shared = below(source->shared, limit);
    return below(source->own, 100) < source->change ? below(source->own, limit) : shared;
}

static void write_record(const dice *source, const style *how, tl_sink *xml)
{
    const uint32_t groups = roll(source, how->groups + 1);
    tl_sink_printf(xml, "<r id='%u'>", roll(source, how->rare));
    for (uint32_t at = 0; at < how->groups; at++) {
        const uint32_t rare = roll(source, how->rare);
        const uint32_t common = roll(source, 4);
        if (at < groups) {
            tl_sink_printf(xml, "%s<g k='%u'>%u</g>", common ? "" : "and", common, rare);
        }
    }
    tl_sink_puts(xml, "</r>");
}

dice new_dice(uint32_t seed, uint32_t version, uint32_t change)
{
    const dice source = {gsl_rng_alloc(gsl_rng_taus2), gsl_rng_alloc(gsl_rng_taus2), change};
    gsl_rng_set(source.shared, seed + 1);
    gsl_rng_set(source.own, 1000000 + 2 * seed + version);
    return source;
}

tl_tree *finish_records(const dice *source, tl_sink *xml)
{
    tl_sink_puts(xml, "</all>");
    tl_tree *tree = tree_of(tl_sink_text(xml));
    tl_sink_free(xml);
    gsl_rng_free(source->shared);
    gsl_rng_free(source->own);
    return tree;
}

tl_tree *records(const style *how, uint32_t seed, uint32_t version)
{
    const dice source = new_dice(seed, version, how->change);
    tl_sink xml = {0};
    tl_sink_puts(&xml, "<all>");
    for (uint32_t at = 0; at < how->records; at++) {
        const size_t start = xml.length;
        write_record(&source, how, &xml);
        xml.length = below(source.own, 400) < how->change ? start : xml.length;
    }
    return finish_records(&source, &xml);
}

test_diff diff_records(const char *engine, const style *how, uint32_t seed)
{
    return diff_trees(engine, records(how, seed, 0), records(how, seed, 1));
}

uint64_t cost_of(test_diff result)
{
    const uint64_t cost = result.diff->script->cost;
    test_diff_free(&result);
    return cost;
}

uint64_t cost_of_dataset(const char *engine, const char *folder, const char *name)
{
    return cost_of(diff_trees(
        engine, tree_of_file(project_path("datasets/%s/%s/old.xml", folder, name), false),
        tree_of_file(project_path("datasets/%s/%s/new.xml", folder, name), false)));
}

double pairs_of(test_diff result)
{
    REQUIRE(result.diff->counts.count == 1);
    CHECK_TEXT(result.diff->counts.items[0].name, "pairs");
    const double pairs = result.diff->counts.items[0].amount;
    test_diff_free(&result);
    return pairs;
}

typedef struct brute_force {
    const tl_tree *old_tree;
    const tl_tree *new_tree;
    bool *taken; /* by new node; all false between searches */
} brute_force;

/* The least cost of the old children from `child` on against y's free children, by trying every
 * matching: no hashes, no bounds, no assignment. */
/* NOLINTNEXTLINE(misc-no-recursion): the trees are tiny */
static uint32_t least_cost(brute_force *search, tl_index x, tl_index child, tl_index y)
{
    const tl_tree *old_tree = search->old_tree;
    const tl_tree *new_tree = search->new_tree;
    if (child == tl_tree_end(old_tree, x)) {
        uint32_t inserted = 0;
        TL_EACH_CHILD (other, new_tree, y) {
            inserted += search->taken[other] ? 0 : new_tree->nodes[other].size;
        }
        return inserted;
    }
    const tl_node *node = &old_tree->nodes[child];
    uint32_t best = node->size + least_cost(search, x, child + node->size, y);
    TL_EACH_CHILD (other, new_tree, y) {
        if (!search->taken[other] && new_tree->nodes[other].kind == node->kind &&
            new_tree->nodes[other].name == node->name) {
            search->taken[other] = true;
            const uint32_t cost = !tl_tree_same_value(old_tree, child, new_tree, other) +
                                  least_cost(search, child, child + 1, other) +
                                  least_cost(search, x, child + node->size, y);
            search->taken[other] = false;
            best = cost < best ? cost : best;
        }
    }
    return best;
}

uint32_t brute_force_distance(const tl_tree *old_tree, tl_index x, const tl_tree *new_tree,
                              tl_index y)
{
    static bool taken[8192];
    REQUIRE(new_tree->count <= sizeof taken);
    return !tl_tree_same_value(old_tree, x, new_tree, y) +
           least_cost(&(brute_force){old_tree, new_tree, taken}, x, x + 1, y);
}
