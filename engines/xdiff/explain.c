#include "engines/xdiff/explain.h"

#include <treelab/lesson.h>

void xdiff_introduce_plain(tl_job *job)
{
    TL_IDEA(job,
            "X-Diff ignores the order of siblings, and pairs two nodes only if they have the same "
            "name and their parents are paired. "
            "The distance of two subtrees is then the cheapest way to pair their children: a pair "
            "costs its own distance, and a child left over costs its number of nodes. "
            "So distances can be tabled from the leaves up, each cell from cells that are there "
            "already. "
            "The last cell is the cost of the cheapest script, and following its choices back down "
            "gives the matching.");
    TL_OUTLINE(job, "filter", "Filter out the subtrees with equal hashes.");
    TL_OUTLINE(job, "leaves", "Two values are 0 or 1 apart.");
    TL_OUTLINE(job, "table", "Going up, table all pairs on each path of names.");
    TL_OUTLINE(job, "down", "Going down, for each linked pair that differs:");
    TL_OUTLINE(job, "assign", "  take the cheapest assignment of its children,");
    TL_OUTLINE(job, "link", "  and link them.");
}

void xdiff_introduce_pruned(tl_job *job)
{
    TL_IDEA(
        job,
        "X-Diff ignores the order of siblings, and pairs the children of two paired nodes, name "
        "by name, so that the sum of their distances is least. "
        "The distance of two subtrees is the number of nodes to update, insert or delete, and "
        "comes from pairing their children in the same way. "
        "The paper computes every distance (-o prune=off shows that), but this form starts from "
        "lower bounds, written ≥, and computes only the pairs that look cheapest. "
        "Once the cheapest assignment holds no bound, none can beat it.");
    TL_OUTLINE(job, "filter", "Going down, filter out the children with equal hashes.");
    TL_OUTLINE(job, "bound", "Where the rest leave a choice, bound each distance.");
    TL_OUTLINE(job, "pick", "Assign one at a time. If a pick is only a bound:");
    TL_OUTLINE(job, "tighten", "  raise it by counting values, and pick again;");
    TL_OUTLINE(job, "compute", "  or compute the distance, and pick again.");
    TL_OUTLINE(job, "assign", "Stop when every pick is a true distance.");
    TL_OUTLINE(job, "link", "Link the children.");
}
