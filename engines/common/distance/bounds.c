#include "engines/common/distance/bounds.h"

#include <string.h>

static uint32_t hash_label(const tl_node *node)
{
    uint64_t mixed = ((uint64_t)node->name << 8U | node->kind) * UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 32U) * UINT64_C(0xd6e8feb86659fd93);
    return (uint32_t)(mixed >> 32U);
}

const tl_features *tl_describe(tl_described *side, tl_index top)
{
    if (!side->features) {
        side->features = tl_zero_array(side->tree->count, sizeof *side->features);
    }
    tl_features *features = side->features;
    if (!features || features[top].value != 0) {
        return features ? &features[top] : NULL;
    }
    const tl_index end = tl_tree_end(side->tree, top);
    for (tl_index at = top; at < end; at++) {
        const tl_node *node = &side->tree->nodes[at];
        const bool branch = node->size > 1 || tl_kind_describe(node->kind)->branch;
        features[at].path = at == top ? 0 : features[node->parent].path + hash_label(node);
        features[at].value = branch ? TL_BRANCH_VALUE : (uint32_t)side->hashes[at].low | 2U;
    }
    return &features[top];
}

static uint32_t bucket_of(uint32_t feature, unsigned bits)
{
    return feature * 0x9e3779b1U >> (32 - bits);
}

static uint32_t take_one(uint32_t *count)
{
    const uint32_t found = *count > 0;
    *count -= found;
    return found;
}

uint32_t tl_bound_by_features(tl_described *first, tl_index x, tl_described *second, tl_index y,
                              tl_indices *counts)
{
    const uint32_t x_size = first->tree->nodes[x].size;
    const uint32_t y_size = second->tree->nodes[y].size;
    unsigned bits = 8;
    while (bits < 30 && 1U << bits < 2 * (x_size + y_size)) {
        bits++;
    }
    const size_t buckets = (size_t)1 << bits;
    const tl_features *xs = tl_describe(first, x);
    const tl_features *ys = tl_describe(second, y);
    if (!xs || !ys || !TL_RESERVE(*counts, buckets)) {
        return TL_NONE;
    }
    uint32_t *count = memset(counts->items, 0, buckets * sizeof *count);
    const uint32_t x_top = xs->path;
    for (uint32_t at = 0; at < x_size; at++) {
        const uint32_t path = xs[at].path - x_top;
        count[bucket_of(path + xs[at].value, bits)]++;
        count[bucket_of(path, bits)]++;
    }
    const uint32_t y_top = ys->path;
    uint32_t common = 0;
    for (uint32_t at = 0; at < y_size; at++) {
        const uint32_t path = ys[at].path - y_top;
        common += take_one(&count[bucket_of(path + ys[at].value, bits)]);
        common += take_one(&count[bucket_of(path, bits)]);
    }
    return common;
}
