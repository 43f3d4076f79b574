#include "engines/common/distance/family.h"

#include <string.h>

tl_sibling_sets tl_sets_left(tl_sibling_sets all, const uint32_t *marks)
{
    tl_sibling_sets left = {tl_zero_array(all.count, sizeof(tl_sibling_set)), 0};
    for (uint32_t at = 0; left.items && at < all.count; at++) {
        if (all.items[at].count > 0 && (!marks || marks[at] == TL_NONE)) {
            left.items[left.count] = all.items[at];
            left.items[left.count++].origin = at;
        }
    }
    return left;
}

/* Each child is a cache miss that only its elder sibling leads to, so both sides wait at once. */
static bool list_children(tl_family *family, const tl_tree *const trees[2],
                          const tl_index parents[2], tl_order order)
{
    tl_index next[] = {parents[TL_OLD] + 1, parents[TL_NEW] + 1};
    const tl_index ends[] = {tl_tree_end(trees[TL_OLD], parents[TL_OLD]),
                             tl_tree_end(trees[TL_NEW], parents[TL_NEW])};
    family->children[TL_OLD].count = family->children[TL_NEW].count = 0;
    while (next[TL_OLD] < ends[TL_OLD] || next[TL_NEW] < ends[TL_NEW]) {
        for (int side = TL_OLD; side <= TL_NEW; side++) {
            if (next[side] == ends[side]) {
                continue;
            }
            __builtin_prefetch(&trees[side]->hashes[order][next[side]]);
            if (!TL_PUSH(family->children[side], (tl_child){next[side], TL_NONE})) {
                return false;
            }
            next[side] += trees[side]->nodes[next[side]].size;
        }
    }
    return true;
}

/* Most families differ in a short stretch, and the ends around it need no table. */
static void filter_equal_ends(tl_family *family, const tl_tree *const trees[2], tl_order order)
{
    const tl_hash *old_hashes = trees[TL_OLD]->hashes[order];
    const tl_hash *new_hashes = trees[TL_NEW]->hashes[order];
    const tl_child *xs = family->children[TL_OLD].items;
    const tl_child *ys = family->children[TL_NEW].items;
    size_t x_end = family->children[TL_OLD].count;
    size_t y_end = family->children[TL_NEW].count;
    uint32_t start = 0;
    family->equal_end = family->equal_gain = 0;
    while (start < x_end && start < y_end &&
           tl_hash_equal(old_hashes[xs[start].node], new_hashes[ys[start].node])) {
        family->equal_gain += 2 * trees[TL_OLD]->nodes[xs[start++].node].size;
    }
    while (start < x_end && start < y_end &&
           tl_hash_equal(old_hashes[xs[x_end - 1].node], new_hashes[ys[y_end - 1].node])) {
        family->equal_gain += 2 * trees[TL_OLD]->nodes[xs[--x_end].node].size;
        family->equal_end++;
        y_end--;
    }
    family->equal_start = start;
}

static int side_of_first(const tl_twins *twins)
{
    return twins->count[TL_OLD] > 0 ? TL_OLD : TL_NEW;
}

/* The scratch space is a hash table of classes. */
static void join_twins(tl_family *family, const tl_hash *const hashes[2], int side, tl_child *child)
{
    const tl_hash hash = hashes[side][child->node];
    const size_t mask = family->scratch.count - 1;
    size_t at = hash.low & mask;
    for (; family->scratch.items[at] != TL_NONE; at = (at + 1) & mask) {
        const tl_twins *twins = &family->twins.items[family->scratch.items[at]];
        if (tl_hash_equal(hash, hashes[side_of_first(twins)][twins->first[side_of_first(twins)]])) {
            break;
        }
    }
    if (family->scratch.items[at] == TL_NONE) {
        family->scratch.items[at] = (uint32_t)family->twins.count;
        family->twins.items[family->twins.count++] = (tl_twins){.partner = TL_NONE};
    }
    child->twins = family->scratch.items[at];
    tl_twins *twins = &family->twins.items[child->twins];
    if (twins->count[side]++ == 0) {
        twins->first[side] = child->node;
    }
}

static bool classify(tl_family *family, const tl_tree *const trees[2], tl_order order)
{
    const tl_hash *const hashes[] = {trees[TL_OLD]->hashes[order], trees[TL_NEW]->hashes[order]};
    const size_t most = family->children[TL_OLD].count + family->children[TL_NEW].count -
                        2 * ((size_t)family->equal_start + family->equal_end);
    size_t capacity = 8;
    while (capacity < 2 * most) {
        capacity *= 2;
    }
    if (!TL_RESERVE(family->scratch, capacity) || !TL_RESERVE(family->twins, most)) {
        return false;
    }
    memset(family->scratch.items, 0xff, capacity * sizeof *family->scratch.items);
    family->scratch.count = capacity;
    family->twins.count = 0;
    for (int side = TL_OLD; side <= TL_NEW; side++) {
        const size_t end = family->children[side].count - family->equal_end;
        for (size_t at = family->equal_start; at < end; at++) {
            join_twins(family, hashes, side, &family->children[side].items[at]);
        }
    }
    return true;
}

static int compare_sets(const void *a, const void *b)
{
    const tl_sibling_set *x = a;
    const tl_sibling_set *y = b;
    return x->signature != y->signature ? TL_COMPARE(x->signature, y->signature)
                                        : TL_COMPARE(x->node, y->node);
}

/* They are usually in order already. */
static void sort_sets(tl_sibling_set *sets, size_t count)
{
    for (size_t at = 1; at < count; at++) {
        if (compare_sets(&sets[at - 1], &sets[at]) > 0) {
            tl_sort(sets, count, sizeof *sets, compare_sets);
            return;
        }
    }
}

static bool filter_equal_subtrees(tl_family *family, const tl_tree *const trees[2])
{
    family->sets[TL_OLD].count = family->sets[TL_NEW].count = 0;
    for (uint32_t at = 0; at < family->twins.count; at++) {
        const tl_twins *twins = &family->twins.items[at];
        const int side = twins->count[TL_OLD] >= twins->count[TL_NEW] ? TL_OLD : TL_NEW;
        const tl_node *node = &trees[side]->nodes[twins->first[side]];
        /* The parents have one signature, so name and kind tell the children's apart. */
        const tl_sibling_set set = {.node = twins->first[side],
                                    .size = node->size,
                                    .count = twins->count[side] - twins->count[!side],
                                    .origin = at,
                                    .signature = (uint64_t)node->name << 8U | node->kind};
        family->equal_gain += 2 * node->size * twins->count[!side];
        if (set.count > 0 && !TL_PUSH(family->sets[side], set)) {
            return false;
        }
    }
    sort_sets(family->sets[TL_OLD].items, family->sets[TL_OLD].count);
    sort_sets(family->sets[TL_NEW].items, family->sets[TL_NEW].count);
    return true;
}

bool tl_family_gather(tl_family *family, const tl_tree *const trees[2], const tl_index parents[2],
                      tl_order order)
{
    if (!list_children(family, trees, parents, order)) {
        return false;
    }
    filter_equal_ends(family, trees, order);
    return classify(family, trees, order) && filter_equal_subtrees(family, trees);
}

void tl_family_free(tl_family *family)
{
    for (int side = TL_OLD; side <= TL_NEW; side++) {
        free(family->children[side].items);
        free(family->sets[side].items);
    }
    free(family->twins.items);
    free(family->scratch.items);
}

bool tl_family_next_group(const tl_family *family, tl_sibling_sets group[2])
{
    if (family->sets[TL_OLD].count == 0 || family->sets[TL_NEW].count == 0) {
        return false;
    }
    const tl_sibling_set *ends[2];
    for (int side = TL_OLD; side <= TL_NEW; side++) {
        tl_sibling_set *all = family->sets[side].items;
        ends[side] = all + family->sets[side].count;
        group[side] =
            (tl_sibling_sets){group[side].items ? group[side].items + group[side].count : all, 0};
    }
    while (group[TL_OLD].items < ends[TL_OLD] && group[TL_NEW].items < ends[TL_NEW]) {
        const uint64_t signature = group[TL_OLD].items->signature;
        if (signature != group[TL_NEW].items->signature) {
            group[signature < group[TL_NEW].items->signature ? TL_OLD : TL_NEW].items++;
            continue;
        }
        for (int side = TL_OLD; side <= TL_NEW; side++) {
            tl_sibling_sets *run = &group[side];
            while (run->items + run->count < ends[side] &&
                   run->items[run->count].signature == signature) {
                run->count++;
            }
        }
        return true;
    }
    return false;
}
