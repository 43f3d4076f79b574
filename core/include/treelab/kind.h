/* The kinds of tree and of node. Deltas and digests depend on the numbers: only ever append. */
#ifndef TREELAB_KIND_H
#define TREELAB_KIND_H

#include <stdbool.h>
#include <treelab/api.h>

TL_BEGIN_API

typedef enum tl_tree_kind { TL_TREE_DOCUMENT, TL_TREE_DTD } tl_tree_kind;

typedef enum tl_kind {
    TL_ROOT, /* node 0 of every tree: the document node */
    TL_ELEMENT,
    TL_ATTRIBUTE,
    TL_TEXT,
    TL_COMMENT,
    TL_INSTRUCTION, /* the name is the target */
    TL_REFERENCE,   /* to an entity that could not be expanded; it has only a name */
    TL_DOCTYPE,     /* the value is all between "<!DOCTYPE " and ">" */
    TL_KIND_COUNT
} tl_kind;

typedef struct tl_kind_info {
    const char *name; /* as deltas spell it */
    bool branch;      /* it may have children, and has no value */
    bool unordered;   /* the order of its children never means anything */
} tl_kind_info;

const tl_kind_info *tl_kind_describe(tl_kind kind);

TL_END_API

#endif
