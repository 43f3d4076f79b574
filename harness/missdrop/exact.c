/* The calculated values. Both exact ones are a coefficient of a product of one polynomial a column.
 * Only even counts matter, so term j stands for 2j flips. Every term is a probability, never a
 * count of patterns, so nothing overflows and nothing cancels. */
#include "harness/missdrop/missdrop.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

/* Smaller probabilities are dropped: their products would be subnormal, which is very slow. */
#define NEGLIGIBLE 1e-150

enum { MOST_TERMS = MISSDROP_MOST_CHILDREN / 2 + 1, POINTS_A_PANEL = 16 };

typedef struct table {
    missdrop_point point;
    size_t terms;             /* of a column's polynomial */
    double first[MOST_TERMS]; /* the polynomial of one column */
    double other[MOST_TERMS]; /* and of each of the rest */
    double product[];         /* flips / 2 + 1 terms */
} table;

missdrop_point missdrop_at_percent(uint32_t bits, uint32_t children, double percent)
{
    const double pairs = (double)bits * children / 2;
    const double flipped = fmin(round(pairs * percent / 100), floor(pairs));
    return (missdrop_point){bits, children, 2 * (uint32_t)fmax(flipped, 0)};
}

tl_status missdrop_check(missdrop_point point, tl_error *error)
{
    if (point.bits < 1 || point.bits > MISSDROP_MOST_BITS || point.children < 1 ||
        point.children > MISSDROP_MOST_CHILDREN) {
        return TL_FAIL(error, TL_BAD_ARGUMENT,
                       "miss drop takes 1 to %d bits and 1 to %d children, not %u and %u",
                       MISSDROP_MOST_BITS, MISSDROP_MOST_CHILDREN, point.bits, point.children);
    }
    return point.flips <= point.bits * point.children
               ? TL_OK
               : TL_FAIL(error, TL_BAD_ARGUMENT,
                         "cannot flip %u bits: %u children of %u bits have only %u", point.flips,
                         point.children, point.bits, point.bits * point.children);
}

static double unless_negligible(double probability)
{
    return probability < NEGLIGIBLE ? 0 : probability;
}

static double equation_4(missdrop_point point)
{
    const double m = point.bits;
    double before = 0;
    double value = 1;
    for (uint32_t flips = 2; flips <= point.flips; flips += 2) {
        const double next = value / m + 2 * (m - 1) / (m * m * m) * before;
        before = value;
        value = next;
    }
    return unless_negligible(value);
}

/* The coefficient of w^degree in first * other^(bits - 1). */
static double coefficient(table *state, size_t degree)
{
    double *product = state->product;
    for (size_t at = 0; at <= degree; at++) {
        product[at] = at < state->terms ? state->first[at] : 0;
    }
    for (size_t columns_left = state->point.bits - 1; columns_left > 0; columns_left--) {
        /* Lower terms can no longer reach the degree. Going down lets the product stay in place. */
        const size_t reach = columns_left * (state->terms - 1);
        const size_t lowest = degree > reach ? degree - reach : 0;
        for (size_t at = degree + 1; at-- > lowest;) {
            const double term = unless_negligible(product[at]);
            const size_t steps = degree - at < state->terms ? degree - at + 1 : state->terms;
            product[at] = 0;
            for (size_t step = 0; term > 0 && step < steps; step++) {
                product[at + step] += term * state->other[step];
            }
        }
    }
    return product[degree];
}

/* Let each bit flip by itself with one chance. Given their number, all sets of flips are equally
 * likely, whatever that chance; the one chosen keeps the divisor large. */
static double uniform(table *state)
{
    const missdrop_point point = state->point;
    const uint32_t all_bits = point.bits * point.children;
    const double chance = (double)point.flips / all_bits;
    for (unsigned term = 0; term < state->terms; term++) {
        state->first[term] = state->other[term] =
            unless_negligible(gsl_ran_binomial_pdf(2 * term, chance, point.children));
    }
    return coefficient(state, point.flips / 2) /
           gsl_ran_binomial_pdf(point.flips, chance, all_bits);
}

/* Let flips reach each column as a Poisson process that stops when the column is full. This is the
 * density of the last flip coming at time root^2 and evening the only odd column. In terms of the
 * root, its peak is equally wide wherever it lies. */
static double last_flip_density(double root, void *context)
{
    table *state = context;
    const missdrop_point point = state->point;
    const double time = root * root;
    for (unsigned term = 0; term < state->terms; term++) {
        const unsigned even = 2 * term;
        state->first[term] = even + 1 < point.children ? gsl_ran_poisson_pdf(even + 1, time) : 0;
        state->other[term] =
            unless_negligible(even < point.children ? gsl_ran_poisson_pdf(even, time)
                                                    : gsl_cdf_poisson_Q(even - 1, time));
    }
    return 2 * root * point.bits * coefficient(state, point.flips / 2 - 1);
}

/* Panels four standard deviations wide cannot miss the peak, as an adaptive rule could. */
static double capped(table *state, const gsl_integration_glfixed_table *rule)
{
    const double width = 2 / sqrt(state->point.bits);
    const double surely_full = sqrt(state->point.children) + 6;
    const gsl_function density = {last_flip_density, state};
    double sum = 0;
    for (unsigned panel = 0; panel * width < surely_full; panel++) {
        sum += gsl_integration_glfixed(&density, panel * width, (panel + 1) * width, rule);
    }
    return sum;
}

tl_status missdrop_calculate(missdrop_point point, missdrop_values *values, tl_error *error)
{
    const double certainty = point.flips == 0; /* an odd number always leaves an odd column */
    *values = (missdrop_values){certainty, certainty, certainty};
    const tl_status status = missdrop_check(point, error);
    if (status != TL_OK || point.flips == 0 || point.flips % 2 == 1) {
        return status;
    }
    table *state = calloc(1, sizeof *state + (point.flips / 2 + 1) * sizeof(double));
    gsl_integration_glfixed_table *rule =
        state ? gsl_integration_glfixed_table_alloc(POINTS_A_PANEL) : NULL;
    if (!rule) {
        free(state);
        return TL_FAIL_MEMORY(error);
    }
    state->point = point;
    state->terms = point.children / 2 + 1;
    values->paper = equation_4(point);
    values->uniform = fmin(uniform(state), 1);
    values->capped = fmin(capped(state, rule), 1);
    gsl_integration_glfixed_table_free(rule);
    free(state);
    return TL_OK;
}
