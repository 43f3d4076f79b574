/* An inverted file: for each feature, the owners that have it and how many times. */
#ifndef TREELAB_ENGINES_COMMON_DISTANCE_POSTINGS_H
#define TREELAB_ENGINES_COMMON_DISTANCE_POSTINGS_H

#include <treelab/toolkit/array.h>
#include <treelab/toolkit/map.h>
#include <treelab/tree.h>

typedef struct tl_posting {
    uint32_t owner;
    uint32_t times;
} tl_posting;

typedef struct tl_term {
    uint32_t first; /* its postings, in the order of their owners */
    uint32_t count;
    uint32_t tally; /* how many times the subtree in hand has it */
} tl_term;

typedef struct tl_filing {
    uint32_t term;
    tl_posting posting;
} tl_filing;

/* Starts zeroed. Tally and file each owner in turn, seal, then look up and clear each query. */
typedef struct tl_postings {
    tl_map numbers; /* from feature to term */
    TL_ARRAY(tl_term) terms;
    tl_indices tallied; /* the terms whose tally is not 0 */
    TL_ARRAY(tl_filing) filings;
    tl_posting *postings;
} tl_postings;

/* These three are false when memory runs out. */
bool tl_postings_tally(tl_postings *file, uint32_t feature, uint32_t times);
bool tl_postings_file(tl_postings *file, uint32_t owner);
bool tl_postings_seal(tl_postings *file);

void tl_postings_clear(tl_postings *file);
void tl_postings_free(tl_postings *file);

/* `tallied` has room for every term. */
static inline void tl_postings_add(tl_postings *file, uint32_t term, uint32_t times)
{
    if (file->terms.items[term].tally == 0) {
        file->tallied.items[file->tallied.count++] = term;
    }
    file->terms.items[term].tally += times;
}

/* Tallies a feature if any owner has it. Its postings will be wanted soon. */
static inline void tl_postings_look_up(tl_postings *file, uint32_t feature, uint32_t times)
{
    const uint32_t term = tl_map_get(&file->numbers, feature);
    if (term != TL_NONE) {
        tl_postings_add(file, term, times);
        __builtin_prefetch(&file->postings[file->terms.items[term].first]);
    }
}

#endif
