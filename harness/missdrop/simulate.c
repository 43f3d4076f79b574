/* The simulation of section 6. Trials come in blocks, each seeded by its number, so the count of
 * misses is the same whichever thread runs which block. */
#include "harness/missdrop/missdrop.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <xxhash.h>

enum { TRIALS_A_BLOCK = 1 << 14 };

typedef struct simulation {
    missdrop_point point;
    const missdrop_plan *plan;
    uint64_t blocks;
    unsigned column_bits; /* random bits that name a column */
    atomic_uint_fast64_t next_block;
    atomic_uint_fast64_t misses;
} simulation;

/* One random word names several columns. A column that is full, or past the last, is drawn again,
 * which leaves each of the others equally likely. */
static bool is_miss(const simulation *state, gsl_rng *rng)
{
    const missdrop_point point = state->point;
    const unsigned column_bits = state->column_bits;
    const unsigned long mask = (1UL << column_bits) - 1;
    uint32_t room[MISSDROP_MOST_BITS];
    for (unsigned column = 0; column <= mask; column++) {
        room[column] = column < point.bits ? point.children : 0;
    }
    for (uint32_t left = point.flips; left > 0;) {
        unsigned long word = gsl_rng_get(rng);
        for (unsigned used = column_bits; used <= 32 && left > 0; used += column_bits) {
            const uint32_t flipped = room[word & mask] > 0;
            room[word & mask] -= flipped;
            left -= flipped;
            word >>= column_bits;
        }
    }
    uint32_t odd = 0;
    for (unsigned column = 0; column <= mask && column < point.bits; column++) {
        odd |= (point.children - room[column]) % 2;
    }
    return !odd;
}

static uint64_t run_block(const simulation *state, uint64_t block, gsl_rng *rng)
{
    const missdrop_point point = state->point;
    const uint64_t identity[] = {state->plan->seed, point.bits, point.children, point.flips, block};
    gsl_rng_set(rng, (uint32_t)XXH3_64bits(identity, sizeof identity));
    const uint64_t left = state->plan->trials - block * TRIALS_A_BLOCK;
    uint64_t misses = 0;
    for (uint64_t trial = 0; trial < TRIALS_A_BLOCK && trial < left; trial++) {
        misses += is_miss(state, rng);
    }
    return misses;
}

/* A thread with no memory for its generator leaves the blocks to the others. */
static void run_blocks(simulation *state, bool reports)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    if (!rng) {
        return;
    }
    for (uint64_t block = 0; (block = atomic_fetch_add(&state->next_block, 1)) < state->blocks;) {
        if (reports) {
            state->plan->progress(NULL, "trials", block * TRIALS_A_BLOCK, state->plan->trials);
        }
        atomic_fetch_add(&state->misses, run_block(state, block, rng));
    }
    gsl_rng_free(rng);
}

static void *run_thread(void *state)
{
    run_blocks(state, false);
    return NULL;
}

static unsigned count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

static void run_on_all_threads(simulation *state)
{
    const unsigned wanted = state->plan->threads ? state->plan->threads : count_cores();
    pthread_t others[MISSDROP_MOST_THREADS];
    unsigned started = 0;
    while (started + 1 < wanted && started + 1 < state->blocks && started < MISSDROP_MOST_THREADS &&
           pthread_create(&others[started], NULL, run_thread, state) == 0) {
        started++;
    }
    run_blocks(state, state->plan->progress != NULL);
    while (started > 0) {
        pthread_join(others[--started], NULL);
    }
}

/* An end of Wilson's score interval: the lower for a negative z. */
static double wilson_bound(double count, double trials, double z)
{
    return (count + z * z / 2 + z * sqrt(count * (trials - count) / trials + z * z / 4)) /
           (trials + z * z);
}

/* With the continuity correction, as most points of interest see few misses or none. */
static missdrop_estimate estimate_from(uint64_t misses, const missdrop_plan *plan)
{
    const double z = gsl_cdf_ugaussian_Qinv((1 - plan->confidence) / 2);
    const double count = (double)misses;
    const double trials = (double)plan->trials;
    return (missdrop_estimate){
        .misses = misses,
        .rate = count / trials,
        .low = misses == 0 ? 0 : wilson_bound(count - 0.5, trials, -z),
        .high = misses == plan->trials ? 1 : wilson_bound(count + 0.5, trials, z)};
}

tl_status missdrop_simulate(missdrop_point point, const missdrop_plan *plan,
                            missdrop_estimate *estimate, tl_error *error)
{
    const tl_status status = missdrop_check(point, error);
    if (status != TL_OK) {
        return status;
    }
    if (plan->trials == 0 || !(plan->confidence > 0 && plan->confidence < 1)) {
        return TL_FAIL(error, TL_BAD_ARGUMENT,
                       "a simulation needs a trial or more, and a confidence between 0 and 1");
    }
    simulation state = {.point = point,
                        .plan = plan,
                        .blocks = (plan->trials - 1) / TRIALS_A_BLOCK + 1,
                        .column_bits = 1};
    while (1U << state.column_bits < point.bits) {
        state.column_bits++;
    }
    run_on_all_threads(&state);
    if (atomic_load(&state.next_block) < state.blocks) {
        return TL_FAIL_MEMORY(error);
    }
    *estimate = estimate_from(atomic_load(&state.misses), plan);
    return TL_OK;
}
