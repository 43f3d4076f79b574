/* A table as floats in booktabs. Lengths are estimates, in ems. Long text wraps; columns that are
 * still too many, and rows, go on in further floats, since longtable fails in two columns. */
#include "harness/report/latex.h"

#include <ctype.h>
#include <math.h>

/* At \footnotesize, on the pages of LaTeX's two-column article. */
#define COLUMN_WIDTH 28.0
#define PAGE_WIDTH 58.0
#define BETWEEN_COLUMNS 1.0
#define RANK_WIDTH 1.6
#define NARROWEST_WRAPPED 11.0

enum { MOST_LINES = 51, MOST_WAITING_FLOATS = 8 };

typedef struct column_layout {
    size_t index;
    bool numeric;
    bool ranked;     /* the sheet's next column holds its places */
    size_t decimals; /* the most that any of its numbers has */
    double width;
    bool wrapped;
} column_layout;

typedef TL_ARRAY(column_layout) column_layouts;

static double width_of(const char *text)
{
    return latex_width(text, strlen(text));
}

static double widest_word(const char *text)
{
    double widest = 0;
    while (*text) {
        const size_t length = strcspn(text, " ");
        widest = fmax(widest, latex_width(text, length));
        text += length + (text[length] == ' ');
    }
    return widest;
}

/* A small p is given as "< 0.001". */
static const char *without_bound(const char *cell)
{
    return text_after(cell, "< ") ? text_after(cell, "< ") : cell;
}

/* Where "e-05" starts in a number as printf writes it, or NULL. */
static const char *find_exponent(const char *number)
{
    const char *mark = strchr(number, 'e');
    return mark && (mark[1] == '-' || mark[1] == '+') ? mark : NULL;
}

static size_t count_decimals(const char *number)
{
    const char *point = strchr(number, '.');
    return point && !find_exponent(number) ? strlen(point + 1) : 0;
}

static column_layout measure_column(const latex_table *shown, size_t index)
{
    const table *sheet = shown->sheet;
    column_layout column = {.index = index,
                            .numeric = !shown->prose,
                            .ranked = index + 1 < sheet->columns.count &&
                                      text_after(sheet->columns.items[index + 1], RANK_PREFIX)};
    double whole_part = 0;
    for (size_t row = 0; row < sheet->rows.count; row++) {
        const char *cell = table_cell(sheet, row, index);
        const size_t decimals = count_decimals(cell);
        column.numeric = column.numeric && (!*cell || !isnan(text_number(without_bound(cell))));
        column.decimals = decimals > column.decimals ? decimals : column.decimals;
        column.width = fmax(column.width, width_of(cell));
        whole_part = fmax(whole_part, latex_width(cell, strlen(cell) - decimals) +
                                          (find_exponent(cell) ? 1.5 : 0));
    }
    if (column.numeric) {
        column.width =
            whole_part + 0.54 * (double)column.decimals + (column.ranked ? RANK_WIDTH + 0.35 : 0);
    }
    const char *heading = sheet->columns.items[index];
    const double for_heading = fmax(widest_word(heading), width_of(heading) / 2.5);
    column.width = fmax(column.width, fmin(for_heading, NARROWEST_WRAPPED));
    return column;
}

static double total_width(const column_layouts *columns)
{
    double total = -BETWEEN_COLUMNS;
    for (size_t at = 0; at < columns->count; at++) {
        total += columns->items[at].width + BETWEEN_COLUMNS;
    }
    return total;
}

/* Narrows the widest text until the table fits, or no text is wide. */
static void wrap_text(column_layouts *columns)
{
    while (total_width(columns) > PAGE_WIDTH) {
        column_layout *widest = NULL;
        for (size_t at = 0; at < columns->count; at++) {
            column_layout *next = &columns->items[at];
            if (next->width > (widest ? widest->width : NARROWEST_WRAPPED) && !next->numeric) {
                widest = next;
            }
        }
        if (!widest) {
            return;
        }
        widest->width *= 0.97;
        widest->wrapped = true;
    }
}

/* The keys, and as many columns from `*next` on as fit beside them; at least one. */
static column_layouts take_columns(const latex_table *shown, const column_layouts *all,
                                   size_t *next)
{
    column_layouts taken = {0};
    for (size_t at = 0; at < all->count; at++) {
        const column_layout *column = &all->items[at];
        const bool fits = taken.count <= shown->keys ||
                          total_width(&taken) + BETWEEN_COLUMNS + column->width <= PAGE_WIDTH;
        if (at < shown->keys || (at == *next && fits)) {
            POOL_PUSH(shown->sheet->memory, taken, *column);
            *next += at == *next;
        }
    }
    return taken;
}

/* The row after the last that fits on a page with `first`. */
static size_t take_rows(const latex_table *shown, const column_layouts *columns, size_t first)
{
    const table *sheet = shown->sheet;
    /* The caption's type is larger, both ways. */
    double lines = 1.5 * (width_of(shown->title) + width_of(shown->caption)) /
                   (total_width(columns) > COLUMN_WIDTH ? PAGE_WIDTH : COLUMN_WIDTH);
    for (size_t row = first; row < sheet->rows.count; row++) {
        double tallest = 1;
        for (size_t at = 0; at < columns->count; at++) {
            const column_layout *column = &columns->items[at];
            const double share = width_of(table_cell(sheet, row, column->index)) / column->width;
            tallest = column->wrapped ? fmax(tallest, ceil(1.1 * share) + 0.3) : tallest;
        }
        lines += tallest;
        if (lines > MOST_LINES && row > first) {
            return row;
        }
    }
    return sheet->rows.count;
}

/* Invisible digits put the decimal points of a column in line. */
static void write_number(tl_sink *out, const char *number, size_t column_decimals)
{
    tl_sink_puts(out, *number == '<' ? "$<$\\," : "");
    number = without_bound(number);
    const char *exponent = find_exponent(number);
    if (exponent) {
        tl_sink_printf(out, "$%.*s{\\times}10^{%.0f}$", (int)(exponent - number), number,
                       text_number(exponent + 1));
        return;
    }
    tl_sink_printf(out, "%s%s", *number == '-' ? "$-$" : "",
                   *number ? number + (*number == '-') : "--");
    const size_t missing = column_decimals - count_decimals(number);
    if (missing > 0) {
        tl_sink_printf(out, "\\phantom{%s%0*d}", strchr(number, '.') ? "" : ".", (int)missing, 0);
    }
}

static void write_cell(tl_sink *out, const latex_table *shown, const column_layout *column,
                       size_t row)
{
    const char *text = table_cell(shown->sheet, row, column->index);
    if (column->numeric) {
        write_number(out, text, column->decimals);
    } else if (!*text) {
        tl_sink_puts(out, "--");
    } else {
        if (column->wrapped) {
            tl_sink_printf(out, "\\parbox[t]{%.1fem}{\\raggedright ", column->width);
        }
        (shown->prose ? latex_prose : latex_text)(out, text);
        tl_sink_puts(out, column->wrapped ? "\\strut\\smallskip}" : "");
    }
    if (column->ranked) {
        const char *place = table_cell(shown->sheet, row, column->index + 1);
        tl_sink_printf(out, "~\\makebox[%gem][l]{%s", RANK_WIDTH, *place ? "(" : "");
        latex_text(out, place);
        tl_sink_puts(out, *place ? ")}" : "}");
    }
}

static void write_heading(tl_sink *out, const table *sheet, const column_layout *column)
{
    const char *text = sheet->columns.items[column->index];
    const bool wrapped = width_of(text) > column->width;
    if (wrapped) {
        tl_sink_printf(out, "\\parbox[b]{%.1fem}{\\ragged%s ", column->width,
                       column->numeric ? "left" : "right");
    }
    latex_text(out, text);
    tl_sink_puts(out, wrapped ? "}" : "");
}

static void write_tabular(tl_sink *out, const latex_table *shown, const column_layouts *columns,
                          size_t first, size_t end)
{
    tl_sink_puts(out, "\\begin{tabular}{");
    for (size_t at = 0; at < columns->count; at++) {
        tl_sink_puts(out, columns->items[at].numeric ? "r" : "l");
    }
    tl_sink_puts(out, "}\n\\toprule\n");
    for (size_t at = 0; at < columns->count; at++) {
        write_heading(out, shown->sheet, &columns->items[at]);
        tl_sink_puts(out, at + 1 < columns->count ? " & " : " \\\\\n\\midrule\n");
    }
    for (size_t row = first; row < end; row++) {
        for (size_t at = 0; at < columns->count; at++) {
            write_cell(out, shown, &columns->items[at], row);
            tl_sink_puts(out, at + 1 < columns->count ? " & " : " \\\\\n");
        }
    }
    tl_sink_puts(out, "\\bottomrule\n\\end{tabular}");
}

static void write_caption(tl_sink *out, const latex_table *shown, bool continued)
{
    tl_sink_puts(out, continued ? "\\addtocounter{table}{-1}\\caption[]{" : "\\caption{");
    latex_text(out, shown->title);
    if (continued) {
        tl_sink_puts(out, " (continued)}\n");
        return;
    }
    if (*shown->caption) {
        const size_t length = strlen(shown->title);
        tl_sink_puts(out, length > 0 && !strchr(".?!", shown->title[length - 1]) ? ". " : " ");
        latex_prose(out, shown->caption);
    }
    tl_sink_puts(out, "}\n\\label{tab:");
    for (const char *next = shown->name; *next; next++) {
        if (isalnum((unsigned char)*next) || strchr("./-", *next)) {
            tl_sink_putc(out, *next);
        } else {
            tl_sink_printf(out, "+%02X", (unsigned char)*next);
        }
    }
    tl_sink_puts(out, "}\n");
}

void latex_write_table(tl_sink *out, const latex_table *shown)
{
    const table *sheet = shown->sheet;
    column_layouts all = {0};
    for (size_t index = 0; index < sheet->columns.count; index++) {
        POOL_PUSH(sheet->memory, all, measure_column(shown, index));
        index += all.items[all.count - 1].ranked;
    }
    wrap_text(&all);
    const char *kind = total_width(&all) > COLUMN_WIDTH ? "table*" : "table";
    size_t floats = 0;
    for (size_t next = 0; next < all.count;) {
        const column_layouts columns = take_columns(shown, &all, &next);
        for (size_t first = 0, end = 0; first < sheet->rows.count; first = end) {
            end = take_rows(shown, &columns, first);
            tl_sink_printf(out, "\\begin{%s}\n", kind);
            write_caption(out, shown, floats > 0);
            tl_sink_puts(out,
                         "\\smallskip\\centering\\footnotesize\\setlength{\\tabcolsep}{0.5em}\n"
                         "\\providecommand{\\resizebox}[3]{#3}% without graphicx\n"
                         "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}"
                         "{!}{%\n");
            write_tabular(out, shown, &columns, first, end);
            tl_sink_printf(out, "}\n\\end{%s}\n", kind);
            /* LaTeX holds only so many floats that wait for a page. */
            tl_sink_puts(out, ++floats % MOST_WAITING_FLOATS == 0 ? "\\clearpage\n" : "");
        }
    }
}
