/* Engines are ranked only on the pairs that they all solved, so that none gains by failing on the
 * hard ones. One that solved nothing, or declined a pair that another solved, is listed but does
 * not shrink that set: it has no rank and no totals. */
#include "harness/report/report.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* As it is printed, so that no rank rests on digits that the reader cannot see. */
static double rounded(pool *memory, double value)
{
    return text_number(number_text(memory, value));
}

/* Ratios to the optimum lie close together, and read best with equal decimals. */
static const char *figure_text(pool *memory, double value, bool is_ratio)
{
    return is_ratio && !isnan(value) ? pool_printf(memory, "%.3f", value)
                                     : number_text(memory, value);
}

static table list_entrants(const contest *state)
{
    pool *memory = state->memory;
    table sheet = {.memory = memory};
    for (size_t at = 0; at < state->entrants.count; at++) {
        const entrant *who = &state->entrants.items[at];
        record cells = {0};
        record_set(memory, &cells, "Engine", who->name);
        record_set(memory, &cells, "Model", who->model);
        record_set_number(memory, &cells, "Solved", (double)who->solved_count);
        table_add(&sheet, &cells);
    }
    return sheet;
}

/* A place of 0 is none. */
static void set_result(table *sheet, size_t row, const char *heading, const char *text,
                       size_t place)
{
    pool *memory = sheet->memory;
    if (!isnan(text_number(text))) {
        table_set(sheet, row, heading, text);
        table_set(sheet, row, pool_printf(memory, RANK_PREFIX "%s", heading),
                  place > 0 ? pool_printf(memory, "%zu", place) : "");
    }
}

/* A total that lacks a case is missing. */
static double total_of(const contest *state, const entrant *who, size_t measure)
{
    double total = 0;
    double largest = NAN;
    for (size_t at = 0; who->ranked && at < state->cases.count; at++) {
        if (state->common[at]) {
            total += who->values[measure][at];
            largest = fmax(largest, who->values[measure][at]);
        }
    }
    return (criteria[measure].largest || isnan(largest) ? largest : total) / criteria[measure].unit;
}

static void add_totals(const contest *state, size_t measure, table *totals)
{
    const size_t count = state->entrants.count;
    double *values = pool_zero(state->memory, count, sizeof *values);
    for (size_t at = 0; at < count; at++) {
        values[at] = total_of(state, &state->entrants.items[at], measure);
    }
    for (size_t at = 0; at < count; at++) {
        size_t place = 1;
        for (size_t other = 0; other < count; other++) {
            place += rounded(state->memory, values[other]) < rounded(state->memory, values[at]);
        }
        set_result(totals, at, criteria[measure].heading, number_text(state->memory, values[at]),
                   place);
    }
}

/* By case: the lower bound on the rows of `optimal`, or NAN. NULL if no common case has one. */
static double *find_optima(ranking *made)
{
    const contest *state = &made->entered;
    const table *rows = state->data->rows;
    double *optima = pool_zero(state->memory, state->cases.count, sizeof *optima);
    for (size_t index = 0; index < state->cases.count; index++) {
        const row_set runs = state->cases.items[index];
        bool proved = false;
        optima[index] = NAN;
        for (size_t at = 0; state->common[index] && at < runs.count; at++) {
            const size_t row = runs.rows[at];
            if (text_is(table_text(rows, row, "algorithm"), "optimal") &&
                !*table_text(rows, row, "converted")) {
                optima[index] = fmax(optima[index], table_number(rows, row, "lower_bound"));
                proved |= table_number(rows, row, "optimum") == optima[index];
            }
        }
        made->bounded_cases += optima[index] >= 0;
        made->proved_cases += proved;
    }
    return made->bounded_cases > 0 ? optima : NULL;
}

/* Over the common cases that it solved, in which each file weighs the same. With `optima`, of the
 * ratio to them. Missing if it lacks a value there. */
static double geometric_mean_of(const contest *state, const entrant *who, size_t measure,
                                const double *optima)
{
    const criterion *scale = &criteria[measure];
    const size_t count = state->cases.count;
    double *logs = pool_zero(state->memory, count, sizeof *logs);
    for (size_t at = 0; at < count; at++) {
        const bool counts = state->common[at] && who->solved[at].count > 0;
        if (counts && isnan(who->values[measure][at])) {
            return NAN;
        }
        logs[at] = counts ? criterion_log(scale, who->values[measure][at]) -
                                criterion_log(scale, optima ? optima[at] : scale->unit)
                          : NAN;
    }
    double *by_file = pool_zero(state->memory, count, sizeof *by_file);
    const size_t files = contest_file_means(state, logs, by_file);
    return files > 0 ? exp(gsl_stats_mean(by_file, 1, files)) : NAN;
}

/* Whether each engine whose figure is below `limit` is better than each of the others. */
static bool splits_at(const contest *state, const head_to_heads *compared, const double *figures,
                      double limit)
{
    for (size_t at = 0; at < compared->count; at++) {
        const head_to_head *two = &compared->items[at];
        const double first = figures[two->engine - state->entrants.items];
        const double second = figures[two->against - state->entrants.items];
        if ((first < limit && second >= limit && two->better != two->engine) ||
            (second < limit && first >= limit && two->better != two->against)) {
            return false;
        }
    }
    return true;
}

/* "Cannot be told apart" is not transitive, so the engines are ordered by their figures, and a new
 * rank starts only where the order splits. */
static size_t shared_rank(const contest *state, const head_to_heads *compared,
                          const double *figures, size_t index)
{
    const size_t count = state->entrants.count;
    double start = -INFINITY;
    for (size_t at = 0; at < count; at++) {
        if (figures[at] > start && figures[at] <= figures[index] &&
            splits_at(state, compared, figures, figures[at])) {
            start = figures[at];
        }
    }
    size_t place = 1;
    for (size_t at = 0; at < count; at++) {
        place += figures[at] < start;
    }
    return isnan(figures[index]) ? 0 : place;
}

static void add_ranks(ranking *made, size_t measure)
{
    const contest *state = &made->entered;
    const size_t count = state->entrants.count;
    const double *optima = measure == BY_COST ? find_optima(made) : NULL;
    double *means = pool_zero(state->memory, count, sizeof *means);
    double *figures = pool_zero(state->memory, count, sizeof *figures);
    for (size_t at = 0; at < count; at++) {
        const entrant *who = &state->entrants.items[at];
        /* Of an engine's means over fewer pairs than the rest, only a ratio says anything. */
        means[at] = who->ranked || optima ? geometric_mean_of(state, who, measure, optima) : NAN;
        figures[at] =
            who->ranked ? text_number(figure_text(state->memory, means[at], optima)) : NAN;
    }
    for (size_t at = 0; at < count; at++) {
        set_result(&made->standings, at, optima ? "Cost / optimum" : criteria[measure].heading,
                   figure_text(state->memory, means[at], optima),
                   shared_rank(state, &made->compared[measure], figures, at));
    }
}

static ranking rank_engines(pool *memory, const dataset *data, row_set set)
{
    ranking made = {.entered = contest_make(memory, data, set)};
    made.standings = list_entrants(&made.entered);
    made.totals = list_entrants(&made.entered);
    for (size_t measure = 0; measure < CRITERION_COUNT; measure++) {
        made.compared[measure] = comparisons_make(&made.entered, measure);
        add_totals(&made.entered, measure, &made.totals);
    }
    for (size_t at = 0; at < CRITERION_COUNT; at++) {
        add_ranks(&made, cost_first[at]);
    }
    return made;
}

rankings rankings_make(pool *memory, const dataset *data)
{
    rankings all = {0};
    const row_sets kinds = rows_group_by_column(memory, data, data->all, "kind");
    for (size_t at = 0; at < kinds.count; at++) {
        POOL_PUSH(memory, all, rank_engines(memory, data, kinds.items[at]));
    }
    return all;
}
