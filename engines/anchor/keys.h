/* Keys: attributes and children that the user declares to identify their elements. */
#ifndef TREELAB_ENGINES_ANCHOR_KEYS_H
#define TREELAB_ENGINES_ANCHOR_KEYS_H

#include "engines/anchor/state.h"

/* Fills `key_values`, `key_rows` and `owners`. False when memory runs out. */
bool anchor_find_owners(anchor_state *state);

/* False if the nodes are, or lie in, elements with different keys. */
bool anchor_keys_allow(const anchor_state *state, tl_index x, tl_index y);

/* Whether the node and its partner both have a key. */
bool anchor_held_by_key(const anchor_state *state, int side, tl_index node);

/* Links the children of two partners whose keys are equal, whatever links they had elsewhere. */
void anchor_link_keyed_children(anchor_state *state, const tl_index parents[2]);

#endif
