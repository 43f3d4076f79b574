/* Phase 3. Within one element type, a subtree that would be deleted has moved if an equal one would
 * be inserted. The largest go first, so that a group moves whole and not member by member. */
#include "engines/dtd_diff/matcher.h"

typedef struct leftover {
    uint32_t size;
    uint32_t hash;
    tl_index node;
} leftover;

typedef TL_ARRAY(leftover) leftovers;

static int compare_subtrees(const leftover *a, const leftover *b)
{
    return a->size != b->size ? TL_COMPARE(b->size, a->size) : TL_COMPARE(a->hash, b->hash);
}

static int compare_leftovers(const void *a, const void *b)
{
    const int order = compare_subtrees(a, b);
    return order ? order : TL_COMPARE(((const leftover *)a)->node, ((const leftover *)b)->node);
}

/* Phase 2 works from the top down, so nothing below an unmatched node is matched. */
static bool list_leftovers(const tl_tree *tree, tl_index declaration, const tl_index *partners,
                           const uint32_t *hashes, leftovers *list)
{
    list->count = 0;
    for (tl_index node = declaration; node < tl_tree_end(tree, declaration); node++) {
        if (partners[node] == TL_NONE && tree->nodes[node].kind != TL_ATTRIBUTE &&
            !TL_PUSH(*list, (leftover){tree->nodes[node].size, hashes[node], node})) {
            return false;
        }
    }
    tl_sort(list->items, list->count, sizeof(leftover), compare_leftovers);
    return true;
}

static tl_status link_equal_leftovers(dtd_matcher *matcher, const leftovers *p, const leftovers *q)
{
    tl_job *job = matcher->job;
    tl_status status = TL_OK;
    for (size_t i = 0, j = 0; status == TL_OK && i < p->count && j < q->count;) {
        const tl_index x = p->items[i].node;
        const tl_index y = q->items[j].node;
        const int order = compare_subtrees(&p->items[i], &q->items[j]);
        if (order < 0 || job->matching->new_of[x] != TL_NONE) {
            i++;
        } else if (order > 0 || job->matching->old_of[y] != TL_NONE) {
            j++;
        } else {
            status = dtd_link(matcher, x, y);
            TL_STEP(job, x, y, "%s is left over in both versions, so it has moved.",
                    dtd_old_label(matcher, x));
        }
    }
    return status;
}

tl_status dtd_detect_moves(dtd_matcher *matcher)
{
    const tl_job *job = matcher->job;
    const tl_matching *matching = job->matching;
    leftovers p = {0};
    leftovers q = {0};
    tl_status status = TL_OK;
    TL_EACH_CHILD (x, job->old_tree, 0) {
        const tl_index y = matching->new_of[x];
        if (status == TL_OK && y != TL_NONE && !dtd_same_hash(matcher, x, y)) {
            status =
                list_leftovers(job->old_tree, x, matching->new_of, matcher->classes.of_old, &p) &&
                        list_leftovers(job->new_tree, y, matching->old_of, matcher->classes.of_new,
                                       &q)
                    ? link_equal_leftovers(matcher, &p, &q)
                    : TL_FAIL_MEMORY(matcher->error);
        }
    }
    free(p.items);
    free(q.items);
    return status;
}
