/* The paper's list v: the runs of old tokens that have no match yet, and its search of them. */
#ifndef TREELAB_ENGINES_FAXMA_REGIONS_H
#define TREELAB_ENGINES_FAXMA_REGIONS_H

#include "engines/faxma/ranked_set.h"
#include "engines/faxma/tokens.h"

typedef struct faxma_regions {
    faxma_token *tokens; /* FAXMA_TAKEN outside the regions */
    uint32_t length;
    faxma_set starts;
    faxma_set ends;  /* one past each region's last token */
    uint32_t cursor; /* where the last match ended, so never inside a region */
    uint64_t windows_hashed;
} faxma_regions;

typedef struct faxma_region {
    uint32_t start; /* TL_NONE if there is no such region */
    uint32_t end;
} faxma_region;

/* One region of the whole sequence. False when memory runs out. Free the regions either way. */
bool faxma_regions_start(faxma_regions *regions, faxma_sequence *sequence);
void faxma_regions_free(faxma_regions *regions);

/* The first region that starts at `position` or later. */
faxma_region faxma_region_from(const faxma_regions *regions, uint32_t position);

/* Cuts a match out of its region, and moves the cursor to its end. */
void faxma_regions_take(faxma_regions *regions, uint32_t start, uint32_t length);

/* The first region after the cursor, the first before it, the second after it, and so on. */
typedef struct faxma_zigzag_order {
    faxma_region ahead;
    faxma_region behind;
    bool turns_back;
} faxma_zigzag_order;

faxma_zigzag_order faxma_zigzag_start(const faxma_regions *regions);
/* False when all have been visited. */
bool faxma_zigzag_next(const faxma_regions *regions, faxma_zigzag_order *order, faxma_region *next);

/* Searches the regions in that order, each from its start. Returns where the window `wanted` is
 * first seen, or TL_NONE. */
uint32_t faxma_zigzag(faxma_regions *regions, faxma_window window, const faxma_token *wanted);

#endif
