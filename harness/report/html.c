#include "harness/report/html.h"

#include "harness/report/report.h"

#include <ctype.h>
#include <math.h>
#include <treelab/io.h>

enum { MOST_ROWS_SHOWN = 500 };

void html_text(tl_sink *page, const char *text)
{
    tl_sink_markup(page, text, strlen(text));
}

tl_status html_start(pool *memory, tl_sink *page, const char *title, tl_error *error)
{
    tl_sink_puts(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                       "<meta http-equiv=\"Content-Security-Policy\" "
                       "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    html_element(page, "title", title);
    tl_sink_puts(page, "<style>\n");
    const char *path = NULL;
    tl_status status = pool_shipped(memory, "plots/report.css", &path, error);
    if (status == TL_OK) {
        status = tl_file_read(path, page, error);
    }
    tl_sink_puts(page, "</style>\n</head>\n<body>\n");
    html_element(page, "h1 id=\"top\"", title);
    return status;
}

static void close_element(tl_sink *page, const char *opening)
{
    tl_sink_printf(page, "</%.*s>\n", (int)strcspn(opening, " "), opening);
}

void html_element(tl_sink *page, const char *opening, const char *text)
{
    if (*text) {
        tl_sink_printf(page, "<%s>", opening);
        html_text(page, text);
        close_element(page, opening);
    }
}

void html_prose(tl_sink *page, const char *opening, const char *text)
{
    if (!*text) {
        return;
    }
    tl_sink_printf(page, "<%s>", opening);
    for (const char *start = NULL, *end = NULL;
         (start = strchr(text, '`')) && (end = strchr(start + 1, '`')); text = end + 1) {
        tl_sink_markup(page, text, (size_t)(start - text));
        tl_sink_puts(page, "<code>");
        tl_sink_markup(page, start + 1, (size_t)(end - start) - 1);
        tl_sink_puts(page, "</code>");
    }
    html_text(page, text);
    close_element(page, opening);
}

void html_link(tl_sink *page, const char *path, const char *text)
{
    tl_sink_puts(page, "<a href=\"");
    for (; *path; path++) {
        const unsigned char byte = (unsigned char)*path;
        if (isalnum(byte) || strchr("/._-", byte)) {
            tl_sink_putc(page, *path);
        } else {
            tl_sink_printf(page, "%%%02X", byte);
        }
    }
    tl_sink_puts(page, "\">");
    html_text(page, text);
    tl_sink_puts(page, "</a>\n");
}

static bool is_rank(const table *sheet, size_t column)
{
    return column > 0 && column < sheet->columns.count &&
           text_after(sheet->columns.items[column], RANK_PREFIX);
}

static bool is_numeric(const table *sheet, size_t column)
{
    for (size_t row = 0; row < sheet->rows.count; row++) {
        const char *cell = table_cell(sheet, row, column);
        if (*cell && isnan(text_number(cell))) {
            return false;
        }
    }
    return column > 0;
}

static void write_cell(tl_sink *page, const table *sheet, size_t row, size_t column, bool numeric)
{
    const char *text = table_cell(sheet, row, column);
    tl_sink_puts(page, numeric ? "<td class=\"number\">" : "<td>");
    html_text(page, *text ? text : "–");
    if (is_rank(sheet, column + 1)) {
        const char *place = table_cell(sheet, row, column + 1);
        html_element(page, text_is(place, "1") ? "span class=\"rank best\"" : "span class=\"rank\"",
                     place);
    }
    tl_sink_puts(page, "</td>");
}

void html_table(tl_sink *page, const table *sheet)
{
    html_linked_table(page, sheet, &(texts){0});
}

void html_linked_table(tl_sink *page, const table *sheet, const texts *links)
{
    bool *numeric = pool_zero(sheet->memory, sheet->columns.count, sizeof *numeric);
    tl_sink_puts(page, "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>");
    for (size_t column = 0; column < sheet->columns.count; column++) {
        numeric[column] = is_numeric(sheet, column);
        if (!is_rank(sheet, column)) {
            tl_sink_puts(page, numeric[column] ? "<th class=\"number\">" : "<th>");
            html_text(page, sheet->columns.items[column]);
            tl_sink_puts(page, "</th>");
        }
    }
    tl_sink_puts(page, "</tr></thead>\n<tbody>\n");
    for (size_t row = 0; row < sheet->rows.count && row < MOST_ROWS_SHOWN; row++) {
        tl_sink_puts(page, "<tr>");
        for (size_t column = 0; column < sheet->columns.count; column++) {
            if (column == 0 && row < links->count && *links->items[row]) {
                tl_sink_puts(page, "<td>");
                html_link(page, links->items[row], table_cell(sheet, row, column));
                tl_sink_puts(page, "</td>");
            } else if (!is_rank(sheet, column)) {
                write_cell(page, sheet, row, column, numeric[column]);
            }
        }
        tl_sink_puts(page, "</tr>\n");
    }
    tl_sink_puts(page, "</tbody></table></div>\n");
    if (sheet->rows.count > MOST_ROWS_SHOWN) {
        tl_sink_printf(page, "<p class=\"note\">The first %d of %zu rows.</p>\n", MOST_ROWS_SHOWN,
                       sheet->rows.count);
    }
}
