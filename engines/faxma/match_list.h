/* The paper's list u: the new sequence as copies from the old one, and inserts. */
#ifndef TREELAB_ENGINES_FAXMA_MATCH_LIST_H
#define TREELAB_ENGINES_FAXMA_MATCH_LIST_H

#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

/* The next `length` new tokens: cpy(from, from + length), or an insert if `from` is TL_NONE. */
typedef struct faxma_operation {
    uint32_t from;
    uint32_t length;
} faxma_operation;

typedef TL_ARRAY(faxma_operation) faxma_match_list;

/* Joins an operation to the last one where they make one insert or one copy. False when memory runs
 * out. */
static inline bool faxma_append(faxma_match_list *list, faxma_operation next)
{
    if (list->count > 0) {
        faxma_operation *last = &list->items[list->count - 1];
        if (next.from == (last->from == TL_NONE ? TL_NONE : last->from + last->length)) {
            last->length += next.length;
            return true;
        }
    }
    return next.length == 0 || TL_PUSH(*list, next);
}

#endif
