/* What territory.c and demand.c share: each version's count of a value. */
#ifndef TREELAB_ENGINES_SEMANTIC_TALLY_H
#define TREELAB_ENGINES_SEMANTIC_TALLY_H

#include "engines/semantic/territory.h"

/* How many elements ahead, and for how many nodes of each, tallies are fetched. */
enum { AHEAD = 12, FIRST_NODES = 8 };

static inline sem_tally *sem_tally_of(sem_territories *own, uint32_t value)
{
    sem_tally *tally = &own->tallies[value];
    if (tally->name != own->name) {
        *tally = (sem_tally){.total = tally->total, .name = own->name};
    }
    return tally;
}

/* Values follow no order, so in a large document each tally is a cache miss unless it is asked for
 * early. `counted` is the version whose tallies will be read. GCC drops a call that only
 * prefetches, unless it is inlined first. */
__attribute__((always_inline)) static inline void
sem_fetch_tallies_ahead(const sem_territories *own, uint32_t place, const sem_territories *counted)
{
    if (place + AHEAD >= own->elements.count) {
        return;
    }
    if (place + 2 * AHEAD < own->elements.count) {
        const tl_index later = own->elements.items[place + 2 * AHEAD];
        __builtin_prefetch(&own->version->tree->nodes[later]);
        __builtin_prefetch(&own->version->value_of[later]);
        __builtin_prefetch(&own->version->type_of[later]);
        __builtin_prefetch(&own->holder[later]);
    }
    const tl_index element = own->elements.items[place + AHEAD];
    const tl_index end = tl_tree_end(own->version->tree, element);
    for (tl_index node = element + 1; node < end && node <= element + FIRST_NODES; node++) {
        const uint32_t value = own->version->value_of[node];
        if (value != TL_NONE) {
            __builtin_prefetch(&counted->tallies[value]);
        }
    }
}

#endif
