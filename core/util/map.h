/* A hash map from 64-bit keys to 32-bit values. */
#ifndef TREELAB_CORE_UTIL_MAP_H
#define TREELAB_CORE_UTIL_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tl_map_entry {
    uint32_t key_low; /* in halves, so that an entry takes 12 bytes */
    uint32_t key_high;
    uint32_t value;
} tl_map_entry;

/* Starts zeroed. An entry whose value is TL_NONE is empty, so that value cannot be stored. */
typedef struct tl_map {
    tl_map_entry *entries;
    size_t capacity;
    size_t count;
} tl_map;

/* Makes room for `count` keys in all. False when memory runs out. */
bool tl_map_reserve(tl_map *map, size_t count);
/* TL_NONE if the key is absent. */
uint32_t tl_map_get(const tl_map *map, uint64_t key);
/* Where the key's value lies, `initial` if the key is new; valid until the next call. NULL when
 * memory runs out. */
uint32_t *tl_map_slot(tl_map *map, uint64_t key, uint32_t initial);
/* Leaves it empty, and fit to use again. */
void tl_map_free(tl_map *map);

static inline uint64_t tl_map_key(uint32_t high, uint32_t low)
{
    return (uint64_t)high << 32U | low;
}

#endif
