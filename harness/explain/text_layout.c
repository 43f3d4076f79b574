#include "harness/explain/text_layout.h"

#include "core/words/words.h"

#include <string.h>

enum { PAGE_WIDTH = 96, GAP = 2 };

static size_t characters(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at++) {
        count += tl_starts_character(text[at]);
    }
    return count;
}

void text_write_wrapped(tl_sink *sink, const char *text, int indent)
{
    size_t column = (size_t)indent;
    for (size_t spaces = 0; *text; spaces = strspn(text, " ")) {
        const size_t length = spaces + strcspn(text + spaces, " ");
        const size_t width = characters(text, length);
        const size_t skipped = spaces > 0 && column + width > PAGE_WIDTH ? spaces : 0;
        if (skipped > 0) {
            tl_sink_printf(sink, "\n%*s", indent, "");
            column = (size_t)indent;
        }
        tl_sink_write(sink, text + skipped, length - skipped);
        column += width - skipped;
        text += length;
    }
    tl_sink_putc(sink, '\n');
}

void text_write_lines(tl_sink *sink, const char *lines)
{
    for (size_t length = 0; *lines; lines += length) {
        length = strcspn(lines, "\n") + 1;
        tl_sink_printf(sink, "%*s", length > 1 ? TEXT_INDENT : 0, "");
        tl_sink_write(sink, lines, length);
    }
}

/* A row's last cell needs no padding, so it does not widen its column. */
static bool measure_columns(const char *table, tl_indices *widths)
{
    for (size_t column = 0; *table; table++) {
        const size_t length = strcspn(table, "\t\n");
        if (column == widths->count && !TL_PUSH(*widths, 0)) {
            return false;
        }
        const uint32_t width = (uint32_t)characters(table, length);
        table += length;
        if (*table == '\t' && width > widths->items[column]) {
            widths->items[column] = width;
        }
        column = *table == '\t' ? column + 1 : 0;
    }
    return true;
}

bool text_write_table(tl_sink *sink, const char *table)
{
    tl_indices widths = {0};
    const bool allocated = measure_columns(table, &widths);
    for (size_t column = 0; allocated && *table; table++) {
        const size_t length = strcspn(table, "\t\n");
        if (column == 0) {
            tl_sink_printf(sink, "%*s| ", TEXT_INDENT, "");
        }
        tl_sink_write(sink, table, length);
        if (table[length] == '\t') {
            const size_t padding = widths.items[column++] - characters(table, length) + GAP;
            tl_sink_printf(sink, "%*s", (int)padding, "");
        } else {
            tl_sink_putc(sink, '\n');
            column = 0;
        }
        table += length;
    }
    free(widths.items);
    return allocated;
}
