/* A tree that can be edited: what patches and generators work on.
 *
 * A draft starts as a copy of a tree, with the same indices; nodes added later are numbered on from
 * there. Attributes may stand anywhere among the children, in the order in which to write them.
 * Running out of memory sticks: later edits do nothing, and tl_draft_finish reports it. */
#ifndef TREELAB_CORE_TREE_DRAFT_H
#define TREELAB_CORE_TREE_DRAFT_H

#include "core/util/strings.h"

#include <treelab/tree.h>

typedef struct tl_draft_node {
    tl_index parent; /* all five are TL_NONE where there is none */
    tl_index first;
    tl_index last;
    tl_index previous;
    tl_index next;
    uint32_t name; /* these four are numbered in `text`; TL_NONE: as in the source */
    uint32_t value;
    uint32_t indent;
    uint32_t closing;
    uint8_t kind;
    uint8_t flags;
    bool touched; /* it, or anything below it, may differ from the source in more than flags */
} tl_draft_node;

/* Read the nodes freely; change them through the functions. */
typedef struct tl_draft {
    const tl_tree *source;
    TL_ARRAY(tl_draft_node) nodes;
    tl_strings text;
    tl_map spellings; /* by node: those that were given, numbered in `text` */
    bool out_of_memory;
} tl_draft;

/* The source must outlive the draft. Free the draft whatever the result. */
tl_status tl_draft_start(tl_draft *draft, const tl_tree *source, tl_error *error);
void tl_draft_free(tl_draft *draft);

/* A new node that hangs nowhere yet; TL_NONE when memory runs out. `name` and `value` may be NULL.
 */
tl_index tl_draft_add(tl_draft *draft, tl_kind kind, const char *name, const char *value);
/* The same for a copy of any tree's subtree, with its indentation. The copies are numbered in turn.
 */
tl_index tl_draft_add_copy(tl_draft *draft, const tl_tree *tree, tl_index node);

/* Takes a subtree out. Unless it is put back, it is deleted. */
void tl_draft_detach(tl_draft *draft, tl_index node);
/* Moves a subtree under `parent`, before its child `before`, or last if that is TL_NONE. */
void tl_draft_insert(tl_draft *draft, tl_index node, tl_index parent, tl_index before);

/* Valid until the next edit, so not to be passed to one. */
const char *tl_draft_name(const tl_draft *draft, tl_index node);
const char *tl_draft_value(const tl_draft *draft, tl_index node);
const char *tl_draft_indentation(const tl_draft *draft, tl_index node);

void tl_draft_rename(tl_draft *draft, tl_index node, const char *name);
void tl_draft_update(tl_draft *draft, tl_index node, const char *value);
/* How to write a node that was added or updated, as in tl_store, until it is renamed or updated. */
void tl_draft_spell(tl_draft *draft, tl_index node, const char *spelling);
/* The subtree's lines shift along. A node given "" takes a sibling's; TL_NO_INDENT gives it none.
 */
#define TL_NO_INDENT "-"
void tl_draft_indent(tl_draft *draft, tl_index node, const char *indent);
void tl_draft_closing(tl_draft *draft, tl_index node, const char *indent);

/* Makes the tree that the draft now is, joining adjacent text and dropping empty text. If `indices`
 * is given it gets an array to free: for each draft node, its index in that tree or TL_NONE. */
tl_status tl_draft_finish(const tl_draft *draft, tl_tree **tree, tl_index **indices,
                          tl_error *error);

#endif
