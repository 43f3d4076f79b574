/* A page shows every piece that lives. Text shows what a step adds: of a table that it did not
 * start, only the rows that it touches. */
#include "harness/explain/text_pieces.h"

#include "harness/explain/text_layout.h"

enum { MAX_NODE_LINES = 50, MAX_BOARDS = 12, MAX_REASONS = 4, NO_EMPHASIS = 0 };

typedef struct writer {
    const recording *trace;
    size_t first; /* the scene's pieces */
    size_t end;
    tl_sink *sink;
    tl_sink text;
} writer;

typedef struct grid_cell {
    uint32_t text;
    uint8_t emphasis; /* one more than a tl_emphasis */
    bool written;
    bool touched; /* in column 0: this step changed the row */
} grid_cell;

static const char *const brackets[][2] = {{"", ""},
                                          [TL_CURRENT + 1] = {">", "<"},
                                          [TL_CHOSEN + 1] = {"[", "]"},
                                          [TL_DIMMED + 1] = {"~", "~"}};

static void flush_paragraph(writer *out)
{
    tl_sink_printf(out->sink, "%*s", TEXT_INDENT, "");
    text_write_wrapped(out->sink, tl_sink_text(&out->text), TEXT_INDENT + 2);
    out->text.length = 0;
}

static bool flush_table(writer *out)
{
    const bool allocated = text_write_table(out->sink, tl_sink_text(&out->text));
    out->text.length = 0;
    return allocated;
}

static bool write_node_piece(writer *out, const kept_piece *kept)
{
    static const char *const names[] = {[TL_PIECE_BADGE] = "badge",
                                        [TL_PIECE_SHADE] = "node",
                                        [TL_PIECE_SHADE_SUBTREES] = "subtree",
                                        [TL_PIECE_CONNECTION] = "line"};
    tl_sink_printf(&out->text, "%s\t%s\t", names[kept->piece.type],
                   recording_text(out->trace, kept->text));
    const char *separator = "";
    for (size_t side = 0; side < 2; side++) {
        if (kept->piece.nodes[side] != TL_NONE) {
            tl_sink_printf(&out->text, "%s%s ", separator, side ? "new" : "old");
            if (!recording_write_path(out->trace, side, kept->piece.nodes[side], &out->text)) {
                return false;
            }
            separator = ", ";
        }
    }
    tl_sink_putc(&out->text, '\n');
    return true;
}

static bool write_node_pieces(writer *out)
{
    size_t count = 0;
    for (size_t at = out->first; at < out->end; at++) {
        const kept_piece *kept = &out->trace->pieces.items[at];
        if (!is_on_board(&kept->piece) && !recording_past(out->trace, ++count, MAX_NODE_LINES) &&
            !write_node_piece(out, kept)) {
            return false;
        }
    }
    if (recording_past(out->trace, count, MAX_NODE_LINES)) {
        tl_sink_printf(&out->text, "... and %zu more\n", count - MAX_NODE_LINES);
    }
    return flush_table(out);
}

static bool lives(const writer *out, const kept_piece *kept)
{
    const scene *scenes = out->trace->scenes.items;
    const uint32_t now = out->trace->pieces.items[out->first].scene;
    return kept->piece.lifetime == TL_FOR_RUN || kept->scene == now ||
           (kept->piece.lifetime == TL_FOR_STAGE && scenes[kept->scene].stage == scenes[now].stage);
}

/* Goes from the latest piece back, so what is there already wins. */
static void fill_grid(const writer *out, const board *shown, grid_cell *grid)
{
    const kept_piece *pieces = out->trace->pieces.items;
    for (uint32_t at = shown->last; at != TL_NONE; at = pieces[at].previous) {
        const tl_piece *piece = &pieces[at].piece;
        if (at >= out->end || at == shown->first || piece->cell.row >= shown->rows) {
            continue;
        }
        grid_cell *row = &grid[(size_t)piece->cell.row * shown->columns];
        const uint32_t start = piece->cell.column;
        row->touched = row->touched || at >= out->first;
        if (piece->type == TL_PIECE_CELL && !row[start].written) {
            row[start].text = pieces[at].text;
            row[start].written = true;
        } else if (piece->type == TL_PIECE_RANGE && lives(out, &pieces[at])) {
            for (uint32_t column = start; column < shown->columns && column - start < piece->count;
                 column++) {
                if (row[column].emphasis == NO_EMPHASIS) {
                    row[column].emphasis = (uint8_t)(piece->emphasis + 1);
                }
            }
        }
    }
}

/* In a strip, one pair of brackets holds a whole range. */
static void write_row(writer *out, const grid_cell *row, uint32_t count, bool strip)
{
    while (count > 0 && !row[count - 1].written) {
        count--;
    }
    for (uint32_t at = 0; at < count; at++) {
        const uint8_t emphasis = row[at].emphasis;
        const bool opens = !strip || at == 0 || row[at - 1].emphasis != emphasis;
        const bool closes = !strip || at + 1 == count || row[at + 1].emphasis != emphasis;
        tl_sink_puts(&out->text, strip ? " " : "");
        tl_sink_printf(&out->text, "%s%s%s%s", at && !strip ? "\t" : "",
                       opens ? brackets[emphasis][0] : "", recording_text(out->trace, row[at].text),
                       closes ? brackets[emphasis][1] : "");
    }
}

static bool write_board(writer *out, const board *shown)
{
    grid_cell *grid = tl_zero_array((size_t)shown->rows * shown->columns, sizeof *grid);
    if (!grid) {
        return false;
    }
    fill_grid(out, shown, grid);
    const kept_piece *opening = &out->trace->pieces.items[shown->first];
    const bool strip = opening->piece.type == TL_PIECE_STRIP;
    tl_sink_printf(&out->text, "%s%s:", recording_text(out->trace, opening->text),
                   shown->cut ? " (cut short)" : "");
    if (strip) {
        write_row(out, grid, shown->columns, true);
    }
    flush_paragraph(out);
    for (uint32_t row = 0; !strip && row < shown->rows; row++) {
        const grid_cell *cells = &grid[(size_t)row * shown->columns];
        const size_t before = out->text.length;
        if (row == 0 || cells->touched) {
            write_row(out, cells, shown->columns, false);
        }
        tl_sink_puts(&out->text, out->text.length > before ? "\n" : "");
    }
    free(grid);
    return flush_table(out);
}

static bool is_inner(const recording *trace, uint32_t index)
{
    return index != TL_NONE &&
           trace->pieces.items[trace->boards.items[index].first].piece.type == TL_PIECE_INNER_TABLE;
}

/* Whether a piece belongs to the origin of an inner table's cell, which only a page can open. */
static bool is_too_deep(const recording *trace, const tl_piece *piece)
{
    if (!is_on_board(piece) || !is_inner(trace, piece->cell.board)) {
        return false;
    }
    const kept_piece *opening = &trace->pieces.items[trace->boards.items[piece->cell.board].first];
    return piece->type == TL_PIECE_REASON || is_inner(trace, opening->piece.other.board);
}

static bool write_boards(writer *out)
{
    const recording *trace = out->trace;
    size_t boards = 0;
    size_t reasons = 0;
    for (size_t at = out->first; at < out->end; at++) {
        const kept_piece *kept = &trace->pieces.items[at];
        if (is_too_deep(trace, &kept->piece)) {
            continue;
        }
        const bool first_touch =
            is_on_board(&kept->piece) && (kept->previous == TL_NONE || kept->previous < out->first);
        if (first_touch && !recording_past(trace, ++boards, MAX_BOARDS) &&
            !write_board(out, &trace->boards.items[kept->piece.cell.board])) {
            return false;
        }
        reasons += kept->piece.type == TL_PIECE_REASON;
    }
    if (recording_past(trace, boards, MAX_BOARDS)) {
        tl_sink_printf(&out->text, "... and %zu more tables", boards - MAX_BOARDS);
        flush_paragraph(out);
    }
    /* The reasons for a whole table would bury it. */
    for (size_t at = out->first; at < out->end && reasons <= MAX_REASONS; at++) {
        const tl_piece *piece = &trace->pieces.items[at].piece;
        if (piece->type == TL_PIECE_REASON && !is_too_deep(trace, piece)) {
            tl_sink_puts(&out->text, recording_text(trace, trace->pieces.items[at].text));
            flush_paragraph(out);
        }
    }
    return true;
}

bool text_write_pieces(const recording *trace, size_t first, size_t end, tl_sink *sink)
{
    writer out = {.trace = trace, .first = first, .end = end, .sink = sink};
    const bool allocated = write_node_pieces(&out) && write_boards(&out) && !out.text.failure;
    tl_sink_free(&out.text);
    return allocated;
}
