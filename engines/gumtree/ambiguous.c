/* The end of the top-down phase: equal subtrees with several copies.
 *
 * The paper sorts every possible pair of copies by the dice of their parents, and takes each pair
 * whose two subtrees are still free. For k copies that is k * k pairs. We sort the pairs of parents
 * instead, and only those with a dice above 0. The copies left over then pair in document order. */
#include "engines/gumtree/explain.h"

#include <treelab/toolkit/map.h>

/* For each old parent. It keeps the list linear where parents nest, and all have a dice above 0. */
enum { MOST_NEW_PARENTS = 32 };

/* The new copies, in queues by class and parent, each in document order. */
typedef struct queues {
    tl_map first;
    tl_index *next; /* by node */
} queues;

typedef struct ambiguity {
    tl_job *job;
    const tl_classes *classes;
    const bool *old_ambiguous;
    const bool *new_ambiguous;
    bool *holds_copy; /* by new node: a child is ambiguous */
    queues by_parent;
    queues anywhere; /* with TL_NONE for the parent */
    gumtree_dice dice;
    gumtree_pairs parents;
    uint64_t steps;
} ambiguity;

/* Node 0 is never a copy, so it ends a queue. */
static bool put_first(queues *copies, uint64_t key, tl_index y)
{
    tl_index *first = tl_map_slot(&copies->first, key, 0);
    if (first) {
        copies->next[y] = *first;
        *first = y;
    }
    return first != NULL;
}

static bool queue_new_copies(ambiguity *state)
{
    const tl_tree *tree = state->job->new_tree;
    state->holds_copy = tl_zero_array(tree->count, sizeof *state->holds_copy);
    state->by_parent.next = tl_none_array(tree->count);
    state->anywhere.next = tl_none_array(tree->count);
    bool allocated = state->holds_copy && state->by_parent.next && state->anywhere.next;
    for (tl_index y = tree->count; allocated && y-- > 0;) {
        if (state->new_ambiguous[y]) {
            const uint32_t class = state->classes->of_new[y];
            const tl_index parent = tree->nodes[y].parent;
            state->holds_copy[parent] = true;
            allocated = put_first(&state->by_parent, tl_map_key(class, parent), y) &&
                        put_first(&state->anywhere, tl_map_key(class, TL_NONE), y);
        }
    }
    state->steps += tree->count;
    return allocated;
}

static bool has_ambiguous_child(const ambiguity *state, tl_index x)
{
    TL_EACH_CHILD (child, state->job->old_tree, x) {
        if (state->old_ambiguous[child]) {
            return true;
        }
    }
    return false;
}

static bool list_new_parents(ambiguity *state, tl_index x)
{
    gumtree_pairs *found = &state->dice.pairs;
    bool allocated = gumtree_dice_list(&state->dice, state->job->matching, x);
    size_t count = 0;
    for (size_t at = 0; at < found->count; at++) {
        if (state->holds_copy[found->items[at].new_node]) {
            found->items[count++] = found->items[at];
        }
    }
    tl_sort(found->items, count, sizeof *found->items, gumtree_compare_pairs);
    for (size_t at = 0; allocated && at < count && at < MOST_NEW_PARENTS; at++) {
        allocated = TL_PUSH(state->parents, found->items[at]);
    }
    return allocated;
}

static bool sort_parents_by_dice(ambiguity *state)
{
    bool allocated = true;
    for (tl_index x = 0; allocated && x < state->job->old_tree->count; x++) {
        allocated = !has_ambiguous_child(state, x) || list_new_parents(state, x);
    }
    tl_sort(state->parents.items, state->parents.count, sizeof *state->parents.items,
            gumtree_compare_pairs);
    return allocated;
}

/* If `x` is a free copy, matches it with the first free one under `parent`, if there is any. */
static bool match_copy(ambiguity *state, tl_index x, tl_index parent, double dice)
{
    tl_job *job = state->job;
    queues *copies = parent == TL_NONE ? &state->anywhere : &state->by_parent;
    const uint64_t key = tl_map_key(state->classes->of_old[x], parent);
    state->steps++;
    if (!state->old_ambiguous[x] || job->matching->new_of[x] != TL_NONE ||
        tl_map_get(&copies->first, key) == TL_NONE) {
        return true;
    }
    tl_index *first = tl_map_slot(&copies->first, key, 0);
    if (!first) {
        return false;
    }
    while (*first != 0 && job->matching->old_of[*first] != TL_NONE) {
        *first = copies->next[*first];
        state->steps++;
    }
    if (*first == 0) {
        return true;
    }
    if (tl_matching_link_subtrees(job->matching, x, *first, TL_ORDERED, NULL) != TL_OK) {
        return false;
    }
    if (job->tracing) {
        gumtree_show_copies(job, x, *first, dice);
    }
    return true;
}

static bool match_copies(ambiguity *state)
{
    const tl_tree *old_tree = state->job->old_tree;
    bool allocated = true;
    for (size_t at = 0; at < state->parents.count; at++) {
        const gumtree_pair parents = state->parents.items[at];
        TL_EACH_CHILD (x, old_tree, parents.old_node) {
            allocated = allocated && match_copy(state, x, parents.new_node, parents.dice);
        }
    }
    for (tl_index x = 0; allocated && x < old_tree->count; x++) {
        allocated = match_copy(state, x, TL_NONE, 0);
    }
    return allocated;
}

bool gumtree_match_ambiguous(tl_job *job, const tl_classes *classes, const bool *old_ambiguous,
                             const bool *new_ambiguous)
{
    ambiguity state = {.job = job,
                       .classes = classes,
                       .old_ambiguous = old_ambiguous,
                       .new_ambiguous = new_ambiguous};
    bool allocated = queue_new_copies(&state);
    if (allocated && state.anywhere.first.count > 0) {
        TL_STAGE(job, "Top-down: match the copies that waited, by the dice of their parents");
        allocated = sort_parents_by_dice(&state) && match_copies(&state);
    }
    tl_job_count(job, "steps", state.steps + state.dice.steps);
    free(state.holds_copy);
    tl_map_free(&state.by_parent.first);
    free(state.by_parent.next);
    tl_map_free(&state.anywhere.first);
    free(state.anywhere.next);
    gumtree_dice_free(&state.dice);
    free(state.parents.items);
    return allocated;
}
