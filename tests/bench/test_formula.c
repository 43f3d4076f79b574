#include "harness/formula/evaluate.h"
#include "tests/support/check.h"

#include <math.h>

static const char results[] = "case,engine,size,cost\n"
                              "a,x,1,2\n"
                              "a,x,1,4\n"
                              "a,y,1,6\n"
                              "b,x,10,30\n"
                              "b,y,10,600\n"
                              "c,x,100,\n"
                              "c,y,100,60000\n";

/* Checks the formula's value over the results, or the complaint about it. */
static void check(const char *text, const char *expected)
{
    pool memory = {0};
    tl_error error;
    table rows = {.memory = &memory};
    REQUIRE_OK(table_parse(&rows, results, strlen(results), "results", &error), error);
    sections ini = {.memory = &memory, .file = "test"};
    const formula *parsed = formula_parse(&(formula_context){.ini = &ini}, text, 1);
    if (ini.problem.status == TL_OK) {
        const dataset data = dataset_make(&memory, &rows);
        CHECK_TEXT(datum_text(&memory, evaluate(&data, parsed, data.all)), expected);
    } else {
        CHECK_TEXT(ini.problem.message, expected);
    }
    pool_free(&memory);
}

static void operators_bind_as_usual(void)
{
    check("1 + 2 * 3 - 4 / 2", "5");
    check("10 - 4 - 3", "3");
    check("-2 ^ 2 + 2 ^ 3 ^ 2", "508");
    check("7 % 2 == 1 and not 1 > 2 or 0", "1");
    check("abs(-1e-3) <= 0.001 and 'a' != 'b'", "1");
}

static void summaries_filter_and_group(void)
{
    check("median(cost where engine == 'x')", "4");
    check("count(cost)", "6");
    check("count(size > 1)", "4");
    check("mean(engine == 'x' where size < 100)", "0.6");
    check("min(sum(cost) by case)", "12");
    check("max(count(cost) by case, engine)", "2");
    check("exponent(cost, size where engine == 'y')", "2");
    check("slope(median(cost), size where engine == 'x' by size)", "3");
}

/* The values are numpy's. */
static void spread_and_geometric_means(void)
{
    check("stddev(cost where case == 'a')", "2");
    check("stddev(cost where case == 'c')", "");
    check("quantile(cost, 0.25)", "4.5");
    check("quantile(cost, 0) + quantile(cost, 1)", "60002");
    check("quantile(sum(cost), 0.9 where size < 100 by case)", "568");
    check("quantile(cost, 90)", "a quantile needs a number from 0 to 1 at ')'");
    check("quantile(cost, -0.5)", "a quantile needs a number from 0 to 1 at ')'");
    check("geomean(cost)", "61.1");
    check("exp(mean(log(cost)))", "61.1");
    check("geomean(cost - 2)", "0");
    check("geomean(cost - 3)", "");
    check("exp(1000)", "");
}

static void of_finds_another_engine_on_the_same_case(void)
{
    check("min(cost / of('x', cost) where engine == 'y')", "2");
    check("max(cost / of('x', cost) where engine == 'y')", "20");
}

static void what_is_missing_is_never_zero(void)
{
    check("sum(cost where engine == 'z')", "");
    check("count(cost where engine == 'z') == 0", "");
    check("min(cost where case == 'c')", "60000");
    check("max(of('z', cost)) < 5", "");
    check("1 / 0", "");
    check("max(absent) > 1 and 0", "0");
    check("max(absent) > 1 or 1", "1");
}

static void lookup_gives_the_value_of_a_key(void)
{
    check("sum(lookup(engine, 'x': 1, 'y': lookup(size, 10: 100, 100: cost)))", "60104");
    check("lookup(case, 'b': 1, 'a': 12.640)", "12.640");
    check("lookup(max(size), 100: 'large')", "large");
    check("lookup(case, 'z': 1)", "");
}

static void mistakes_are_named(void)
{
    check("lookup(case, 'a', 1)", "expected ':' at ', 1)'");
    check("1 +", "expected a number, a 'text' or a column at the end of the formula");
    check("(1", "expected ')' at the end of the formula");
    check("engine = 'x'", "expected an operator at '= 'x''");
    check("mode(cost)", "unknown function 'mode' at 'cost)'");
    char deep[1000] = {0};
    memset(deep, '(', sizeof deep - 1);
    check(deep, "the formula is nested too deeply at '(((((((((((((((((((((((((((((('");
}

/* The ranks and Student's factor are those of the usual tables. */
static void intervals_are_the_textbook_ones(void)
{
    double values[20];
    for (int at = 0; at < 20; at++) {
        values[at] = 20 - at;
    }
    const estimate median = estimate_median(values, 20);
    CU_ASSERT(median.value == 10.5 && median.low == 6 && median.high == 15);
    const estimate few = estimate_median(values, 3);
    CU_ASSERT(few.low == 1 && few.high == 3);
    CU_ASSERT(isnan(estimate_median(values, 1).low));
    CU_ASSERT_DOUBLE_EQUAL(estimate_mean(values, 3).high, 2 + 4.303 / sqrt(3), 1e-3);
}

TEST_MAIN(TEST(operators_bind_as_usual), TEST(summaries_filter_and_group),
          TEST(spread_and_geometric_means), TEST(of_finds_another_engine_on_the_same_case),
          TEST(what_is_missing_is_never_zero), TEST(lookup_gives_the_value_of_a_key),
          TEST(mistakes_are_named), TEST(intervals_are_the_textbook_ones))
