/* A set of numbers below a bound that also counts its members, all in logarithmic time. */
#ifndef TREELAB_ENGINES_FAXMA_RANKED_SET_H
#define TREELAB_ENGINES_FAXMA_RANKED_SET_H

#include <stdbool.h>
#include <stdint.h>

typedef struct faxma_set {
    uint64_t *words;
    uint32_t *sums; /* a Fenwick tree, from 1, over the number of members in each word */
    uint32_t word_count;
} faxma_set;

/* Holds no number, or every number, from 0 to at least `highest`. False when memory runs out. Free
 * the set either way. */
bool faxma_set_start(faxma_set *set, uint32_t highest, bool full);
void faxma_set_free(faxma_set *set);

/* Adds the number if it is absent, and removes it if it is present. */
void faxma_set_flip(faxma_set *set, uint32_t number);

uint32_t faxma_set_count_below(const faxma_set *set, uint32_t number);
/* The least member that is `number` or more, and the greatest that is less; else TL_NONE. */
uint32_t faxma_set_from(const faxma_set *set, uint32_t number);
uint32_t faxma_set_before(const faxma_set *set, uint32_t number);

#endif
