/* The inside of a map, which plugins do not see. */
#ifndef TREELAB_CORE_UTIL_MAP_H
#define TREELAB_CORE_UTIL_MAP_H

#include <treelab/toolkit/map.h>

/* Empty if its value is TL_NONE. */
typedef struct tl_map_entry {
    uint32_t key_low; /* in halves, so that an entry takes 12 bytes */
    uint32_t key_high;
    uint32_t value;
} tl_map_entry;

/* Where the search for a key starts. */
static inline size_t tl_map_home(const tl_map *map, uint64_t key)
{
    return ((key ^ (key >> 32U)) * UINT64_C(0x9e3779b97f4a7c15) >> 32U) & (map->capacity - 1);
}

/* In a large map each key is a cache miss, unless it is announced this many keys early. */
enum { TL_MAP_AHEAD = 16 };

/* GCC drops a call that only prefetches, unless it is inlined first. */
__attribute__((always_inline)) static inline void tl_map_prefetch(const tl_map *map, uint64_t key)
{
    if (map->capacity > 0) {
        __builtin_prefetch(&map->entries[tl_map_home(map, key)]);
    }
}

#endif
