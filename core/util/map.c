#include "core/util/map.h"

#include <string.h>
#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

static tl_map_entry *probe(const tl_map *map, uint64_t key)
{
    const size_t mask = map->capacity - 1;
    for (size_t at = tl_map_home(map, key);; at = (at + 1) & mask) {
        tl_map_entry *entry = &map->entries[at];
        if (entry->value == TL_NONE || tl_map_key(entry->key_high, entry->key_low) == key) {
            return entry;
        }
    }
}

static bool has_room(size_t capacity, size_t count)
{
    return count <= capacity / 4 * 3;
}

bool tl_map_reserve(tl_map *map, size_t count)
{
    if (has_room(map->capacity, count)) {
        return true;
    }
    if (count > SIZE_MAX / 4) {
        return false;
    }
    tl_map grown = {.capacity = 16, .count = map->count};
    while (!has_room(grown.capacity, count)) {
        grown.capacity *= 2;
    }
    grown.entries = tl_zero_array(grown.capacity, sizeof *grown.entries);
    if (!grown.entries) {
        return false;
    }
    memset(grown.entries, 0xff, grown.capacity * sizeof *grown.entries);
    for (size_t at = 0; at < map->capacity; at++) {
        const tl_map_entry *entry = &map->entries[at];
        if (entry->value != TL_NONE) {
            *probe(&grown, tl_map_key(entry->key_high, entry->key_low)) = *entry;
        }
    }
    free(map->entries);
    *map = grown;
    return true;
}

uint32_t tl_map_get(const tl_map *map, uint64_t key)
{
    return map->capacity ? probe(map, key)->value : TL_NONE;
}

uint32_t *tl_map_slot(tl_map *map, uint64_t key, uint32_t initial)
{
    if (!tl_map_reserve(map, map->count + 1)) {
        return NULL;
    }
    tl_map_entry *entry = probe(map, key);
    if (entry->value == TL_NONE) {
        *entry = (tl_map_entry){(uint32_t)key, (uint32_t)(key >> 32U), initial};
        map->count++;
    }
    return &entry->value;
}

void tl_map_free(tl_map *map)
{
    free(map->entries);
    *map = (tl_map){0};
}
