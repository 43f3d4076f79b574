#include "core/formats/unified/rows.h"

#include "core/xml/xml.h"

/* A line is minified if it is this long, or half as long and most of its file, and can be broken in
 * this many places. */
enum { MINIFIED_BYTES = 400, MINIFIED_BREAKS = 8 };

typedef struct breaker {
    const tl_source_map *map;
    TL_ARRAY(tl_row) breaks;
    bool has_words[TL_MAX_DEPTH + 2]; /* by depth */
} breaker;

static bool has_words(const tl_tree *tree, tl_index parent)
{
    TL_EACH_CHILD (child, tree, parent) {
        const tl_node *node = &tree->nodes[child];
        if (node->kind == TL_REFERENCE ||
            (node->kind == TL_TEXT && !tl_xml_is_blank(tl_tree_value(tree, child), node->length))) {
            return true;
        }
    }
    return false;
}

static bool add_break(breaker *state, uint32_t offset, uint32_t depth)
{
    const char *text = state->map->text.text;
    uint32_t before = offset;
    while (before > 0 && (text[before - 1] == ' ' || text[before - 1] == '\t')) {
        before--;
    }
    return before == 0 || text[before - 1] == '\n' ||
           TL_PUSH(state->breaks, (tl_row){offset, 0, depth});
}

/* Before each tag, comment and the like that has no words beside it. */
static bool find_breaks(breaker *state)
{
    const tl_source_map *map = state->map;
    const tl_tree *tree = map->whole;
    bool allocated = true;
    uint32_t depth = 0;
    tl_index open = 0;
    tl_index last_markup = 0;
    for (tl_index node = 1; allocated && node <= tree->count; node++) {
        for (; open != 0 && tl_tree_end(tree, open) == node; open = tree->nodes[open].parent) {
            if (!state->has_words[depth--] && last_markup > open) {
                allocated &=
                    add_break(state, tl_xml_end_tag(map->text, map->spans[open]).start, depth);
            }
        }
        const tl_kind kind = node < tree->count ? tree->nodes[node].kind : TL_TEXT;
        if (kind != TL_ATTRIBUTE && kind != TL_TEXT && !state->has_words[depth]) {
            allocated &= add_break(state, map->spans[node].start, depth);
            last_markup = node;
        }
        if (kind == TL_ELEMENT) {
            const bool inherited = state->has_words[depth];
            state->has_words[++depth] = inherited || has_words(tree, node);
            open = node;
        }
    }
    return allocated;
}

bool tl_rows_make(const tl_source_map *map, tl_rows *rows)
{
    const tl_slice text = map->text;
    *rows = (tl_rows){.text = text.text};
    breaker state = {.map = map};
    bool has_breaks = false;
    bool allocated = true;
    size_t next = 0;
    uint32_t line = 1;
    for (uint32_t start = 0, end = 0; allocated && start < text.length; start = end, line++) {
        const char *feed = memchr(text.text + start, '\n', text.length - start);
        end = (uint32_t)(feed ? (size_t)(feed + 1 - text.text) : text.length);
        allocated = TL_PUSH(rows->rows, (tl_row){start, line, 0});
        if (end - start < (end - start > text.length / 2 ? MINIFIED_BYTES / 2 : MINIFIED_BYTES)) {
            continue;
        }
        allocated = allocated && (has_breaks || find_breaks(&state));
        has_breaks = true;
        const size_t unbroken = rows->rows.count;
        for (; allocated && next < state.breaks.count && state.breaks.items[next].start < end;
             next++) {
            const tl_row *found = &state.breaks.items[next];
            allocated = found->start <= rows->rows.items[rows->rows.count - 1].start ||
                        TL_PUSH(rows->rows, (tl_row){found->start, line, found->depth});
        }
        rows->rows.count =
            rows->rows.count < unbroken + MINIFIED_BREAKS ? unbroken : rows->rows.count;
    }
    free(state.breaks.items);
    /* Even an empty text has a row. */
    return allocated && (line > 1 || TL_PUSH(rows->rows, (tl_row){0, line, 0})) &&
           TL_PUSH(rows->rows, (tl_row){(uint32_t)text.length, line, 0});
}

uint32_t tl_rows_find(tl_rows *rows, uint32_t offset)
{
    const tl_row *items = rows->rows.items;
    const size_t count = rows->rows.count - 1;
    /* Most are near the last, so the bounds grow from there. */
    size_t low = rows->latest;
    size_t high = low + 1;
    for (size_t reach = 1; items[low].start > offset; reach *= 2) {
        low = low > reach ? low - reach : 0;
    }
    for (size_t reach = 1; high < count && items[high].start <= offset; reach *= 2) {
        high = high + reach < count ? high + reach : count;
    }
    while (low + 1 < high) {
        const size_t middle = low + (high - low) / 2;
        *(items[middle].start <= offset ? &low : &high) = middle;
    }
    return rows->latest = (uint32_t)low;
}

tl_span tl_rows_span(const tl_rows *rows, uint32_t row)
{
    const tl_span span = {rows->rows.items[row].start, rows->rows.items[row + 1].start};
    return (tl_span){span.start,
                     span.end - (span.end > span.start && rows->text[span.end - 1] == '\n')};
}
