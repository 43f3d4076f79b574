#include "core/util/array.h"

#include <string.h>

void *tl_array_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    size_t grown = *capacity < 8 ? 16 : *capacity * 2;
    if (grown < wanted) {
        grown = wanted;
    }
    void *moved = grown <= SIZE_MAX / item_size ? realloc(items, grown * item_size) : NULL;
    if (!moved) {
        return items;
    }
    *capacity = grown;
    return moved;
}

uint32_t *tl_none_array(size_t count)
{
    uint32_t *items = malloc((count + 1) * sizeof *items);
    if (items) {
        memset(items, 0xff, count * sizeof *items);
    }
    return items;
}

void tl_sort(void *items, size_t count, size_t item_size,
             int (*compare)(const void *, const void *))
{
    if (count > 1) {
        qsort(items, count, item_size, compare);
    }
}
