#include "core/delta/address.h"

#include "core/tree/hash.h"
#include "core/tree/store.h"

#include <inttypes.h>
#include <stdio.h>

tl_addresses tl_addresses_start(const tl_tree *tree, tl_order order)
{
    tl_addresses addresses = {.tree = tree,
                              .order = order,
                              .address = calloc(tree->count, sizeof(uint32_t)),
                              .position = calloc(tree->count, sizeof(uint32_t))};
    addresses.starved = !addresses.address || !addresses.position;
    return addresses;
}

void tl_addresses_free(tl_addresses *addresses)
{
    free(addresses->address);
    free(addresses->position);
    free(addresses->siblings.items);
}

static bool settle_children(tl_addresses *addresses, tl_index parent)
{
    const tl_tree *tree = addresses->tree;
    tl_indices *siblings = &addresses->siblings;
    if (!tl_canonical_children(tree, parent, addresses->order, siblings)) {
        return false;
    }
    uint32_t next = addresses->address[parent] + 1;
    for (size_t at = 0; at < siblings->count; at++) {
        addresses->address[siblings->items[at]] = next;
        next += tree->nodes[siblings->items[at]].size;
    }
    uint32_t position = 0;
    TL_EACH_CHILD (child, tree, parent) {
        addresses->position[child] = tree->nodes[child].kind == TL_ATTRIBUTE
                                         ? tl_store_of(tree)->layout.items[child].rank
                                         : position++;
    }
    return true;
}

static bool settle(tl_addresses *addresses, tl_index node)
{
    tl_index parents[TL_MAX_DEPTH + 1];
    size_t count = 0;
    while (!addresses->starved && node != 0 && addresses->address[node] == 0) {
        node = parents[count++] = addresses->tree->nodes[node].parent;
    }
    while (!addresses->starved && count > 0) {
        addresses->starved = !settle_children(addresses, parents[--count]);
    }
    return !addresses->starved;
}

uint32_t tl_address_of(tl_addresses *addresses, tl_index node)
{
    return settle(addresses, node) ? addresses->address[node] : 0;
}

uint32_t tl_position_of(tl_addresses *addresses, tl_index node)
{
    return settle(addresses, node) ? addresses->position[node] : 0;
}

tl_digest tl_digest_of(const tl_tree *tree, tl_order order)
{
    tl_digest digest;
    snprintf(digest.text, sizeof digest.text, "%016" PRIx64 "%016" PRIx64,
             tree->hashes[order][0].high, tree->hashes[order][0].low);
    return digest;
}
