/* What is shown of an experiment that has no [figure] of its own. */
#include "harness/report/report.h"

#include <math.h>

/* Drawn against each option of a generator that has several values. */
#define SWEEP_FIGURES "plots/sweep.ini"

static tl_status load_shipped(pool *memory, const char *name, report_spec *shown, tl_error *error)
{
    const char *path = NULL;
    experiment shipped = {0};
    tl_status status = pool_shipped(memory, name, &path, error);
    if (status == TL_OK) {
        status = experiment_load(memory, path, PROFILE_QUICK, &shipped, error);
    }
    *shown = shipped.report;
    return status;
}

static texts find_swept_columns(pool *memory, const experiment *design)
{
    texts columns = {0};
    for (size_t index = 0; index < design->inputs.count; index++) {
        const input_spec *input = &design->inputs.items[index];
        for (size_t at = 0; input->generator && at < input->sweeps.count; at++) {
            const sweep *swept = &input->sweeps.items[at];
            const char *column = results_option_column(memory, swept->option);
            if (swept->values.count > 1 && !text_is(column, "seed") &&
                !texts_have(&columns, column)) {
                POOL_PUSH(memory, columns, column);
            }
        }
    }
    return columns;
}

static bool spans_a_decade(const table *rows, const char *column)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t row = 0; row < rows->rows.count; row++) {
        least = fmin(least, table_number(rows, row, column));
        most = fmax(most, table_number(rows, row, column));
    }
    return least > 0 && most >= 10 * least;
}

static figure_spec against_column(pool *memory, const table *rows, figure_spec spec,
                                  const char *column)
{
    formula *x = pool_zero(memory, 1, sizeof *x);
    *x = (formula){.kind = FORMULA_COLUMN, .text = column, .size = 1};
    spec.about.name = pool_printf(memory, "%s-by-%s", spec.about.name, column);
    spec.about.title = pool_printf(memory, "%s against %s", spec.about.title, column);
    spec.x = x;
    spec.x_label = column;
    spec.log_x = spans_a_decade(rows, column);
    spec.per = (formulas){0};
    POOL_PUSH(memory, spec.per, x);
    return spec;
}

tl_status chapter_add_defaults(pool *memory, chapter *part, tl_error *error)
{
    report_spec *own = &part->design.report;
    if (own->figures.count > 0 || !part->design.default_figures) {
        return TL_OK;
    }
    report_spec by_size;
    report_spec by_option;
    if (load_shipped(memory, DEFAULT_EXPERIMENT, &by_size, error) != TL_OK ||
        load_shipped(memory, SWEEP_FIGURES, &by_option, error) != TL_OK) {
        return error->status;
    }
    const texts columns = find_swept_columns(memory, &part->design);
    for (size_t index = 0; index < columns.count; index++) {
        for (size_t at = 0; at < by_option.figures.count; at++) {
            POOL_PUSH(memory, own->figures,
                      against_column(memory, &part->stored.rows, by_option.figures.items[at],
                                     columns.items[index]));
        }
    }
    for (size_t at = 0; at < by_size.figures.count; at++) {
        POOL_PUSH(memory, own->figures, by_size.figures.items[at]);
    }
    for (size_t at = 0; at < own->figures.count; at++) {
        own->figures.items[at].about.by_default = true;
    }
    if (own->tables.count == 0 && own->claims.count == 0) {
        own->tables = by_size.tables;
    }
    return TL_OK;
}
