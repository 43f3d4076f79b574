#include "core/util/array.h"

#include <malloc.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Most of the cost of filling a large array is its page faults; huge pages need 512 times fewer. */
static void *prefer_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 2 << 20 };
    if (memory && bytes >= HUGE_PAGE) {
        const size_t offset = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)memory - offset, offset + malloc_usable_size(memory), MADV_HUGEPAGE);
    }
#endif
    return memory;
}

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
    return prefer_huge_pages(moved, grown * item_size);
}

void *tl_zero_array(size_t count, size_t item_size)
{
    return prefer_huge_pages(calloc(count + 1, item_size), count * item_size);
}

uint32_t *tl_none_array(size_t count)
{
    uint32_t *items = prefer_huge_pages(malloc((count + 1) * sizeof *items), count * sizeof *items);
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
