#include "engines/common/namesakes.h"

static int compare_named(const void *a, const void *b)
{
    const tl_named_node *x = a;
    const tl_named_node *y = b;
    return x->label != y->label ? TL_COMPARE(x->label, y->label) : TL_COMPARE(x->node, y->node);
}

static bool list_free_children(const tl_tree *tree, tl_index parent, const tl_index *partners,
                               tl_named_nodes *list)
{
    list->count = 0;
    TL_EACH_CHILD (child, tree, parent) {
        if (partners[child] == TL_NONE &&
            !TL_PUSH(*list, (tl_named_node){tl_label(tree, child), child})) {
            return false;
        }
    }
    return true;
}

/* Lists with the same names in the same order pair in turn as they stand. */
static bool in_step(const tl_named_nodes *xs, const tl_named_nodes *ys)
{
    size_t at = 0;
    while (at < xs->count && at < ys->count && xs->items[at].label == ys->items[at].label) {
        at++;
    }
    return at == xs->count || at == ys->count;
}

static bool is_sole(const tl_named_nodes *sorted, size_t at)
{
    const uint64_t label = sorted->items[at].label;
    return (at == 0 || sorted->items[at - 1].label != label) &&
           (at + 1 == sorted->count || sorted->items[at + 1].label != label);
}

bool tl_namesakes_link(tl_namesakes *space, tl_matching *matching, tl_index old_parent,
                       tl_index new_parent, tl_namesake_rule rule)
{
    tl_named_nodes *xs = &space->old_children;
    tl_named_nodes *ys = &space->new_children;
    if (!list_free_children(matching->old_tree, old_parent, matching->new_of, xs) ||
        !list_free_children(matching->new_tree, new_parent, matching->old_of, ys)) {
        return false;
    }
    if (rule == TL_NAMESAKES_SOLE || !in_step(xs, ys)) {
        tl_sort(xs->items, xs->count, sizeof *xs->items, compare_named);
        tl_sort(ys->items, ys->count, sizeof *ys->items, compare_named);
    }
    for (size_t i = 0, j = 0; i < xs->count && j < ys->count;) {
        const int order = TL_COMPARE(xs->items[i].label, ys->items[j].label);
        if (order == 0 && (rule == TL_NAMESAKES_IN_TURN || (is_sole(xs, i) && is_sole(ys, j)))) {
            tl_matching_link(matching, xs->items[i].node, ys->items[j].node);
        }
        i += order <= 0;
        j += order >= 0;
    }
    return true;
}

void tl_namesakes_free(tl_namesakes *space)
{
    free(space->old_children.items);
    free(space->new_children.items);
    *space = (tl_namesakes){0};
}
