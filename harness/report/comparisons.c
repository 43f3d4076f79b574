#include "harness/report/comparisons.h"

#include <math.h>

static head_to_head compare(const contest *state, size_t measure, const entrant *engine,
                            const entrant *against)
{
    pool scratch = {0};
    head_to_head made = {.engine = engine, .against = against};
    double *log_ratios = pool_zero(&scratch, state->cases.count, sizeof *log_ratios);
    double sum = 0;
    for (size_t at = 0; at < state->cases.count; at++) {
        const double own = engine->values[measure][at];
        const double other = against->values[measure][at];
        log_ratios[at] =
            criterion_log(&criteria[measure], own) - criterion_log(&criteria[measure], other);
        made.only_engine += !isnan(own) && isnan(other);
        made.only_against += isnan(own) && !isnan(other);
        if (!isnan(log_ratios[at])) {
            sum += log_ratios[at];
            made.pairs++;
            made.wins += own < other;
            made.ties += own == other;
            made.losses += own > other;
            made.zeros += (own == 0) != (other == 0);
        }
    }
    double *by_file = pool_zero(&scratch, state->cases.count, sizeof *by_file);
    made.files = contest_file_means(state, log_ratios, by_file);
    const estimate mean = bootstrap_mean(by_file, made.files);
    made.test = signed_rank_test(by_file, made.files);
    /* Where hardly any file differs, a bootstrap has seen too little of the differences. */
    made.ratio = made.test.count < FEWEST_FOR_INFERENCE
                     ? (estimate){exp(mean.value), NAN, NAN}
                     : (estimate){exp(mean.value), exp(mean.low), exp(mean.high)};
    made.ratio_by_pair = made.pairs > 0 ? exp(sum / (double)made.pairs) : NAN;
    pool_free(&scratch);
    return made;
}

/* The test goes by ranks and the ratio by sizes, so a few large losses can set them at odds. */
static const entrant *find_better(const head_to_head *two)
{
    const bool wins_test = two->test.negative > two->test.positive;
    if (!(two->p_holm <= SIGNIFICANCE_LEVEL) || wins_test != (two->ratio.value < 1)) {
        return NULL;
    }
    return wins_test ? two->engine : two->against;
}

head_to_heads comparisons_make(const contest *state, size_t measure)
{
    pool *memory = state->memory;
    TL_ARRAY(const entrant *) measured = {0};
    for (size_t index = 0; index < state->entrants.count; index++) {
        const entrant *who = &state->entrants.items[index];
        bool has_value = false;
        for (size_t at = 0; at < state->cases.count; at++) {
            has_value |= !isnan(who->values[measure][at]);
        }
        if (has_value) {
            POOL_PUSH(memory, measured, who);
        }
    }
    head_to_heads all = {0};
    for (size_t first = 0; first < measured.count; first++) {
        for (size_t second = first + 1; second < measured.count; second++) {
            POOL_PUSH(memory, all,
                      compare(state, measure, measured.items[first], measured.items[second]));
        }
    }
    double *p = pool_zero(memory, all.count, sizeof *p);
    for (size_t at = 0; at < all.count; at++) {
        p[at] = all.items[at].pairs > 0 ? all.items[at].test.p : NAN;
    }
    holm_adjust(p, all.count);
    for (size_t at = 0; at < all.count; at++) {
        all.items[at].p_holm = p[at];
        all.items[at].better = find_better(&all.items[at]);
    }
    return all;
}

/* Rounded up, so that one above the level never looks as if it met it. */
static const char *p_text(pool *memory, double p)
{
    if (isnan(p)) {
        return "";
    }
    return p < 0.001 ? "< 0.001" : pool_printf(memory, "%.3f", ceil(p * 1000) / 1000);
}

static const char *better_text(const head_to_head *two)
{
    if (two->better) {
        return two->better->name;
    }
    return two->p_holm <= SIGNIFICANCE_LEVEL ? "mixed" : "";
}

table comparisons_table(pool *memory, const head_to_heads *all)
{
    table sheet = {.memory = memory};
    for (size_t at = 0; at < all->count; at++) {
        const head_to_head *two = &all->items[at];
        record cells = {0};
        record_set(memory, &cells, "Engines",
                   pool_printf(memory, "%s vs %s", two->engine->name, two->against->name));
        record_set(memory, &cells, "Better", better_text(two));
        record_set(memory, &cells, "Ratio", number_text(memory, two->ratio.value));
        record_set(memory, &cells, "95% interval",
                   isnan(two->ratio.low)
                       ? ""
                       : pool_printf(memory, "%s to %s", number_text(memory, two->ratio.low),
                                     number_text(memory, two->ratio.high)));
        record_set(memory, &cells, "p (Holm)", p_text(memory, two->p_holm));
        record_set_number(memory, &cells, "Wins", (double)two->wins);
        record_set_number(memory, &cells, "Ties", (double)two->ties);
        record_set_number(memory, &cells, "Losses", (double)two->losses);
        record_set_number(memory, &cells, "Pairs", (double)two->pairs);
        record_set_number(memory, &cells, "Files", (double)two->files);
        table_add(&sheet, &cells);
    }
    return sheet;
}

table comparisons_new_rows(pool *memory)
{
    return (table){
        .memory = memory,
        .columns = texts_split(memory,
                               "kind measure engine against pairs files wins ties losses ratio "
                               "ratio_low ratio_high ratio_by_pair test nonzero_files "
                               "positive_ranks negative_ranks p p_holm better zeros only_engine "
                               "only_against format",
                               ' ')};
}

static void add_test(pool *memory, record *cells, const head_to_head *two)
{
    record_set(memory, cells, "test", two->test.exact ? "exact" : "normal");
    record_set_number(memory, cells, "nonzero_files", (double)two->test.count);
    record_set(memory, cells, "positive_ranks", pool_printf(memory, "%.15g", two->test.positive));
    record_set(memory, cells, "negative_ranks", pool_printf(memory, "%.15g", two->test.negative));
    record_set_number(memory, cells, "p", two->test.p);
    record_set_number(memory, cells, "p_holm", two->p_holm);
    record_set(memory, cells, "better", two->better ? two->better->name : "");
}

void comparisons_add_rows(table *rows, const char *kind, size_t measure, const head_to_heads *all)
{
    pool *memory = rows->memory;
    for (size_t at = 0; at < all->count; at++) {
        const head_to_head *two = &all->items[at];
        record cells = {0};
        record_set(memory, &cells, "kind", kind);
        record_set(memory, &cells, "measure", criteria[measure].column);
        record_set(memory, &cells, "engine", two->engine->name);
        record_set(memory, &cells, "against", two->against->name);
        record_set_number(memory, &cells, "pairs", (double)two->pairs);
        record_set_number(memory, &cells, "files", (double)two->files);
        record_set_number(memory, &cells, "wins", (double)two->wins);
        record_set_number(memory, &cells, "ties", (double)two->ties);
        record_set_number(memory, &cells, "losses", (double)two->losses);
        record_set_number(memory, &cells, "ratio", two->ratio.value);
        record_set_number(memory, &cells, "ratio_low", two->ratio.low);
        record_set_number(memory, &cells, "ratio_high", two->ratio.high);
        record_set_number(memory, &cells, "ratio_by_pair", two->ratio_by_pair);
        record_set_number(memory, &cells, "zeros", (double)two->zeros);
        record_set_number(memory, &cells, "only_engine", (double)two->only_engine);
        record_set_number(memory, &cells, "only_against", (double)two->only_against);
        record_set(memory, &cells, "format", COMPARISONS_FORMAT);
        if (two->pairs > 0) {
            add_test(memory, &cells, two);
        }
        table_add(rows, &cells);
    }
}
