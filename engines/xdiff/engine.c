/* X-Diff: the cheapest script between unordered trees, when only nodes with the same signature
 * under matched parents may match. The distance of two subtrees is that of the cheapest assignment
 * between their children, once equal children are paired off. */
#include "core/tree/hash.h"

#include <treelab/engine.h>

typedef struct child {
    uint64_t signature;
    tl_hash hash;
    tl_index node;
} child;

typedef TL_ARRAY(child) children;

typedef struct column {
    int64_t price;
    int64_t slack;
    int64_t row_price;
    size_t row;
    size_t before;
    bool reached;
} column;

static int compare_subtrees(const child *x, const child *y)
{
    if (x->signature != y->signature) {
        return TL_COMPARE(x->signature, y->signature);
    }
    return x->hash.high != y->hash.high ? TL_COMPARE(x->hash.high, y->hash.high)
                                        : TL_COMPARE(x->hash.low, y->hash.low);
}

static int compare_children(const void *a, const void *b)
{
    const int order = compare_subtrees(a, b);
    return order ? order : TL_COMPARE(((const child *)a)->node, ((const child *)b)->node);
}

static bool list_children(const tl_tree *tree, tl_index parent, children *list)
{
    TL_EACH_CHILD (node, tree, parent) {
        const uint64_t signature = (uint64_t)tree->nodes[node].name << 8U | tree->nodes[node].kind;
        if (!TL_PUSH(*list, (child){signature, tree->hashes[TL_UNORDERED][node], node})) {
            return false;
        }
    }
    tl_sort(list->items, list->count, sizeof(child), compare_children);
    return true;
}

/* The Hungarian method on a square table. Rows and columns count from 1. */
static void assign(const int64_t *costs, size_t size, column *columns)
{
    for (size_t row = 1; row <= size; row++) {
        for (size_t at = 0; at <= size; at++) {
            columns[at].slack = INT64_MAX;
            columns[at].reached = false;
        }
        size_t last = 0;
        for (columns[0].row = row; columns[last].row;) {
            const size_t from = columns[last].row;
            size_t next = 0;
            columns[last].reached = true;
            for (size_t at = 1; at <= size; at++) {
                column *to = &columns[at];
                const int64_t slack =
                    costs[(from - 1) * size + at - 1] - columns[from].row_price - to->price;
                if (!to->reached && slack < to->slack) {
                    to->slack = slack;
                    to->before = last;
                }
                if (!to->reached && (!next || to->slack < columns[next].slack)) {
                    next = at;
                }
            }
            const int64_t step = columns[next].slack;
            for (size_t at = 0; at <= size; at++) {
                if (columns[at].reached) {
                    columns[columns[at].row].row_price += step;
                    columns[at].price -= step;
                } else {
                    columns[at].slack -= step;
                }
            }
            last = next;
        }
        for (; last; last = columns[last].before) {
            columns[last].row = columns[columns[last].before].row;
        }
    }
}

static bool distance(tl_job *job, tl_index x, tl_index y, bool link, int64_t *cost);

/* Adds to `*cost` what the best assignment saves over deleting and inserting everything. */
static bool match_group(tl_job *job, const child *xs, size_t rows, const child *ys, size_t count,
                        bool link, int64_t *cost)
{
    const size_t size = rows > count ? rows : count;
    if (link && size == 1) {
        return distance(job, xs->node, ys->node, true, cost);
    }
    int64_t *costs = calloc(size * size, sizeof *costs);
    column *columns = calloc(size + 1, sizeof *columns);
    bool fed = costs && columns;
    for (size_t at = 0; fed && at < rows * count; at++) {
        fed = distance(job, xs[at / count].node, ys[at % count].node, false,
                       &costs[at / count * size + at % count]);
    }
    tl_job_count(job, "pairs", rows * count);
    if (fed) {
        assign(costs, size, columns);
    }
    for (size_t at = 0; fed && at < count; at++) {
        const size_t row = columns[at + 1].row - 1;
        if (row < rows && link) {
            fed = distance(job, xs[row].node, ys[at].node, true, cost);
        } else if (row < rows) {
            *cost += costs[row * size + at];
        }
    }
    free(costs);
    free(columns);
    return fed;
}

static bool filter_equal(tl_job *job, children *xs, children *ys, bool link, int64_t *cost)
{
    size_t kept[2] = {0, 0};
    for (size_t i = 0, j = 0; i < xs->count || j < ys->count;) {
        const int order = i == xs->count   ? 1
                          : j == ys->count ? -1
                                           : compare_subtrees(&xs->items[i], &ys->items[j]);
        if (order < 0) {
            xs->items[kept[0]++] = xs->items[i++];
        } else if (order > 0) {
            ys->items[kept[1]++] = ys->items[j++];
        } else {
            const tl_index x = xs->items[i++].node;
            const tl_index y = ys->items[j++].node;
            *cost -= 2 * (int64_t)job->old_tree->nodes[x].size;
            if (link && tl_matching_link_subtrees(job->matching, x, y, TL_UNORDERED, NULL)) {
                return false;
            }
        }
    }
    xs->count = kept[0];
    ys->count = kept[1];
    return true;
}

static size_t run_end(const children *list, size_t at, uint64_t signature)
{
    while (at < list->count && list->items[at].signature == signature) {
        at++;
    }
    return at;
}

/* Adds to `*cost` the distance less both sizes. */
static bool distance(tl_job *job, tl_index x, tl_index y, bool link, int64_t *cost)
{
    children xs = {0};
    children ys = {0};
    if (link) {
        tl_matching_link(job->matching, x, y);
    }
    *cost -= 1 + tl_tree_same_value(job->old_tree, x, job->new_tree, y);
    bool fed = list_children(job->old_tree, x, &xs) && list_children(job->new_tree, y, &ys) &&
               filter_equal(job, &xs, &ys, link, cost);
    for (size_t i = 0, j = 0; fed && i < xs.count && j < ys.count;) {
        const uint64_t a = xs.items[i].signature;
        const uint64_t b = ys.items[j].signature;
        const size_t i_end = run_end(&xs, i, a < b ? a : b);
        const size_t j_end = run_end(&ys, j, a < b ? a : b);
        fed = a != b ||
              match_group(job, xs.items + i, i_end - i, ys.items + j, j_end - j, link, cost);
        i = i_end;
        j = j_end;
    }
    free(xs.items);
    free(ys.items);
    return fed;
}

static tl_status match(tl_job *job, tl_error *error)
{
    int64_t cost = 0;
    TL_STAGE(job, "Match the cheapest assignment of children, from the roots down");
    return distance(job, 0, 0, true, &cost) ? TL_OK : TL_FAIL_MEMORY(error);
}

const tl_engine tl_engine_xdiff = {
    .version = TL_ENGINE_VERSION,
    .name = "xdiff",
    .summary = "X-Diff: the cheapest script without moves, ignoring sibling order",
    .input = TL_TREE_DOCUMENT,
    .order = TL_UNORDERED,
    .traits = TL_ENGINE_EXACT,
    .match = match,
};
