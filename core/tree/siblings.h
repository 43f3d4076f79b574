/* A number for each node of a few families of siblings. A delta touches little of a large tree, and
 * an array over all its nodes would cost more to page in than the delta does to write. */
#ifndef TREELAB_CORE_TREE_SIBLINGS_H
#define TREELAB_CORE_TREE_SIBLINGS_H

#include "core/util/array.h"
#include "core/util/map.h"

#include <treelab/tree.h>

typedef struct tl_sibling {
    tl_index node;
    uint32_t number; /* the caller's; 0 at first */
} tl_sibling;

/* Valid until another family is listed. */
typedef struct tl_siblings {
    tl_sibling *children; /* in document order; NULL if memory ran out */
    uint32_t count;
    bool is_new;
} tl_siblings;

/* Starts zeroed but for `tree`. */
typedef struct tl_sibling_table {
    const tl_tree *tree;
    tl_map starts;                 /* by parent */
    TL_ARRAY(tl_sibling) siblings; /* each family follows an entry whose number is its count */
} tl_sibling_table;

/* Lists the children the first time that it is asked. */
tl_siblings tl_siblings_under(tl_sibling_table *families, tl_index parent);
tl_sibling *tl_siblings_find(tl_siblings family, tl_index child);
void tl_sibling_table_free(tl_sibling_table *families);

#endif
