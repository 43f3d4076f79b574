#include "engines/semantic/buckets.h"

bool sem_buckets_fill(sem_buckets *buckets, const uint32_t *key_of, uint32_t node_count,
                      uint32_t key_count)
{
    uint32_t *starts = tl_zero_array((size_t)key_count + 1, sizeof *starts);
    *buckets = (sem_buckets){.starts = starts};
    if (!starts) {
        return false;
    }
    for (tl_index node = 0; node < node_count; node++) {
        if (key_of[node] != TL_NONE) {
            starts[key_of[node]]++;
        }
    }
    for (uint32_t key = 0; key < key_count; key++) {
        starts[key + 1] += starts[key];
    }
    /* Each bucket fills from its end, which leaves `starts` at its beginning. */
    buckets->nodes = tl_zero_array(starts[key_count], sizeof *buckets->nodes);
    for (tl_index node = node_count; buckets->nodes && node-- > 0;) {
        if (key_of[node] != TL_NONE) {
            buckets->nodes[--starts[key_of[node]]] = node;
        }
    }
    return buckets->nodes != NULL;
}

void sem_buckets_free(sem_buckets *buckets)
{
    free(buckets->starts);
    free(buckets->nodes);
    *buckets = (sem_buckets){0};
}

uint32_t sem_list_rank(sem_list list, uint32_t bound)
{
    uint32_t low = 0;
    uint32_t high = list.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (list.items[middle] < bound) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
