#include "engines/faxma/ranked_set.h"

#include <treelab/toolkit/array.h>
#include <treelab/tree.h>

enum { WORD_BITS = 64, NEAR_WORDS = 16 };

static uint32_t lowest_bit(uint32_t number)
{
    return number & (0U - number);
}

/* The bits of a number's word that stand for smaller numbers. */
static uint64_t bits_below(uint32_t number)
{
    return (UINT64_C(1) << number % WORD_BITS) - 1;
}

bool faxma_set_start(faxma_set *set, uint32_t highest, bool full)
{
    const uint32_t count = highest / WORD_BITS + 1;
    *set = (faxma_set){tl_zero_array(count, sizeof *set->words),
                       tl_zero_array(count + 1, sizeof *set->sums), count};
    if (!set->words || !set->sums) {
        return false;
    }
    for (uint32_t word = 0; full && word < count; word++) {
        set->words[word] = UINT64_MAX;
        set->sums[word + 1] = lowest_bit(word + 1) * WORD_BITS;
    }
    return true;
}

void faxma_set_free(faxma_set *set)
{
    free(set->words);
    free(set->sums);
}

void faxma_set_flip(faxma_set *set, uint32_t number)
{
    const uint64_t bit = bits_below(number) + 1;
    const bool added = (set->words[number / WORD_BITS] ^= bit) & bit;
    for (uint32_t at = number / WORD_BITS + 1; at <= set->word_count; at += lowest_bit(at)) {
        set->sums[at] = added ? set->sums[at] + 1 : set->sums[at] - 1;
    }
}

uint32_t faxma_set_count_below(const faxma_set *set, uint32_t number)
{
    uint32_t count =
        (uint32_t)__builtin_popcountll(set->words[number / WORD_BITS] & bits_below(number));
    for (uint32_t at = number / WORD_BITS; at > 0; at -= lowest_bit(at)) {
        count += set->sums[at];
    }
    return count;
}

/* The member that has `rank` members below it, or TL_NONE. */
static uint32_t member_of_rank(const faxma_set *set, uint32_t rank)
{
    uint32_t word = 0;
    for (uint32_t step = UINT32_C(0x80000000) >> __builtin_clz(set->word_count); step; step /= 2) {
        if (word + step <= set->word_count && set->sums[word + step] <= rank) {
            word += step;
            rank -= set->sums[word];
        }
    }
    if (word == set->word_count) {
        return TL_NONE;
    }
    uint64_t bits = set->words[word];
    for (; rank > 0; rank--) {
        bits &= bits - 1;
    }
    return word * WORD_BITS + (uint32_t)__builtin_ctzll(bits);
}

uint32_t faxma_set_from(const faxma_set *set, uint32_t number)
{
    uint32_t word = number / WORD_BITS;
    uint64_t near = set->words[word] & ~bits_below(number);
    while (!near && word + 1 < set->word_count && word < number / WORD_BITS + NEAR_WORDS) {
        near = set->words[++word];
    }
    return near ? word * WORD_BITS + (uint32_t)__builtin_ctzll(near)
                : member_of_rank(set, faxma_set_count_below(set, number));
}

uint32_t faxma_set_before(const faxma_set *set, uint32_t number)
{
    const uint64_t near = set->words[number / WORD_BITS] & bits_below(number);
    if (near) {
        return (number | (WORD_BITS - 1U)) - (uint32_t)__builtin_clzll(near);
    }
    const uint32_t rank = faxma_set_count_below(set, number);
    return rank > 0 ? member_of_rank(set, rank - 1) : TL_NONE;
}
