/* The walk that the XOR paper's two algorithms share: depth first, over nodes with the same Id.
 *
 * A node's Id (section 4.3) is its parent's Id, its name, and its number among the siblings of
 * that name, as in CATALOG.CD0.TITLE. Two nodes have the same Id just when their parents do and
 * their names and numbers agree, so the walk needs no strings; it spells them only for a trace. */
#ifndef TREELAB_TOOLKIT_ID_WALK_H
#define TREELAB_TOOLKIT_ID_WALK_H

#include <treelab/engine.h>
#include <treelab/toolkit/symbol.h>

TL_BEGIN_API

/* Looks at two nodes with the same Id, which is "" unless the job is traced. True prunes the
 * search: their subtrees are assumed equal. */
typedef bool tl_id_visitor(tl_job *job, void *context, const char *id, tl_index old_node,
                           tl_index new_node);

/* Links and visits the pairs, and counts them as "visited". A node whose Id the other tree lacks
 * stays unmatched. Its own steps are at the outline's keys "children" and "unmatched". */
tl_status tl_id_walk(tl_job *job, tl_id_visitor *visit, void *context, tl_error *error)
    TL_TOOLKIT_SYMBOL(id_walk);

TL_END_API

#endif
