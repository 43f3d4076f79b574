#include "engines/common/distance/postings.h"

bool tl_postings_tally(tl_postings *file, uint32_t feature, uint32_t times)
{
    const uint32_t *term = tl_map_slot(&file->numbers, feature, (uint32_t)file->terms.count);
    if (!term || (*term == file->terms.count && !(TL_PUSH(file->terms, (tl_term){0}) &&
                                                  TL_RESERVE(file->tallied, file->terms.count)))) {
        return false;
    }
    tl_postings_add(file, *term, times);
    return true;
}

bool tl_postings_file(tl_postings *file, uint32_t owner)
{
    for (size_t at = 0; at < file->tallied.count; at++) {
        const uint32_t number = file->tallied.items[at];
        tl_term *term = &file->terms.items[number];
        if (!TL_PUSH(file->filings, (tl_filing){number, {owner, term->tally}})) {
            return false;
        }
        term->count++;
    }
    tl_postings_clear(file);
    return true;
}

bool tl_postings_seal(tl_postings *file)
{
    file->postings = tl_zero_array(file->filings.count, sizeof *file->postings);
    if (!file->postings) {
        return false;
    }
    uint32_t end = 0;
    for (size_t at = 0; at < file->terms.count; at++) {
        end += file->terms.items[at].count;
        file->terms.items[at].first = end;
    }
    while (file->filings.count > 0) {
        const tl_filing *filing = &file->filings.items[--file->filings.count];
        file->postings[--file->terms.items[filing->term].first] = filing->posting;
    }
    free(file->filings.items);
    file->filings.items = NULL;
    file->filings.capacity = 0;
    return true;
}

void tl_postings_clear(tl_postings *file)
{
    while (file->tallied.count > 0) {
        file->terms.items[file->tallied.items[--file->tallied.count]].tally = 0;
    }
}

void tl_postings_free(tl_postings *file)
{
    tl_map_free(&file->numbers);
    free(file->terms.items);
    free(file->tallied.items);
    free(file->filings.items);
    free(file->postings);
}
