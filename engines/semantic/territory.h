/* Territories (section 5.1), for the elements of one name at a time. None is ever built, as each is
 * nearly the whole document.
 *
 * An element's territory is what lies under it, and the common ground: what lies under the common
 * ancestor of all elements of that name, and under none of them. So of the values that identify an
 * element, only those off the other version's common ground can rule a partner out. They are its
 * demand, and the partner must hold them all. */
#ifndef TREELAB_ENGINES_SEMANTIC_TERRITORY_H
#define TREELAB_ENGINES_SEMANTIC_TERRITORY_H

#include "engines/semantic/version.h"

#include <treelab/engine.h>

/* Part of a demand: what one element's local identifier adds to the demand of its context. */
typedef struct sem_demand {
    uint32_t first; /* in `demanded_leaves` */
    uint32_t count;
    uint32_t context; /* the part that follows; part 0 is the empty demand */
    /* Of this part and those that follow: */
    uint32_t distinct; /* at least so many of the values differ */
    uint32_t rarest;   /* the value least seen in the other version */
    uint64_t hash;
} sem_demand;

typedef struct sem_tally {
    uint32_t total;    /* occurrences in the version */
    uint32_t name;     /* the rest are void unless this is the current name */
    uint32_t inside;   /* occurrences under the current elements */
    tl_index demander; /* the latest element of the other version to demand it, or 0 */
} sem_tally;

/* What is known of a large element's identifying leaves, for one common ancestor in the other
 * version. It holds for every name that has this ancestor. */
typedef struct sem_reading {
    tl_index end;      /* the leaves before it have been read */
    tl_indices strays; /* those whose values are nowhere under the ancestor */
} sem_reading;

/* The two may be worked on by two threads. What one writes while the other reads the rest has cache
 * lines of its own. */
enum { SEM_CACHE_LINE = 64 };

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
typedef struct sem_territories {
    const sem_version *version;
    struct sem_territories *other;
    uint32_t value_count;
    sem_buckets by_name;  /* elements */
    sem_buckets by_value; /* leaves: the index of values */

    uint32_t name;
    sem_list elements; /* of that name; a place is an index into this list */
    tl_index common_ancestor;
    uint32_t most_values; /* that any of them holds */
    uint32_t covered;     /* nodes in them or under them */
    sem_tally *tallies;   /* by value */
    uint32_t *holder;     /* by node: the place of the nearest of them above it, or TL_NONE */

    _Alignas(SEM_CACHE_LINE) TL_ARRAY(sem_demand) demands;
    uint32_t *demand_of;  /* by node, for the elements and their contexts; else TL_NONE */
    tl_indices evaluated; /* the nodes that have one */
    tl_indices demanded_leaves;
    TL_ARRAY(uint64_t) running_hash; /* of the demanded leaves' values, before each and after all */
    tl_index enclosing;              /* the latest element whose whole subtree was gone through */
    sem_demand enclosing_part;

    TL_ARRAY(uint64_t) holdings; /* by place: a hash of the demanded values under the element */

    TL_ARRAY(sem_reading) readings;
    tl_map reading_at; /* by element and ancestor */
    bool out_of_memory;
} sem_territories;

/* Those that return bool give false when memory runs out. Free the territories either way. */
bool sem_territories_start(sem_territories both[2], const sem_version versions[2],
                           uint32_t value_count, tl_job *job);
void sem_territories_free(sem_territories *own);

/* Turns both versions to a name that both have, and finds each element's demand and holding. */
bool sem_territories_survey(sem_territories both[2], uint32_t name, tl_job *job);

/* Its step for the demands of one sem_territories. */
void sem_evaluate_demands(void *data);

bool sem_on_common_ground(const sem_territories *own, uint32_t value);

static inline const sem_demand *sem_demand_of(const sem_territories *own, tl_index element)
{
    return &own->demands.items[own->demand_of[element]];
}

/* Whether the element demands more values than any of the other version holds. If so, its
 * demand may be incomplete. */
bool sem_demands_too_much(const sem_territories *own, tl_index element);

/* A leaf that identifies `q` and whose value is not in the territory of `p`, which is an element of
 * the other version. TL_NONE if there is none. */
tl_index sem_lacking_leaf(const sem_territories *own, tl_index q, tl_index p);

/* The paper's "q admits p". */
static inline bool sem_admits(const sem_territories *own, tl_index q, tl_index p)
{
    return sem_lacking_leaf(own, q, p) == TL_NONE;
}

/* For the trace alone: adds the first leaves of an element's territory to a list. */
bool sem_list_territory(const sem_territories *own, tl_index element, size_t most,
                        tl_indices *leaves);

#endif
