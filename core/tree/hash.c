/* A node is hashed with XXH3-128 from its kind, its name and its content: a value, or the row of
 * its children's hashes. Where order does not count, the row is sorted first, since sums and XORs
 * of child hashes would cancel. Deltas store the root's hash, so none of this may ever change. */
#include "core/tree/hash.h"

#include "core/tree/store.h"
#include "core/util/system.h"

#include <endian.h>
#include <string.h>
#include <xxhash.h>

enum { WORTH_BUCKETS = 12, FEW_HASHES = 24 };

typedef TL_ARRAY(tl_hash) hash_row;

static inline int compare_by_hash(const tl_hash *hashes, tl_index x, tl_index y)
{
    if (hashes[x].high != hashes[y].high) {
        return TL_COMPARE(hashes[x].high, hashes[y].high);
    }
    return hashes[x].low != hashes[y].low ? TL_COMPARE(hashes[x].low, hashes[y].low)
                                          : TL_COMPARE(x, y);
}

static int compare_nodes(const void *a, const void *b, void *context)
{
    return compare_by_hash(*(const tl_hash **)context, *(const tl_index *)a, *(const tl_index *)b);
}

static inline void sort_few(const tl_hash *hashes, tl_index *nodes, size_t count)
{
    if (count > FEW_HASHES) {
        qsort_r(nodes, count, sizeof *nodes, compare_nodes, &hashes);
        return;
    }
    for (size_t next = 1; next < count; next++) {
        const tl_index node = nodes[next];
        size_t at = next;
        for (; at > 0 && compare_by_hash(hashes, nodes[at - 1], node) > 0; at--) {
            nodes[at] = nodes[at - 1];
        }
        nodes[at] = node;
    }
}

static size_t bucket_of(tl_hash hash, size_t buckets)
{
    return (size_t)((hash.high >> 32U) * buckets >> 32U);
}

/* Hashes are spread evenly, so their first bits deal the nodes into buckets of about one each. The
 * array's spare room holds a copy of the nodes, and where each bucket ends. */
static bool sort_by_hash(const tl_hash *hashes, tl_indices *list)
{
    const size_t count = list->count;
    if (count < WORTH_BUCKETS) {
        sort_few(hashes, list->items, count);
        return true;
    }
    if (!TL_RESERVE(*list, 3 * count + 1)) {
        return false;
    }
    tl_index *nodes = list->items;
    const tl_index *unsorted = memcpy(nodes + count, nodes, count * sizeof *nodes);
    uint32_t *ends = memset(nodes + 2 * count, 0, (count + 1) * sizeof *ends);
    for (size_t at = 0; at < count; at++) {
        ends[bucket_of(hashes[unsorted[at]], count) + 1]++;
    }
    for (size_t bucket = 1; bucket < count; bucket++) {
        ends[bucket] += ends[bucket - 1];
    }
    for (size_t at = 0; at < count; at++) {
        nodes[ends[bucket_of(hashes[unsorted[at]], count)]++] = unsorted[at];
    }
    for (size_t bucket = 0, start = 0; bucket < count; start = ends[bucket++]) {
        sort_few(hashes, nodes + start, ends[bucket] - start);
    }
    return true;
}

static inline bool list_children(const tl_tree *tree, tl_index node, tl_indices *children)
{
    children->count = 0;
    TL_EACH_CHILD (child, tree, node) {
        if (!TL_PUSH(*children, child)) {
            return false;
        }
    }
    return true;
}

/* The work on one range of a tree's nodes. */
typedef struct hasher {
    const tl_tree *tree;
    tl_order order;
    const uint64_t *name_seeds;
    tl_hash *hashes;
    tl_index start;
    tl_index end; /* nodes whose subtrees reach past it are left out */
    tl_indices children;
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
    tl_indices *children = &state->children;
    const bool sorts = !tl_tree_is_ordered(state->tree, node, state->order);
    if (!list_children(state->tree, node, children) || !TL_RESERVE(*row, children->count) ||
        (sorts && !sort_by_hash(state->hashes, children))) {
        state->out_of_memory = true;
        return;
    }
    state->sorted_any = state->sorted_any || sorts;
    row->count = children->count;
    for (size_t at = 0; at < row->count; at++) {
        const tl_hash hash = state->hashes[children->items[at]];
        row->items[at] = (tl_hash){htole64(hash.low), htole64(hash.high)};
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
    for (size_t at = 0; at < TL_COUNT_OF(halves); at++) {
        free(halves[at].children.items);
        free(halves[at].row.items);
    }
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

bool tl_canonical_children(const tl_tree *tree, tl_index node, tl_order order, tl_indices *children)
{
    return list_children(tree, node, children) &&
           (tl_tree_is_ordered(tree, node, order) || sort_by_hash(tree->hashes[order], children));
}
