/* Under two partners, the free children pair for one reason after another, the surest first. */
#include "engines/anchor/keys.h"
#include "engines/anchor/steps.h"

static bool has_free_child(const anchor_state *state, int side, tl_index parent)
{
    TL_EACH_CHILD (child, state->sides[side].tree, parent) {
        if (anchor_is_free(state, side, child)) {
            return true;
        }
    }
    return false;
}

static bool is_open(const anchor_state *state, const tl_index parents[2])
{
    return has_free_child(state, NEW, parents[NEW]) && has_free_child(state, OLD, parents[OLD]);
}

/* Attributes, and fields such as <title> that occur once in each parent. The root elements pair
 * whatever their names. */
static void link_sole_names(anchor_state *state, const tl_index parents[2])
{
    for (int side = OLD; side <= NEW; side++) {
        const tl_tree *tree = state->sides[side].tree;
        TL_EACH_CHILD (child, tree, parents[side]) {
            const bool is_root = parents[side] == 0 && tree->nodes[child].kind == TL_ELEMENT;
            anchor_list_labelled(state, side, child,
                                 is_root && state->lenient ? TL_ELEMENT : tl_label(tree, child));
        }
    }
    anchor_link_labelled(state, TL_NAMESAKES_SOLE, "neither has a sibling of its name");
}

static void link_equal(anchor_state *state, const tl_index parents[2], tl_namesake_rule rule,
                       uint32_t least_size)
{
    for (int side = OLD; side <= NEW; side++) {
        const anchor_side *from = &state->sides[side];
        TL_EACH_CHILD (child, from->tree, parents[side]) {
            if (from->partners[child] == TL_NONE && from->tree->nodes[child].size >= least_size) {
                anchor_list_labelled(state, side, child, from->classes[child]);
            }
        }
    }
    anchor_link_labelled(state, rule, "their parents are partners");
}

/* Where order means nothing, all children stand in the same place. */
static void link_names_in_turn(anchor_state *state, const tl_index parents[2])
{
    for (int side = OLD; side <= NEW; side++) {
        const tl_tree *tree = state->sides[side].tree;
        TL_EACH_CHILD (child, tree, parents[side]) {
            if (anchor_is_free(state, side, child)) {
                anchor_list_labelled(state, side, child, tl_label(tree, child));
            }
        }
    }
    anchor_link_labelled(state, TL_NAMESAKES_IN_TURN, "they have the same name, in any order");
}

static void settle_children(anchor_state *state, const tl_index parents[2])
{
    const bool ordered = anchor_order_counts(state, parents[OLD], parents[NEW]);
    anchor_link_keyed_children(state, parents);
    if (!is_open(state, parents)) {
        return;
    }
    link_sole_names(state, parents);
    if (ordered && is_open(state, parents)) {
        link_equal(state, parents, TL_NAMESAKES_SOLE, 2);
        anchor_align(state, parents);
    }
    if (is_open(state, parents)) {
        /* Moving a leaf saves no more than updating one in its place, so leaves wait for that. */
        link_equal(state, parents, TL_NAMESAKES_IN_TURN, ordered && !state->lenient ? 2 : 1);
        anchor_search(state, parents);
    }
    if (!ordered && state->lenient) {
        link_names_in_turn(state, parents);
    }
}

void anchor_settle(anchor_state *state, tl_index top)
{
    const tl_tree *tree = state->sides[NEW].tree;
    for (tl_index y = top, end = tl_tree_end(tree, top); y < end;) {
        if (anchor_is_done(state, NEW, y)) {
            y = tl_tree_end(tree, y);
            continue;
        }
        if (!anchor_is_free(state, NEW, y) && tree->nodes[y].size > 1) {
            settle_children(state, (const tl_index[]){anchor_partner(state, NEW, y), y});
        }
        y++;
    }
}
