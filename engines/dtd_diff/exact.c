/* `search=exact`, which is not the paper's: the cheapest script for each element type, to hold
 * DTD-Diff against. It has the paper's operations, but a subtree may both move and change.
 *
 * The new model's nodes are taken in document order. Each is inserted, or takes a free old node
 * with its label, which either stays or moves. A branch ends when its cost and a lower bound on the
 * rest pass a budget, and the budget grows by 1 until a matching fits. */
#include "engines/dtd_diff/explain.h"

#include <string.h>
#include <treelab/toolkit/namesakes.h>

enum { MOST_STEPS = 1 << 28 };
/* A label has a tally for each cardinality, and one for all of them. */
enum { ANY_CARDINALITY = 4, TALLIES_PER_LABEL };

/* A group, name or keyword. Place 0 holds the declaration. */
typedef struct particle {
    tl_index node;
    uint32_t label;
    uint32_t cardinality; /* 0 for none */
    uint32_t parent;      /* places, as are the next three */
    uint32_t previous;    /* the sibling before it, or 0 */
    uint32_t partner;
    uint32_t last_stayed; /* the partner of the last sibling up to here that did not move, or 0 */
    uint32_t choice;      /* the next to try: two for each old place, then the insert */
    uint32_t spent;       /* up to and including this one */
} particle;

typedef TL_ARRAY(particle) particles;

typedef struct exact_search {
    dtd_matcher *matcher;
    particles xs;
    particles ys;
    tl_map labels;
    int32_t *surplus;   /* by tally: free old nodes, less new ones still to place */
    uint32_t imbalance; /* the sum of their absolute values: at most twice the cost to come */
    uint64_t steps;
} exact_search;

static bool list_particles(exact_search *state, const tl_tree *tree, tl_index declaration,
                           particles *list)
{
    static const char signs[] = "?*+";
    if (!TL_PUSH(*list, (particle){.node = declaration})) {
        return false;
    }
    for (tl_index node = declaration + 1; node < tl_tree_end(tree, declaration); node++) {
        if (tree->nodes[node].kind == TL_ATTRIBUTE) {
            continue;
        }
        const char sign = *tl_dtd_property(tree, node, TL_DTD_CARDINALITY);
        const uint32_t *label =
            tl_map_slot(&state->labels, tl_label(tree, node), (uint32_t)state->labels.count);
        if (!label) {
            return false;
        }
        particle next = {.node = node,
                         .label = *label,
                         .cardinality = sign ? (uint32_t)(strchr(signs, sign) - signs) + 1 : 0,
                         .parent = (uint32_t)list->count - 1,
                         .partner = TL_NONE};
        while (next.parent != 0 && list->items[next.parent].node != tree->nodes[node].parent) {
            next.previous = next.parent;
            next.parent = list->items[next.parent].parent;
        }
        if (!TL_PUSH(*list, next)) {
            return false;
        }
    }
    return true;
}

static void add_surplus(exact_search *state, const particle *item, int32_t amount)
{
    const uint32_t tallies[] = {item->cardinality, ANY_CARDINALITY};
    for (size_t at = 0; at < TL_COUNT_OF(tallies); at++) {
        int32_t *surplus = &state->surplus[item->label * TALLIES_PER_LABEL + tallies[at]];
        state->imbalance += (uint32_t)(abs(*surplus + amount) - abs(*surplus));
        *surplus += amount;
    }
}

static uint32_t weight(const particle *item)
{
    return 1 + (item->cardinality != 0);
}

/* False if the choice is impossible, or pointless. */
static bool place(exact_search *state, uint32_t j, uint32_t choice)
{
    particle *y = &state->ys.items[j];
    const particle *parent = &state->ys.items[y->parent];
    const uint32_t i = choice / 2;
    y->last_stayed = state->ys.items[y->previous].last_stayed;
    y->spent = state->ys.items[j - 1].spent;
    if (i == state->xs.count) {
        y->spent += weight(y);
    } else {
        particle *x = &state->xs.items[i];
        const bool moves = choice % 2;
        const bool ordered =
            state->matcher->job->new_tree->nodes[parent->node].kind == TL_DTD_SEQUENCE;
        const bool may_stay = x->parent == parent->partner && (!ordered || i > y->last_stayed);
        if (x->partner != TL_NONE || x->label != y->label ||
            (moves ? may_stay && !ordered : !may_stay)) {
            return false;
        }
        x->partner = j;
        y->partner = i;
        y->last_stayed = moves ? y->last_stayed : i;
        y->spent += (uint32_t)(moves + (x->cardinality != y->cardinality));
        add_surplus(state, x, -1);
    }
    add_surplus(state, y, 1);
    return true;
}

static void take_back(exact_search *state, uint32_t j)
{
    particle *y = &state->ys.items[j];
    add_surplus(state, y, -1);
    if (y->partner != TL_NONE) {
        add_surplus(state, &state->xs.items[y->partner], 1);
        state->xs.items[y->partner].partner = TL_NONE;
        y->partner = TL_NONE;
    }
}

static uint32_t cost_of_deletes(const exact_search *state)
{
    uint32_t cost = 0;
    for (size_t i = 0; i < state->xs.count; i++) {
        cost += state->xs.items[i].partner == TL_NONE ? weight(&state->xs.items[i]) : 0;
    }
    return cost;
}

/* If so, the partners are left as that matching has them. */
static bool fits(exact_search *state, uint32_t budget)
{
    uint32_t j = 1;
    while (j > 0 && ++state->steps <= MOST_STEPS) {
        particle *y = &state->ys.items[j];
        if (y->choice > 2 * state->xs.count) {
            y->choice = 0;
            if (--j > 0) {
                take_back(state, j);
            }
        } else if (place(state, j, y->choice++)) {
            const bool is_last = j + 1 == state->ys.count;
            if (y->spent + (is_last ? cost_of_deletes(state) : state->imbalance / 2) > budget) {
                take_back(state, j);
            } else if (is_last) {
                return true;
            } else {
                j++;
            }
        }
    }
    return false;
}

static void link_partners(const exact_search *state)
{
    tl_matching *matching = state->matcher->job->matching;
    for (size_t j = 1; j < state->ys.count; j++) {
        const particle *y = &state->ys.items[j];
        if (y->partner != TL_NONE) {
            const particle *x = &state->xs.items[y->partner];
            tl_matching_link(matching, x->node, y->node);
            if (x->cardinality && y->cardinality) {
                tl_matching_link(matching, x->node + 1, y->node + 1);
            }
        }
    }
}

static tl_status deepen(exact_search *state)
{
    dtd_matcher *matcher = state->matcher;
    const tl_tree *old_tree = matcher->job->old_tree;
    const tl_index element = state->xs.items[0].node;
    for (size_t i = 1; i < state->xs.count; i++) {
        add_surplus(state, &state->xs.items[i], 1);
    }
    for (size_t j = 1; j < state->ys.count; j++) {
        add_surplus(state, &state->ys.items[j], -1);
    }
    for (uint32_t budget = state->imbalance / 2; state->steps <= MOST_STEPS; budget++) {
        if (fits(state, budget)) {
            link_partners(state);
            TL_STEP_AT(matcher->job, "exact", element, state->ys.items[0].node,
                       "%s: the cheapest script costs %u.", dtd_old_label(matcher, element),
                       budget);
            return TL_OK;
        }
    }
    return TL_FAIL_AT(matcher->error, TL_LIMIT, old_tree->file, old_tree->nodes[element].line,
                      "the content models of %s differ too much for search=exact",
                      tl_tree_name(old_tree, element));
}

static tl_status match_exactly(dtd_matcher *matcher, tl_index x, tl_index y)
{
    exact_search state = {.matcher = matcher};
    if (list_particles(&state, matcher->job->old_tree, x, &state.xs) &&
        list_particles(&state, matcher->job->new_tree, y, &state.ys)) {
        state.surplus = tl_zero_array(state.labels.count * TALLIES_PER_LABEL, sizeof(int32_t));
    }
    const tl_status status = state.surplus ? deepen(&state) : TL_FAIL_MEMORY(matcher->error);
    free(state.xs.items);
    free(state.ys.items);
    tl_map_free(&state.labels);
    free(state.surplus);
    return status;
}

tl_status dtd_match_content_trees_exactly(dtd_matcher *matcher)
{
    tl_job *job = matcher->job;
    tl_status status = TL_OK;
    TL_EACH_CHILD (x, job->old_tree, 0) {
        const tl_index y = job->matching->new_of[x];
        if (status == TL_OK && y != TL_NONE && !dtd_same_hash(matcher, x, y)) {
            tl_job_progress(job, "content models", x, job->old_tree->count);
            status = match_exactly(matcher, x, y);
        }
    }
    return status;
}
