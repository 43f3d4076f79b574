/* A node is hashed with XXH3-128 from its kind, its name and its content: a value, or the row of
 * its children's hashes. Where order does not count, the row is sorted first, since sums and XORs
 * of child hashes would cancel. Deltas store the root's hash, so none of this may ever change. */
#include "core/tree/hash.h"

#include "core/tree/store.h"
#include "core/util/system.h"

#include <endian.h>
#include <xxhash.h>

enum { FEW_HASHES = 24 };

typedef TL_ARRAY(tl_hash) hash_row;

static int compare_hashes(const void *a, const void *b)
{
    const tl_hash *x = a;
    const tl_hash *y = b;
    return x->high != y->high ? TL_COMPARE(x->high, y->high) : TL_COMPARE(x->low, y->low);
}

static void sort_row(tl_hash *row, size_t count)
{
    if (count > FEW_HASHES) {
        tl_sort(row, count, sizeof *row, compare_hashes);
        return;
    }
    for (size_t next = 1; next < count; next++) {
        const tl_hash hash = row[next];
        size_t at = next;
        for (; at > 0 && compare_hashes(&row[at - 1], &hash) > 0; at--) {
            row[at] = row[at - 1];
        }
        row[at] = hash;
    }
}

/* The work on one range of a tree's nodes. */
typedef struct hasher {
    const tl_tree *tree;
    tl_order order;
    const uint64_t *name_seeds;
    tl_hash *hashes;
    tl_index start;
    tl_index end; /* nodes whose subtrees reach past it are left out */
    hash_row row;
    bool sorted_any;
    bool out_of_memory;
} hasher;

/* XXH3 folds its seed into short input, where the two could cancel; hashing twice cannot. */
static inline void hash_node(const hasher *state, tl_index at, const void *content, size_t length)
{
    const tl_node *node = &state->tree->nodes[at];
    const XXH128_hash_t inner = XXH3_128bits(content, length);
    const uint64_t parts[] = {htole64(inner.low64), htole64(inner.high64),
                              htole64(state->name_seeds[node->name]), htole64(node->kind)};
    const XXH128_hash_t whole = XXH3_128bits(parts, sizeof parts);
    state->hashes[at] = (tl_hash){whole.low64, whole.high64};
}

static inline void hash_branch(hasher *state, tl_index node)
{
    hash_row *row = &state->row;
    row->count = 0;
    TL_EACH_CHILD (child, state->tree, node) {
        if (!TL_PUSH(*row, state->hashes[child])) {
            state->out_of_memory = true;
            return;
        }
    }
    if (!tl_tree_is_ordered(state->tree, node, state->order)) {
        sort_row(row->items, row->count);
        state->sorted_any = true;
    }
    for (size_t at = 0; at < row->count; at++) {
        row->items[at] = (tl_hash){htole64(row->items[at].low), htole64(row->items[at].high)};
    }
    hash_node(state, node, row->items, row->count * sizeof(tl_hash));
}

__attribute__((flatten)) static void hash_range(void *data)
{
    hasher state = *(hasher *)data; /* a copy, since the two threads' lie side by side */
    const tl_tree *tree = state.tree;
    for (tl_index at = state.end; at-- > state.start;) {
        const tl_node *node = &tree->nodes[at];
        if (node->size == 1) {
            hash_node(&state, at, tl_tree_value(tree, at), node->length);
        } else if (at + node->size > state.end) {
            continue;
        } else if (node[1].size + 1 == node->size) { /* a row of one, the commonest */
            const uint64_t only[] = {htole64(state.hashes[at + 1].low),
                                     htole64(state.hashes[at + 1].high)};
            hash_node(&state, at, only, sizeof only);
        } else {
            hash_branch(&state, at);
        }
    }
    *(hasher *)data = state;
}

/* Each half needs nothing from the other, but for the ancestors of the middle node. */
static bool hash_nodes(tl_store *store, hasher whole, bool two_threads)
{
    const tl_tree *tree = whole.tree;
    const tl_index middle = tree->count / 2;
    hasher halves[] = {whole, whole};
    halves[0].end = halves[1].start = middle;
    tl_run_both(hash_range, &halves[0], &halves[1], two_threads);
    for (tl_index at = middle; at != 0;) {
        at = tree->nodes[at].parent;
        hash_branch(&halves[0], at);
    }
    free(halves[0].row.items);
    free(halves[1].row.items);
    store->all_ordered[whole.order] = !halves[0].sorted_any && !halves[1].sorted_any;
    return !halves[0].out_of_memory && !halves[1].out_of_memory;
}

tl_status tl_tree_hash_on_threads(tl_tree *tree, tl_order order, bool two_threads, tl_error *error)
{
    enum { NODES_WORTH_A_THREAD = 20000 };
    if (tree->hashes[order]) {
        return TL_OK;
    }
    tl_store *store = (tl_store *)tree;
    tl_hash *hashes = tl_zero_array(tree->count, sizeof *hashes);
    uint64_t *name_seeds = calloc(tree->name_count, sizeof *name_seeds);
    for (uint32_t name = 0; name_seeds && name < tree->name_count; name++) {
        name_seeds[name] = XXH3_64bits(tl_strings_text(&store->names, name),
                                       tl_strings_length(&store->names, name));
    }
    const hasher whole = {.tree = tree,
                          .order = order,
                          .name_seeds = name_seeds,
                          .hashes = hashes,
                          .end = tree->count};
    const bool done = hashes && name_seeds &&
                      hash_nodes(store, whole, two_threads && tree->count > NODES_WORTH_A_THREAD);
    free(name_seeds);
    if (!done) {
        free(hashes);
        return TL_FAIL_MEMORY(error);
    }
    tree->hashes[order] = store->hashes[order] = hashes;
    return TL_OK;
}

tl_status tl_tree_hash(tl_tree *tree, tl_order order, tl_error *error)
{
    return tl_tree_hash_on_threads(tree, order, false, error);
}

tl_status tl_tree_equal(tl_tree *first, tl_tree *second, tl_order order, bool *equal,
                        tl_error *error)
{
    tl_status status = tl_tree_hash(first, order, error);
    if (status == TL_OK) {
        status = tl_tree_hash(second, order, error);
    }
    *equal = status == TL_OK && tl_hash_equal(first->hashes[order][0], second->hashes[order][0]);
    return status;
}

static int compare_nodes(const void *a, const void *b, void *context)
{
    const tl_hash *hashes = *(const tl_hash **)context;
    const tl_index x = *(const tl_index *)a;
    const tl_index y = *(const tl_index *)b;
    const int by_hash = compare_hashes(&hashes[x], &hashes[y]);
    return by_hash ? by_hash : TL_COMPARE(x, y);
}

bool tl_canonical_children(const tl_tree *tree, tl_index node, tl_order order, tl_indices *children)
{
    children->count = 0;
    TL_EACH_CHILD (child, tree, node) {
        if (!TL_PUSH(*children, child)) {
            return false;
        }
    }
    if (children->count > 1 && !tl_tree_is_ordered(tree, node, order)) {
        const tl_hash *hashes = tree->hashes[order];
        qsort_r(children->items, children->count, sizeof(tl_index), compare_nodes, &hashes);
    }
    return true;
}
