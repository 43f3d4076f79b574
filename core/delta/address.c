#include "core/delta/address.h"

#include "core/tree/hash.h"
#include "core/tree/store.h"

#include <inttypes.h>
#include <stdio.h>

tl_addresses tl_addresses_start(const tl_tree *tree, tl_order order)
{
    return (tl_addresses){.families.tree = tree, .order = order};
}

void tl_addresses_free(tl_addresses *addresses)
{
    tl_sibling_table_free(&addresses->families);
    free(addresses->siblings.items);
}

/* The node's entry in its family; NULL when memory runs out. */
static const tl_sibling *look_up(tl_addresses *addresses, tl_index node, tl_siblings *family)
{
    const tl_tree *tree = addresses->families.tree;
    const tl_index parent = tree->nodes[node].parent;
    tl_indices *siblings = &addresses->siblings;
    *family = tl_siblings_under(&addresses->families, parent);
    const bool sort = family->is_new && !tl_tree_is_ordered(tree, parent, addresses->order);
    if (!family->children ||
        (sort && !tl_canonical_children(tree, parent, addresses->order, siblings))) {
        addresses->starved = true;
        return NULL;
    }
    for (uint32_t at = 0, offset = 1; sort && at < family->count; at++) {
        tl_siblings_find(*family, siblings->items[at])->number = offset;
        offset += tree->nodes[siblings->items[at]].size;
    }
    return tl_siblings_find(*family, node);
}

uint32_t tl_address_of(tl_addresses *addresses, tl_index node)
{
    const tl_tree *tree = addresses->families.tree;
    uint32_t address = 0;
    for (; node != 0 && !addresses->starved; node = tree->nodes[node].parent) {
        const tl_index parent = tree->nodes[node].parent;
        if (tl_tree_is_ordered(tree, parent, addresses->order) ||
            tree->nodes[parent].size == tree->nodes[node].size + 1) {
            address += node - parent;
        } else {
            tl_siblings family;
            const tl_sibling *entry = look_up(addresses, node, &family);
            address += entry ? entry->number : 0;
        }
    }
    return address;
}

uint32_t tl_position_of(tl_addresses *addresses, tl_index node)
{
    const tl_tree *tree = addresses->families.tree;
    if (tree->nodes[node].kind == TL_ATTRIBUTE) {
        return tl_store_of(tree)->layout.items[node].rank;
    }
    const tl_index parent = tree->nodes[node].parent;
    tl_siblings family;
    const tl_sibling *entry = look_up(addresses, node, &family);
    return entry
               ? (uint32_t)(entry - family.children) - (tl_tree_content(tree, parent) - parent - 1)
               : 0;
}

tl_index *tl_nodes_by_address(const tl_tree *tree, tl_order order)
{
    tl_index *node_at = tl_zero_array(tree->count, sizeof *node_at);
    tl_indices children = {0};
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
