/* The naive approach of the XOR paper (section 4.1), which its top-down search is measured
 * against: compare every old node with the new node of the same Id. It prunes nothing, and so it
 * misses nothing. */
#include <treelab/lesson.h>
#include <treelab/toolkit/caption.h>
#include <treelab/toolkit/id_walk.h>

static bool compare_values(tl_job *job, void *context, const char *id, tl_index x, tl_index y)
{
    uint64_t *changed = context;
    if (tl_kind_describe(job->old_tree->nodes[x].kind)->branch) {
        TL_STEP_AT(job, "visit", x, y, "%s: go on to the children", id);
    } else if (tl_tree_same_value(job->old_tree, x, job->new_tree, y)) {
        TL_STEP_AT(job, "compare", x, y, "%s: the values are equal", id);
        TL_BADGE(job, TL_FOR_RUN, x, y, "=");
    } else {
        ++*changed;
        TL_STEP_AT(job, "compare", x, y, "%s: %s became %s", id,
                   tl_caption_of(job->old_tree, x).text, tl_caption_of(job->new_tree, y).text);
        TL_BADGE(job, TL_FOR_RUN, x, y, "≠");
    }
    return false;
}

static void introduce(tl_job *job)
{
    TL_IDEA(job,
            "A node's Id is its path: the names from the root down, with a number where siblings "
            "share a name. "
            "Nodes with the same Id are taken to be the same node, and every such pair is visited. "
            "Nothing is skipped, so no change is missed. "
            "But one inserted sibling renumbers all that follow it, and they then seem rewritten.");
    TL_OUTLINE(job, "visit", "Visit each pair with the same Id, from the roots down:");
    TL_OUTLINE(job, "compare", "  if they are leaves, compare their values;");
    TL_OUTLINE(job, "children", "  otherwise pair their children by Id.");
    TL_OUTLINE(job, "unmatched", "An Id that one tree lacks is a delete or an insert.");
}

static tl_status match(tl_job *job, tl_error *error)
{
    uint64_t changed = 0;
    introduce(job);
    TL_STAGE(job, "Compare every node with the node of the same Id");
    const tl_status status = tl_id_walk(job, compare_values, &changed, error);
    tl_job_count(job, "changed", changed);
    return status;
}

const tl_engine tl_engine_naive = {
    .version = TL_ENGINE_VERSION,
    .name = "naive",
    .summary = "the XOR paper's baseline: compares every node with the one in the same position",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .traits = TL_ENGINE_MOVES,
    .match = match,
};
