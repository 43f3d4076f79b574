/* From any matching to its script. What has no partner is deleted or inserted. A pair is updated or
 * renamed where it differs, and moved if its parents are not a pair, or if it falls outside the
 * longest run of siblings that keep their order. */
#include "core/tree/store.h"

#include <string.h>
#include <treelab/script.h>
#include <treelab/toolkit/increasing.h>

typedef struct placed_op {
    tl_op op;
    tl_index place; /* the new node at which it is listed */
} placed_op;

/* A new node whose partner is its equal; and the same if the nodes before the two are so too. */
enum { EQUAL = 1, EQUAL_IN_STEP };

typedef struct script_builder {
    const tl_matching *matching;
    tl_order order;
    bool names_agree; /* they may not, between trees that belong to different diffs */
    TL_ARRAY(placed_op) ops;
    uint8_t *steady;    /* by new node: one of those, or 0 */
    tl_index steps_end; /* of the last run of nodes in step that was looked at */
    tl_indices stayers;
    bool out_of_memory;
} script_builder;

const char *tl_op_name(tl_op_type type)
{
    static const char *const names[TL_OP_TYPE_COUNT] = {"insert", "delete", "update", "rename",
                                                        "move"};
    return names[type];
}

static void add(script_builder *state, tl_op op, tl_index place)
{
    state->out_of_memory = state->out_of_memory || !TL_PUSH(state->ops, (placed_op){op, place});
}

static uint32_t unmatched_size(const tl_tree *tree, tl_index top, const tl_index *partners)
{
    uint32_t size = 0;
    for (tl_index node = top; node < tl_tree_end(tree, top);) {
        size += partners[node] == TL_NONE;
        node = partners[node] == TL_NONE ? node + 1 : tl_tree_end(tree, node);
    }
    return size;
}

static void add_deletes(script_builder *state, tl_index x, tl_index y)
{
    const tl_matching *matching = state->matching;
    tl_index place = y + 1;
    TL_EACH_CHILD (child, matching->old_tree, x) {
        const tl_index partner = matching->new_of[child];
        if (partner == TL_NONE) {
            add(state,
                (tl_op){TL_DELETE, child, TL_NONE,
                        unmatched_size(matching->old_tree, child, matching->new_of)},
                place);
        } else if (matching->new_tree->nodes[partner].parent == y) {
            place = tl_tree_end(matching->new_tree, partner);
        }
    }
}

static bool stays_under(const tl_matching *matching, tl_index child, tl_index x)
{
    const tl_index partner = matching->old_of[child];
    return partner != TL_NONE && matching->old_tree->nodes[partner].parent == x &&
           matching->new_tree->nodes[child].kind != TL_ATTRIBUTE;
}

static void add_reorderings(script_builder *state, tl_index x, tl_index y)
{
    const tl_matching *matching = state->matching;
    tl_indices *stayers = &state->stayers;
    stayers->count = 0;
    TL_EACH_CHILD (child, matching->new_tree, y) {
        if (stays_under(matching, child, x) && !TL_PUSH(*stayers, matching->old_of[child])) {
            state->out_of_memory = true;
        }
    }
    state->out_of_memory =
        state->out_of_memory || !tl_keep_increasing(stayers->items, stayers->count);
    if (state->out_of_memory || stayers->count < 2) {
        return;
    }
    size_t at = 0;
    TL_EACH_CHILD (child, matching->new_tree, y) {
        if (stays_under(matching, child, x) && stayers->items[at++] == TL_NONE) {
            add(state, (tl_op){TL_MOVE, matching->old_of[child], child, 1}, child);
        }
    }
}

static bool same_name(const script_builder *state, tl_index x, tl_index y)
{
    const tl_tree *old_tree = state->matching->old_tree;
    const tl_tree *new_tree = state->matching->new_tree;
    return state->names_agree ? old_tree->nodes[x].name == new_tree->nodes[y].name
                              : strcmp(tl_tree_name(old_tree, x), tl_tree_name(new_tree, y)) == 0;
}

/* Notes the pairs that are known to be equal, and unlinks those that cannot be partners. */
static void sort_out_links(const script_builder *state, tl_matching *matching)
{
    const tl_hash *old_hashes = matching->old_tree->hashes[state->order];
    const tl_hash *new_hashes = matching->new_tree->hashes[state->order];
    const tl_index *old_of = matching->old_of;
    uint8_t *steady = state->steady;
    for (tl_index y = 0, count = matching->new_tree->count; y < count; y++) {
        const tl_index x = old_of[y];
        if (x == TL_NONE) {
            continue;
        }
        if (old_hashes && new_hashes && tl_hash_equal(old_hashes[x], new_hashes[y])) {
            steady[y] = y > 0 && steady[y - 1] && old_of[y - 1] == x - 1 ? EQUAL_IN_STEP : EQUAL;
            continue;
        }
        const tl_kind kind = matching->old_tree->nodes[x].kind;
        if (kind != matching->new_tree->nodes[y].kind ||
            (kind != TL_ELEMENT && !same_name(state, x, y))) {
            tl_matching_unlink(matching, x);
        }
    }
}

/* Whether a subtree is linked node for node to its equal, and so holds no operation. */
static bool is_unchanged(script_builder *state, tl_index y, tl_index end)
{
    if (state->steps_end <= y) {
        state->steps_end = y + 1;
        while (state->steady[state->steps_end] == EQUAL_IN_STEP) {
            state->steps_end++;
        }
    }
    return state->steady[y] && end <= state->steps_end;
}

static void add_changes(script_builder *state, tl_index x, tl_index y)
{
    const tl_tree *old_tree = state->matching->old_tree;
    const tl_tree *new_tree = state->matching->new_tree;
    if (!same_name(state, x, y)) {
        add(state, (tl_op){TL_RENAME, x, y, 1}, y);
    }
    if (!tl_tree_same_value(old_tree, x, new_tree, y)) {
        add(state, (tl_op){TL_UPDATE, x, y, 1}, y);
    }
    add_deletes(state, x, y);
    if (new_tree->nodes[y].size > 2 && (tl_tree_is_ordered(old_tree, x, state->order) ||
                                        tl_tree_is_ordered(new_tree, y, state->order))) {
        add_reorderings(state, x, y);
    }
}

static void add_all(script_builder *state)
{
    const tl_matching *matching = state->matching;
    const tl_tree *new_tree = matching->new_tree;
    for (tl_index y = 0; y < new_tree->count;) {
        const tl_index x = matching->old_of[y];
        const tl_index parents_partner = y ? matching->old_of[new_tree->nodes[y].parent] : TL_NONE;
        if (x == TL_NONE) {
            if (parents_partner != TL_NONE) {
                add(state,
                    (tl_op){TL_INSERT, TL_NONE, y, unmatched_size(new_tree, y, matching->old_of)},
                    y);
            }
            y++;
            continue;
        }
        if (matching->old_tree->nodes[x].parent != parents_partner) {
            add(state, (tl_op){TL_MOVE, x, y, 1}, y);
        }
        const tl_index end = tl_tree_end(new_tree, y);
        if (is_unchanged(state, y, end) || matching->assumed_equal[x]) {
            y = end;
        } else {
            add_changes(state, x, y++);
        }
    }
}

static int compare_ops(const void *a, const void *b)
{
    static const int turn[] = {
        [TL_DELETE] = 0, [TL_INSERT] = 1, [TL_MOVE] = 2, [TL_RENAME] = 3, [TL_UPDATE] = 4};
    const placed_op *x = a;
    const placed_op *y = b;
    if (x->place != y->place) {
        return TL_COMPARE(x->place, y->place);
    }
    return x->op.type != y->op.type ? turn[x->op.type] - turn[y->op.type]
                                    : TL_COMPARE(x->op.old_node, y->op.old_node);
}

tl_status tl_script_build(tl_matching *matching, tl_order order, tl_script **script,
                          tl_error *error)
{
    *script = NULL;
    const tl_status status = tl_matching_check(matching, error);
    if (status != TL_OK) {
        return status;
    }
    script_builder state = {.matching = matching,
                            .order = order,
                            .steady = tl_zero_array((size_t)matching->new_tree->count + 1, 1),
                            .names_agree =
                                tl_tree_names_agree(matching->old_tree, matching->new_tree)};
    if (!state.steady) {
        return TL_FAIL_MEMORY(error);
    }
    sort_out_links(&state, matching);
    add_all(&state);
    tl_sort(state.ops.items, state.ops.count, sizeof(placed_op), compare_ops);
    tl_script *made =
        state.out_of_memory ? NULL : malloc(sizeof *made + state.ops.count * sizeof(tl_op));
    if (made) {
        *made = (tl_script){.matching = matching,
                            .order = order,
                            .ops = (tl_op *)(made + 1),
                            .count = state.ops.count};
        for (size_t at = 0; at < made->count; at++) {
            made->ops[at] = state.ops.items[at].op;
            made->cost += made->ops[at].cost;
        }
    }
    free(state.ops.items);
    free(state.steady);
    free(state.stayers.items);
    *script = made;
    return made ? TL_OK : TL_FAIL_MEMORY(error);
}

void tl_script_free(tl_script *script)
{
    free(script);
}
