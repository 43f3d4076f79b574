/* From rows to the points of a figure. */
#include "harness/report/report.h"

#include <math.h>

enum { MOST_NARROW_CATEGORIES = 12, MOST_NARROW_BARS = 48 };

/* How many point shapes, dashes and bar patterns plots/style.gp has. */
enum { STYLES = 14 };

typedef struct point {
    double x;
    estimate y;
    row_set set;
} point;

typedef TL_ARRAY(point) points;

typedef struct drafting {
    pool *memory;
    const dataset *data;
    const experiment *design;
    figure *made;
    texts engines; /* of the whole experiment */
    bool by_category;
    double greatest_x;  /* of a distribution's curves, which all run up to it */
    size_t off_scale;   /* points that a logarithmic axis cannot show */
    size_t fewest_runs; /* behind any point that has an interval */
} drafting;

static size_t count_stopped(const dataset *data, row_set set)
{
    return count_status(data, set, STATUS_TIMEOUT) + count_status(data, set, STATUS_MEMORY);
}

/* Categories are numbered for the whole figure, so that its curves agree. */
static void choose_categories(drafting *state, row_set set)
{
    const figure_spec *spec = state->made->spec;
    const row_sets groups = rows_group(state->memory, state->data, set, &spec->per);
    texts labels = {0};
    state->by_category = text_is(spec->script, "bars");
    for (size_t at = 0; at < groups.count; at++) {
        const datum x = evaluate(state->data, spec->x, groups.items[at]);
        state->by_category = state->by_category || (x.text && isnan(x.number));
    }
    for (size_t at = 0; state->by_category && at < groups.count; at++) {
        const char *label =
            datum_text(state->memory, evaluate(state->data, spec->x, groups.items[at]));
        if (*label && !texts_have(&labels, label)) {
            POOL_PUSH(state->memory, labels, label);
            record_set(state->memory, &state->made->ticks,
                       pool_printf(state->memory, "%zu", labels.count),
                       spec->x_ticks ? summary_text(state->memory, state->data, spec->x_ticks,
                                                    groups.items[at])
                                     : label);
        }
    }
    state->made->categories = labels;
}

static double position_of(const drafting *state, row_set set)
{
    const figure *made = state->made;
    if (!state->by_category) {
        return evaluate_estimate(state->data, made->spec->x, set, false).value;
    }
    const size_t at = texts_find(
        &made->categories, datum_text(state->memory, evaluate(state->data, made->spec->x, set)));
    return at < made->categories.count ? (double)at + 1 : NAN;
}

static estimate height_of(drafting *state, const curve_spec *quantity, row_set set)
{
    const figure_spec *spec = state->made->spec;
    estimate y = evaluate_estimate(state->data, quantity->y, set, spec->mean);
    if (quantity->low) {
        y.low = evaluate_estimate(state->data, quantity->low, set, false).value;
        y.high = evaluate_estimate(state->data, quantity->high, set, false).value;
    } else if (!isnan(y.low) && set.count < state->fewest_runs) {
        state->fewest_runs = set.count;
    }
    return y;
}

static int by_x(const void *first, const void *second)
{
    const point *p = first;
    const point *q = second;
    return p->x != q->x ? TL_COMPARE(p->x, q->x) : TL_COMPARE(p->set.rows[0], q->set.rows[0]);
}

static points find_points(drafting *state, const curve_spec *quantity, row_set series)
{
    const figure_spec *spec = state->made->spec;
    const row_sets groups = rows_group(state->memory, state->data, series, &spec->per);
    points found = {0};
    for (size_t at = 0; at < groups.count; at++) {
        const row_set set = groups.items[at];
        const point next = {position_of(state, set), height_of(state, quantity, set), set};
        if (!isnan(next.x) && (!isnan(next.y.value) || count_stopped(state->data, set) > 0)) {
            state->off_scale += (spec->log_x && next.x <= 0) || (spec->log_y && next.y.value <= 0);
            POOL_PUSH(state->memory, found, next);
        }
    }
    tl_sort(found.items, found.count, sizeof *found.items, by_x);
    return found;
}

/* In rising order, and without the groups that have no x. */
static points find_positions(const drafting *state, const row_sets *groups)
{
    points found = {0};
    for (size_t at = 0; at < groups->count; at++) {
        const point next = {.x = position_of(state, groups->items[at]), .set = groups->items[at]};
        if (!isnan(next.x)) {
            POOL_PUSH(state->memory, found, next);
        }
    }
    tl_sort(found.items, found.count, sizeof *found.items, by_x);
    return found;
}

/* A group with no x, such as a run that failed, keeps the curve from reaching 100. */
static points find_distribution(const drafting *state, row_set series)
{
    const row_sets groups = rows_group(state->memory, state->data, series, &state->made->spec->per);
    const points all = find_positions(state, &groups);
    points steps = {0};
    for (size_t at = 0; at < all.count; at++) {
        point step = all.items[at];
        step.y = (estimate){100.0 * (double)(at + 1) / (double)groups.count, NAN, NAN};
        if (at + 1 == all.count || all.items[at + 1].x > step.x) {
            POOL_PUSH(state->memory, steps, step);
        }
        if (at + 1 == all.count && step.x < state->greatest_x) {
            step.x = state->greatest_x;
            POOL_PUSH(state->memory, steps, step);
        }
    }
    return steps;
}

static double find_greatest_x(const drafting *state, const row_sets *series)
{
    double greatest = -INFINITY;
    for (size_t at = 0; at < series->count; at++) {
        const points steps = find_distribution(state, series->items[at]);
        greatest = steps.count > 0 ? fmax(greatest, steps.items[steps.count - 1].x) : greatest;
    }
    return greatest;
}

static void add_point(const drafting *state, const char *title, const point *shown)
{
    pool *memory = state->memory;
    figure *made = state->made;
    texts label = {0};
    for (size_t at = 0; at < made->spec->per.count; at++) {
        POOL_PUSH(memory, label,
                  datum_text(memory, evaluate(state->data, made->spec->per.items[at], shown->set)));
    }
    record cells = {0};
    record_set_number(memory, &cells, "curve", (double)made->curves.count);
    record_set_number(memory, &cells, "x", shown->x);
    record_set_number(memory, &cells, "y", shown->y.value);
    record_set_number(memory, &cells, "low", shown->y.low);
    record_set_number(memory, &cells, "high", shown->y.high);
    record_set_number(memory, &cells, "runs", (double)shown->set.count);
    record_set_number(memory, &cells, "stopped", (double)count_stopped(state->data, shown->set));
    record_set(memory, &cells, "series", title);
    record_set(memory, &cells, "label", texts_join(memory, &label, " "));
    table_add(&made->points, &cells);
    const char *x = record_get(&cells, "x");
    if (made->spec->x_ticks && !state->by_category && !*record_get(&made->ticks, x)) {
        record_set(memory, &made->ticks, x,
                   summary_text(memory, state->data, made->spec->x_ticks, shown->set));
    }
}

static void add_growth(const drafting *state, const char *title, const points *found)
{
    pool *memory = state->memory;
    double *x = pool_zero(memory, found->count, sizeof *x);
    double *y = pool_zero(memory, found->count, sizeof *y);
    for (size_t at = 0; at < found->count; at++) {
        x[at] = found->items[at].x;
        y[at] = found->items[at].y.value;
    }
    const estimate exponent = estimate_exponent(x, y, found->count);
    record cells = {0};
    record_set(memory, &cells, "Curve", title);
    record_set(memory, &cells, "Growth exponent",
               isnan(exponent.value) ? "" : pool_printf(memory, "%.2f", exponent.value));
    record_set(memory, &cells, "95% interval",
               isnan(exponent.low)
                   ? ""
                   : pool_printf(memory, "%.2f to %.2f", exponent.low, exponent.high));
    table_add(&state->made->growth, &cells);
}

static const char *title_of(const drafting *state, const char *series, const curve_spec *quantity,
                            size_t series_count)
{
    const char *label = state->made->spec->series_label;
    const char *title = *label ? pool_printf(state->memory, "%s %s", label, series) : series;
    if (!*quantity->name) {
        return title;
    }
    return series_count == 1 && !*label
               ? quantity->name
               : pool_printf(state->memory, "%s, %s", title, quantity->name);
}

/* The one that is wanted, unless another curve of the figure has it. From 1. */
static size_t choose_style(const figure *made, size_t wanted)
{
    bool taken[STYLES] = {0};
    for (size_t at = 0; at < made->curves.count; at++) {
        taken[made->curves.items[at].style - 1] = true;
    }
    for (size_t step = 0; step < STYLES; step++) {
        if (!taken[(wanted + step) % STYLES]) {
            return (wanted + step) % STYLES + 1;
        }
    }
    return wanted % STYLES + 1;
}

/* The title of the engine's section, or else its label. */
static const char *name_in_key(const experiment *design, const char *label)
{
    for (size_t at = 0; at < design->engines.count; at++) {
        if (text_is(design->engines.items[at].label, label) && *design->engines.items[at].title) {
            return design->engines.items[at].title;
        }
    }
    return label;
}

/* An engine has one colour in the whole report, and one style in its experiment. Other series
 * take them in turn. */
static void add_series(drafting *state, report *whole, const row_sets *all, size_t index)
{
    figure *made = state->made;
    const figure_spec *spec = made->spec;
    const row_set set = all->items[index];
    const char *series = datum_text(state->memory, evaluate(state->data, spec->series, set));
    const bool is_engine = text_is(series, table_text(state->data->rows, set.rows[0], "engine")) &&
                           *table_text(state->data->rows, set.rows[0], "kind");
    if (is_engine && !texts_have(&whole->colours, series)) {
        POOL_PUSH(whole->memory, whole->colours, series);
    }
    for (size_t at = 0; at < spec->curves.count; at++) {
        const points found = spec->distribution ? find_distribution(state, set)
                                                : find_points(state, &spec->curves.items[at], set);
        if (found.count == 0) {
            continue;
        }
        const char *title = title_of(state, series, &spec->curves.items[at], all->count);
        const size_t in_turn = all->count > 1 ? index : at;
        const size_t colour = is_engine ? texts_find(&whole->colours, series) : in_turn;
        const size_t style = is_engine ? texts_find(&state->engines, series) : in_turn;
        const char *name = is_engine ? name_in_key(state->design, series) : series;
        const curve line = {.title = title_of(state, name, &spec->curves.items[at], all->count),
                            .colour = colour + 1,
                            .style = choose_style(made, style),
                            .dash = at + 1};
        POOL_PUSH(state->memory, made->curves, line);
        for (size_t next = 0; next < found.count; next++) {
            add_point(state, title, &found.items[next]);
        }
        if (spec->growth) {
            add_growth(state, title, &found);
        }
    }
}

static void add_notes(const drafting *state, row_set set)
{
    pool *memory = state->memory;
    texts *notes = &state->made->notes;
    if (state->fewest_runs < SIZE_MAX && state->made->spec->mean) {
        POOL_PUSH(memory, *notes, "Means, with 95% confidence intervals.");
    } else if (state->fewest_runs < SIZE_MAX) {
        POOL_PUSH(memory, *notes,
                  state->fewest_runs >= 6
                      ? "Medians, with 95% confidence intervals."
                      : "Medians, with the range of the runs (from six runs on, "
                        "a 95% confidence interval).");
    }
    const char *failures = failures_note(memory, state->data, set);
    if (*failures) {
        POOL_PUSH(memory, *notes, failures);
    }
    if (state->off_scale > 0) {
        POOL_PUSH(memory, *notes,
                  pool_printf(memory, "Points at zero, which a logarithmic axis cannot show: %zu.",
                              state->off_scale));
    }
}

figure figure_make(report *whole, const chapter *part, const figure_spec *spec)
{
    static const char *const columns[] = {"curve", "x",       "y",     "low",    "high",
                                          "runs",  "stopped", "layer", "series", "label"};
    pool *memory = whole->memory;
    figure made = {.spec = spec, .points.memory = memory, .growth.memory = memory};
    for (size_t at = 0; at < TL_COUNT_OF(columns); at++) {
        table_column(&made.points, columns[at]);
    }
    drafting state = {.memory = memory,
                      .data = &part->data,
                      .design = &part->design,
                      .made = &made,
                      .engines = table_distinct(memory, part->data.rows, "engine"),
                      .greatest_x = -INFINITY,
                      .fewest_runs = SIZE_MAX};
    const row_set set = rows_where(memory, state.data, part->data.all, spec->about.where);
    choose_categories(&state, set);
    const row_sets series = rows_group_by(memory, state.data, set, spec->series);
    if (spec->distribution) {
        state.greatest_x = find_greatest_x(&state, &series);
    }
    for (size_t at = 0; at < series.count; at++) {
        add_series(&state, whole, &series, at);
    }
    figure_find_layers(&made);
    add_notes(&state, set);
    return made;
}

bool figure_is_wide(const figure *shown)
{
    const size_t categories = shown->categories.count;
    return categories > MOST_NARROW_CATEGORIES ||
           categories * shown->curves.count > MOST_NARROW_BARS;
}

bool figure_has_values(const figure *shown)
{
    for (size_t row = 0; row < shown->points.rows.count; row++) {
        const double y = table_number(&shown->points, row, "y");
        if (shown->spec->log_y ? y > 0 : !isnan(y)) {
            return true;
        }
    }
    return false;
}
