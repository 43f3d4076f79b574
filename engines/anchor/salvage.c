/* A subtree that is about to be inserted may equal one that is about to be deleted. Even if it has
 * twins, one move is cheaper. But a piece is not carried from the inside of a deleted subtree to
 * the inside of an inserted one: that would be cheaper too, and would tell the reader nothing. */
#include "engines/anchor/steps.h"

#include <string.h>

static bool is_spare(const anchor_state *state, int side, tl_index node, bool whole)
{
    if (!anchor_is_free(state, side, node)) {
        return false;
    }
    const tl_node *spare = anchor_node(state, side, node);
    return spare->kind != TL_ATTRIBUTE && !(whole && anchor_is_free(state, side, spare->parent)) &&
           !anchor_is_blank(state, side, node);
}

/* Links whole spare subtrees of one side to their equals on the other, in document order. */
static void link_spares(anchor_state *state, int side, bool both_whole)
{
    const anchor_side *first = &state->sides[side];
    const anchor_side *second = &state->sides[!side];
    for (tl_index node = 0; node < first->tree->count; node++) {
        if (is_spare(state, side, node, true)) {
            anchor_list_labelled(state, side, node, first->classes[node]);
            state->counts[first->classes[node]]++;
        }
    }
    for (tl_index node = 0; node < second->tree->count; node++) {
        if (second->partners[node] == TL_NONE && state->counts[second->classes[node]] > 0 &&
            is_spare(state, !side, node, both_whole)) {
            anchor_list_labelled(state, !side, node, second->classes[node]);
            state->counts[second->classes[node]]--;
        }
    }
    memset(state->counts, 0, state->classes.count * sizeof *state->counts);
    anchor_link_labelled(state, TL_NAMESAKES_IN_TURN, "a move beats a delete and an insert");
}

void anchor_salvage(anchor_state *state)
{
    link_spares(state, NEW, true);
    link_spares(state, NEW, false);
    link_spares(state, OLD, false);
}
