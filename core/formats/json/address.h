/* How a delta names nodes and documents.
 *
 * A node's address is its index once the children of every node whose order does not count are
 * sorted by hash. So a delta fits every file that equals its own in its model, such as the result
 * of patching with it. Where all order counts, the address is the index. */
#ifndef TREELAB_CORE_FORMATS_JSON_ADDRESS_H
#define TREELAB_CORE_FORMATS_JSON_ADDRESS_H

#include "core/util/map.h"

#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

/* Works out each family of siblings once, when first asked. */
typedef struct tl_addresses {
    const tl_tree *tree;
    uint32_t
        *offsets; /* by node: how far its address lies past its parent's; 0 before it is known */
    tl_indices families;  /* the large ones in which a position was asked for */
    tl_map family_starts; /* by parent */
    tl_order order;
    tl_indices siblings;
    bool out_of_memory;
} tl_addresses;

/* The tree must be hashed in `order`. Running out of memory sets `out_of_memory`, and spoils the
 * answers.
 */
tl_addresses tl_addresses_start(const tl_tree *tree, tl_order order);
void tl_addresses_free(tl_addresses *addresses);

uint32_t tl_address_of(tl_addresses *addresses, tl_index node);
/* Among the parent's attributes as written, or among its other children. */
uint32_t tl_position_of(tl_addresses *addresses, tl_index node);

/* Every node, by its address, in an array to free; NULL when memory runs out. */
tl_index *tl_nodes_by_address(const tl_tree *tree, tl_order order);

/* The root's hash, in hexadecimal. */
typedef struct tl_digest {
    char text[33];
} tl_digest;

tl_digest tl_digest_of(const tl_tree *tree, tl_order order);

#endif
