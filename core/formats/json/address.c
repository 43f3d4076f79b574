#include "core/formats/json/address.h"

#include "core/tree/hash.h"
#include "core/tree/store.h"
#include "core/util/array.h"

#include <inttypes.h>
#include <stdio.h>

tl_addresses tl_addresses_start(const tl_tree *tree, tl_order order)
{
    tl_addresses addresses = {
        .tree = tree, .offsets = tl_zero_array(tree->count, sizeof(uint32_t)), .order = order};
    addresses.out_of_memory = !addresses.offsets;
    return addresses;
}

void tl_addresses_free(tl_addresses *addresses)
{
    free(addresses->offsets);
    free(addresses->families.items);
    tl_map_free(&addresses->family_starts);
    free(addresses->siblings.items);
}

static uint32_t offset_of(tl_addresses *addresses, tl_index node)
{
    const tl_tree *tree = addresses->tree;
    const tl_index parent = tree->nodes[node].parent;
    if (tl_tree_is_ordered(tree, parent, addresses->order)) {
        return node - parent;
    }
    if (addresses->offsets[node] == 0) {
        tl_indices *siblings = &addresses->siblings;
        addresses->out_of_memory = !tl_canonical_children(tree, parent, addresses->order, siblings);
        for (uint32_t at = 0, offset = 1; at < siblings->count; at++) {
            addresses->offsets[siblings->items[at]] = offset;
            offset += tree->nodes[siblings->items[at]].size;
        }
    }
    return addresses->offsets[node];
}

uint32_t tl_address_of(tl_addresses *addresses, tl_index node)
{
    if (tl_store_of(addresses->tree)->all_ordered[addresses->order]) {
        return node;
    }
    uint32_t address = 0;
    for (; node != 0 && !addresses->out_of_memory; node = addresses->tree->nodes[node].parent) {
        address += offset_of(addresses, node);
    }
    return address;
}

static uint32_t count_before(const tl_tree *tree, tl_index node)
{
    uint32_t count = 0;
    for (tl_index child = tl_tree_content(tree, tree->nodes[node].parent); child < node;
         child = tl_tree_end(tree, child)) {
        count++;
    }
    return count;
}

/* Adds the number of the parent's children, and then those. */
static bool list_family(const tl_tree *tree, tl_index parent, tl_indices *families)
{
    const size_t start = families->count;
    bool allocated = TL_PUSH(*families, 0);
    TL_EACH_CHILD (child, tree, parent) {
        allocated =
            allocated && (tree->nodes[child].kind == TL_ATTRIBUTE || TL_PUSH(*families, child));
    }
    if (allocated) {
        families->items[start] = (uint32_t)(families->count - start - 1);
    }
    return allocated;
}

uint32_t tl_position_of(tl_addresses *addresses, tl_index node)
{
    enum { FEW_NODES = 256 };
    const tl_tree *tree = addresses->tree;
    const tl_index parent = tree->nodes[node].parent;
    if (addresses->out_of_memory || tree->nodes[node].kind == TL_ATTRIBUTE) {
        return tl_store_of(tree)->layout.items[node].rank;
    }
    if (node - parent <= FEW_NODES) {
        return count_before(tree, node);
    }
    tl_indices *families = &addresses->families;
    const uint32_t *start =
        tl_map_slot(&addresses->family_starts, parent, (uint32_t)families->count);
    if (!start || (*start == families->count && !list_family(tree, parent, families))) {
        addresses->out_of_memory = true;
        return 0;
    }
    const tl_index *children = families->items + *start + 1;
    const tl_index *found = bsearch(&node, children, children[-1], sizeof node, tl_compare_indices);
    return (uint32_t)(found - children);
}

tl_index *tl_nodes_by_address(const tl_tree *tree, tl_order order)
{
    tl_index *node_at = tl_zero_array(tree->count, sizeof *node_at);
    tl_indices children = {0};
    if (node_at && tl_store_of(tree)->all_ordered[order]) {
        for (tl_index node = 0; node < tree->count; node++) {
            node_at[node] = node;
        }
        return node_at;
    }
    /* A parent's address is below its children's, so each is filled in before its turn. */
    for (uint32_t address = 0; node_at && address < tree->count; address++) {
        if (!tl_canonical_children(tree, node_at[address], order, &children)) {
            free(node_at);
            node_at = NULL;
        }
        for (uint32_t at = 0, next = address + 1; node_at && at < children.count; at++) {
            node_at[next] = children.items[at];
            next += tree->nodes[children.items[at]].size;
        }
    }
    free(children.items);
    return node_at;
}

tl_digest tl_digest_of(const tl_tree *tree, tl_order order)
{
    tl_digest digest;
    snprintf(digest.text, sizeof digest.text, "%016" PRIx64 "%016" PRIx64,
             tree->hashes[order][0].high, tree->hashes[order][0].low);
    return digest;
}
