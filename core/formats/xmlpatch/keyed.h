/* Steps that select an element by its keys, so that a patch still fits when siblings have come and
 * gone. A step is right only if no sibling matches it too when its operation runs, so the writer
 * counts the children in and out as the patch adds and removes them. */
#ifndef TREELAB_CORE_FORMATS_XMLPATCH_KEYED_H
#define TREELAB_CORE_FORMATS_XMLPATCH_KEYED_H

#include "core/formats/xmlpatch/alignment.h"
#include "core/formats/xmlpatch/output.h"

/* An old or new child of an element that is being patched, whose declarations are the new ones. */
typedef struct tl_child {
    const tl_tree *tree;
    tl_index node;
    tl_index new_parent;
} tl_child;

/* Starts zeroed but for `output`. */
typedef struct tl_keyed {
    tl_output *output;
    /* By the hash of a parent and a step: how many children match it, at first and now. Steps with
     * equal hashes are counted together, which can only make a key seem repeated. */
    tl_map old_matches;
    tl_map matches;
} tl_keyed;

void tl_keyed_free(tl_keyed *keyed);

typedef enum tl_presence { TL_CHILD_OLD, TL_CHILD_ADDED, TL_CHILD_REMOVED } tl_presence;

/* Takes any kind of node. */
void tl_keyed_count(tl_keyed *keyed, tl_child child, tl_presence presence);

/* Adds a step to the output's path, unless no key identifies the child. Old children that are left
 * must all stand before the new ones. */
bool tl_keyed_select(tl_keyed *keyed, tl_child child, bool is_old);

/* Whether patching the aligned children of `x` and `y` leaves alone those that are keys, which the
 * path to them compares. */
bool tl_keyed_children_stay(const tl_output *output, const tl_tree *old_tree, tl_index x,
                            tl_index y, const tl_alignment *alignment);

#endif
