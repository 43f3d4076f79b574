/* A template for an engine of your own. Copy it, then:
 *
 *     cc -shared -fPIC -o mine.so plugin.c $(pkg-config --cflags treelab)
 *     treelab conform ./mine.so
 *     treelab diff -e ./mine.so old.xml new.xml
 *     treelab bench --corpus DIR -e ./mine.so,anchor --out results
 *
 * An engine only says which old node became which new node; treelab makes the script, prices it and
 * checks it. This one is naive on purpose: going down from the roots, each new child takes the
 * first of the next few old children that has its kind and name.
 *
 * The lines that start with TL_ and take the job are for `treelab explain`, and may all go.
 * <treelab/toolkit.h> has what the built-in engines use: arrays, a map, assignment and more. */
#include <treelab/engine.h>
#include <treelab/lesson.h>
#include <treelab/toolkit/caption.h>

/* Users set these with -o KEY=VALUE. treelab checks the values, and lists them with their help. */
static const tl_option options[] = {
    {"reach", TL_OPTION_INTEGER, "4", "how many old siblings to try", 1, 1000, NULL},
    {0},
};

/* A strip of the old siblings that were tried, each cell pointing at its node. */
static void show_tries(tl_job *job, tl_index first, tl_index taken)
{
    enum { TRIES }; /* an engine numbers its strips and tables as it likes */
    uint32_t count = 0;
    TL_STRIP(job, TL_FOR_STEP, TRIES, "Tried");
    for (tl_index x = first; TL_SHOWING(job) && x <= taken; x = tl_tree_end(job->old_tree, x)) {
        TL_ITEM(job, TRIES, x, TL_NONE, "%s", tl_caption_of(job->old_tree, x).text);
        TL_MARK(job, TL_FOR_STEP, x == taken ? TL_CHOSEN : TL_DIMMED,
                tl_cell_at(TRIES, 0, count++));
    }
}

/* Nodes are indices in document order, and tl_tree_end() of a node is its next sibling. */
static void match_children(tl_job *job, tl_index old_parent, tl_index new_parent, int64_t reach)
{
    const tl_tree *old_tree = job->old_tree;
    const tl_tree *new_tree = job->new_tree;
    const tl_index end = tl_tree_end(old_tree, old_parent);
    tl_index first_free = old_parent + 1;
    TL_EACH_CHILD (y, new_tree, new_parent) {
        tl_index x = first_free;
        for (int64_t tried = 0; x < end && tried < reach; tried++, x = tl_tree_end(old_tree, x)) {
            /* Counts of work become columns in bench's results. */
            tl_job_count(job, "pairs", 1);
            /* Equal names have equal numbers in both trees. To compare whole subtrees, use
             * tl_hash_equal() on the trees' `hashes[TL_ORDERED]`. */
            if (old_tree->nodes[x].kind == new_tree->nodes[y].kind &&
                old_tree->nodes[x].name == new_tree->nodes[y].name) {
                tl_matching_link(job->matching, x, y);
                /* A step, and then the pieces that belong to it. Unwatched, they cost nothing. */
                TL_STEP_AT(job, "link", x, y, "Same kind and name, at try %d", (int)tried + 1);
                TL_BADGE(job, TL_FOR_RUN, TL_NONE, y, "try %d", (int)tried + 1);
                show_tries(job, first_free, x);
                first_free = tl_tree_end(old_tree, x);
                break;
            }
        }
    }
}

/* To fail, return TL_FAIL(error, status, "why"). Never print or exit. */
static tl_status match(tl_job *job, tl_error *error)
{
    (void)error;
    const int64_t reach = tl_settings_integer(job->settings, "reach");
    TL_IDEA(job,
            "Most nodes keep their name, their parent and their order. So each new child takes "
            "the first of the next few old children that has its name. A node that moved is not "
            "found.");
    TL_OUTLINE(job, "parents", "For each linked pair, from the roots down:");
    TL_OUTLINE(job, "link", "  link each new child to a namesake among the next %d old ones.",
               (int)reach);
    TL_STAGE(job, "Pair children from the top down");
    /* The roots are linked already, and parents come before children: no recursion is needed. */
    for (tl_index y = 0; y < job->new_tree->count; y++) {
        if (job->matching->old_of[y] != TL_NONE) {
            match_children(job, job->matching->old_of[y], y, reach);
        }
    }
    return TL_OK;
}

/* treelab looks for this name. */
const tl_engine tl_plugin_engine = {
    .version = TL_ENGINE_VERSION,
    .name = "template",
    .summary = "pairs children by name, from the top down",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .traits = 0, /* add TL_ENGINE_MOVES or TL_ENGINE_RENAMES if its matchings imply them */
    .options = options,
    .match = match,
};
