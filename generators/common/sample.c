#include "generators/common/sample.h"

#include <math.h>
#include <treelab/tree.h>

static double sum_of(const double *weights, size_t count)
{
    double sum = 0;
    for (size_t at = 0; at < count; at++) {
        sum += weights[at];
    }
    return sum;
}

size_t tl_sample_weighted(gsl_rng *rng, const double *weights, size_t count)
{
    const double point = gsl_rng_uniform(rng) * sum_of(weights, count);
    size_t at = 0;
    double reached = weights[0];
    while (reached <= point && at + 1 < count) {
        reached += weights[++at];
    }
    return at;
}

void tl_sample_shares(gsl_rng *rng, uint32_t total, const double *weights, size_t count,
                      uint32_t *shares)
{
    const double sum = sum_of(weights, count);
    const double offset = gsl_rng_uniform(rng);
    double reached = 0;
    uint32_t given = 0;
    for (size_t at = 0; at < count; at++) {
        reached += weights[at];
        shares[at] = (uint32_t)fmin(reached / sum * total + offset, total) - given;
        given += shares[at];
    }
}

uint32_t tl_sample_take(gsl_rng *rng, tl_indices *pool)
{
    if (pool->count == 0) {
        return TL_NONE;
    }
    const uint32_t at = tl_sample_below(rng, pool->count);
    const uint32_t item = pool->items[at];
    pool->items[at] = pool->items[--pool->count];
    return item;
}
