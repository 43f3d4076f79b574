/* Curves and points that lie on each other. None is moved: the lower one is drawn larger, by its
 * layer, which is 0 for what lies on top. */
#include "harness/report/report.h"

#include <math.h>

/* Each axis is cut into this many cells. Points in one cell, or in neighbours, hide each other. */
enum { CELLS = 160, SIDE = CELLS + 3 };

/* Each row's cell on one axis, from 1; 0 for a point that is not drawn. */
static size_t *find_cells(const table *points, const char *axis, bool logarithmic)
{
    const size_t count = points->rows.count;
    double *values = pool_zero(points->memory, count, sizeof *values);
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t row = 0; row < count; row++) {
        const double value = table_number(points, row, axis);
        values[row] = !logarithmic ? value / 2 : value > 0 ? log(value) : NAN; /* no overflow */
        least = fmin(least, values[row]);
        most = fmax(most, values[row]);
    }
    /* As in plots/style.gp, a y axis that comes near zero starts there. */
    least = text_is(axis, "y") && !logarithmic && least > 0 && least < most / 3 ? 0 : least;
    size_t *cells = pool_zero(points->memory, count, sizeof *cells);
    for (size_t row = 0; row < count; row++) {
        const double share = most > least ? (values[row] - least) / (most - least) : 0;
        cells[row] = isnan(values[row]) ? 0 : 1 + (size_t)(share * CELLS);
    }
    return cells;
}

static size_t highest_around(const size_t *grid, size_t x, size_t y)
{
    size_t highest = 0;
    for (size_t across = x - 1; across <= x + 1; across++) {
        for (size_t up = y - 1; up <= y + 1; up++) {
            highest = grid[across * SIDE + up] > highest ? grid[across * SIDE + up] : highest;
        }
    }
    return highest;
}

static int by_size(const void *first, const void *second)
{
    return TL_COMPARE(*(const size_t *)first, *(const size_t *)second);
}

void figure_find_layers(figure *made)
{
    table *points = &made->points;
    pool *memory = points->memory;
    const size_t *x = find_cells(points, "x", made->spec->log_x && made->categories.count == 0);
    const size_t *y = find_cells(points, "y", made->spec->log_y);
    size_t *next_layer = pool_zero(memory, (size_t)SIDE * SIDE, sizeof *next_layer);
    size_t *layers = pool_zero(memory, points->rows.count, sizeof *layers);
    size_t end = points->rows.count;
    for (size_t number = made->curves.count; number > 0; number--) {
        size_t first = end;
        while (first > 0 && table_number(points, first - 1, "curve") == (double)number) {
            first--;
            layers[first] =
                x[first] && y[first] ? highest_around(next_layer, x[first], y[first]) : 0;
        }
        for (size_t row = first; row < end; row++) {
            if (x[row] && y[row]) {
                next_layer[x[row] * SIDE + y[row]] = layers[row] + 1;
            }
            table_set(points, row, "layer", pool_printf(memory, "%zu", layers[row]));
        }
        /* A line has the layer that half of its points reach. */
        tl_sort(layers + first, end - first, sizeof *layers, by_size);
        made->curves.items[number - 1].layer = layers[first + (end - first) / 2];
        end = first;
    }
}
