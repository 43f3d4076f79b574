/* The expected values are from SciPy 1.10.1 (wilcoxon, permutation_test and bootstrap) and from R's
 * p.adjust. */
#include "harness/results/significance.h"
#include "tests/support/check.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <treelab/toolkit/array.h>

static bool is_near(double actual, double expected)
{
    return fabs(actual - expected) <= 1e-9 * expected;
}

static void small_samples_are_exact_with_ties_and_zeros(void)
{
    static const struct {
        size_t count;
        double differences[12];
        double positive;
        double p;
    } samples[] = {{6, {1, 2, 3, 4, 5, 6}, 21, 0.03125},
                   {11, {3, -1, 0, 2, 2, -2, 4, 0, 1, 3, 5}, 39.5, 0.05078125},
                   {8, {1, 1, 1, 1, -1, 1, 1, 1}, 31.5, 0.0703125},
                   {12, {-4, -2, 1, -2, 0, -7, 3, -3, -3, -1, -6, -2}, 8.5, 0.02734375},
                   {4, {1, -1, 2, -2}, 5, 1},
                   {3, {0, 0, 0}, 0, 1}};
    for (size_t at = 0; at < TL_COUNT_OF(samples); at++) {
        const signed_ranks test = signed_rank_test(samples[at].differences, samples[at].count);
        REQUIRE(test.exact && test.positive == samples[at].positive);
        REQUIRE(is_near(test.p, samples[at].p));
    }
}

static void equal_ratios_tie_despite_rounding(void)
{
    const double differences[] = {log(2) - log(1), log(5) - log(10), log(14) - log(7),
                                  log(2) + log(5) - log(10)};
    const signed_ranks test = signed_rank_test(differences, TL_COUNT_OF(differences));
    REQUIRE(test.count == 3 && test.positive == 4 && test.negative == 2);
}

static void large_samples_are_approximated(void)
{
    double differences[120];
    for (int at = 1; at <= 51; at++) {
        differences[at - 1] = at % 3 == 0 ? -at : at;
    }
    REQUIRE(is_near(signed_rank_test(differences, 50).p, 0.02616696817119646));
    REQUIRE(is_near(signed_rank_test(differences, 51).p, 0.056455805367702144));
    for (int at = 0; at < 120; at++) {
        differences[at] = at * at % 11 - 4;
    }
    const signed_ranks tied = signed_rank_test(differences, 120);
    REQUIRE(!tied.exact && is_near(tied.p, 0.9856631365101614));
    const estimate mean = bootstrap_mean(differences, 120);
    REQUIRE(is_near(mean.value, 0.025));
    REQUIRE(fabs(mean.low + 0.483) < 0.05 && fabs(mean.high - 0.542) < 0.05);
    REQUIRE(bootstrap_mean(differences, 120).low == mean.low);
}

static void holm_passes_over_missing_values(void)
{
    double p[] = {0.04, NAN, 0.01, 0.011, 0.6, 0.9};
    holm_adjust(p, TL_COUNT_OF(p));
    REQUIRE(is_near(p[0], 0.12) && isnan(p[1]) && is_near(p[2], 0.05) && is_near(p[3], 0.05));
    REQUIRE(p[4] == 1 && p[5] == 1);
}

/* Plain percentiles would hold it in about 87%. */
static void the_interval_of_eight_values_holds_the_mean_in_95_percent(void)
{
    enum { TRIALS = 1000, VALUES = 8 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    REQUIRE(random);
    int held = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        double values[VALUES];
        for (int at = 0; at < VALUES; at++) {
            values[at] = gsl_ran_ugaussian(random);
        }
        const estimate mean = bootstrap_mean(values, VALUES);
        held += mean.low <= 0 && mean.high >= 0;
    }
    gsl_rng_free(random);
    REQUIRE(held >= 925 && held <= 975);
}

TEST_MAIN(TEST(small_samples_are_exact_with_ties_and_zeros),
          TEST(equal_ratios_tie_despite_rounding), TEST(large_samples_are_approximated),
          TEST(holm_passes_over_missing_values),
          TEST(the_interval_of_eight_values_holds_the_mean_in_95_percent))
