#include "engines/faxma/regions.h"

#include <string.h>

bool faxma_regions_start(faxma_regions *regions, faxma_sequence *sequence)
{
    *regions = (faxma_regions){.tokens = sequence->tokens, .length = sequence->length};
    if (!faxma_set_start(&regions->starts, sequence->length, false) ||
        !faxma_set_start(&regions->ends, sequence->length, false)) {
        return false;
    }
    if (sequence->length > 0) {
        faxma_set_flip(&regions->starts, 0);
        faxma_set_flip(&regions->ends, sequence->length);
    }
    return true;
}

void faxma_regions_free(faxma_regions *regions)
{
    faxma_set_free(&regions->starts);
    faxma_set_free(&regions->ends);
}

static faxma_region region_at(const faxma_regions *regions, uint32_t start)
{
    return (faxma_region){start,
                          start == TL_NONE ? TL_NONE : faxma_set_from(&regions->ends, start)};
}

faxma_region faxma_region_from(const faxma_regions *regions, uint32_t position)
{
    return region_at(regions, faxma_set_from(&regions->starts, position));
}

static faxma_region region_before(const faxma_regions *regions, uint32_t position)
{
    return region_at(regions, faxma_set_before(&regions->starts, position));
}

void faxma_regions_take(faxma_regions *regions, uint32_t start, uint32_t length)
{
    const uint32_t end = start + length;
    const bool rest_before = start > 0 && regions->tokens[start - 1] != FAXMA_TAKEN;
    const bool rest_after = regions->tokens[end] != FAXMA_TAKEN;
    /* On each side, either a remainder gains a boundary or the region loses one. */
    faxma_set_flip(rest_before ? &regions->ends : &regions->starts, start);
    faxma_set_flip(rest_after ? &regions->starts : &regions->ends, end);
    for (uint32_t at = start; at < end; at++) {
        regions->tokens[at] = FAXMA_TAKEN;
    }
    regions->cursor = end;
}

/* Slides the window over one region. */
static uint32_t rollmatch(faxma_regions *regions, faxma_region region, faxma_window window,
                          const faxma_token *wanted, uint64_t wanted_hash)
{
    if (region.end - region.start < window.size) {
        return TL_NONE;
    }
    const faxma_token *tokens = regions->tokens;
    uint64_t hash = faxma_winhash(window, &tokens[region.start]);
    for (uint32_t at = region.start; at + window.size <= region.end; at++) {
        if (hash == wanted_hash && memcmp(&tokens[at], wanted, window.size * sizeof *wanted) == 0) {
            regions->windows_hashed += at - region.start + 1;
            return at;
        }
        hash = faxma_roll(window, hash, &tokens[at]);
    }
    regions->windows_hashed += region.end - region.start - window.size + 1;
    return TL_NONE;
}

faxma_zigzag_order faxma_zigzag_start(const faxma_regions *regions)
{
    return (faxma_zigzag_order){faxma_region_from(regions, regions->cursor),
                                region_before(regions, regions->cursor), false};
}

bool faxma_zigzag_next(const faxma_regions *regions, faxma_zigzag_order *order, faxma_region *next)
{
    const bool back =
        order->ahead.start == TL_NONE || (order->turns_back && order->behind.start != TL_NONE);
    *next = back ? order->behind : order->ahead;
    if (next->start == TL_NONE) {
        return false;
    }
    if (back) {
        order->behind = region_before(regions, next->start);
    } else {
        order->ahead = faxma_region_from(regions, next->end);
    }
    order->turns_back = !back;
    return true;
}

uint32_t faxma_zigzag(faxma_regions *regions, faxma_window window, const faxma_token *wanted)
{
    const uint64_t hash = faxma_winhash(window, wanted);
    faxma_zigzag_order order = faxma_zigzag_start(regions);
    uint32_t found = TL_NONE;
    for (faxma_region region; found == TL_NONE && faxma_zigzag_next(regions, &order, &region);) {
        found = rollmatch(regions, region, window, wanted, hash);
    }
    return found;
}
