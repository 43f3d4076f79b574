/* Checks an engine's pieces, and keeps those that are within the limits. */
#include "core/words/words.h"
#include "harness/explain/recording.h"

#include <string.h>

enum {
    MAX_OUTLINE_LINES = 30,
    MAX_IDEA_BYTES = 1500,
    MAX_TEXT_BYTES = 400,
    MAX_BADGE_BYTES = 80,
    MAX_PIECES_A_STEP = 10000,
    MAX_PIECES = 100000,
    MAX_PLACE = 200,           /* of a row or a column */
    MAX_UNLIMITED_PLACE = 2000 /* a stray number must not make a board of gigabytes */
};

static uint32_t keep_clipped(recording *trace, const char *text, size_t limit)
{
    tl_write_clipped(&trace->scratch, text, strlen(text), limit);
    return recording_keep(trace, &trace->scratch);
}

static scene *last_scene(recording *trace)
{
    return trace->scenes.count ? &trace->scenes.items[trace->scenes.count - 1] : NULL;
}

static void add_to_idea(recording *trace, const char *text)
{
    const char *before = recording_text(trace, trace->idea);
    if (strlen(before) < MAX_IDEA_BYTES) {
        tl_sink_printf(&trace->scratch, "%s%s", before, *before ? " " : "");
        trace->idea = keep_clipped(trace, text, MAX_IDEA_BYTES);
    }
}

static void add_outline_line(recording *trace, const tl_piece_event *event)
{
    if (trace->outline.count < MAX_OUTLINE_LINES) {
        outline_line line = {.key = keep_clipped(trace, event->key, MAX_TEXT_BYTES)};
        line.text = keep_clipped(trace, event->text, MAX_TEXT_BYTES);
        trace->out_of_memory = trace->out_of_memory || !TL_PUSH(trace->outline, line);
    }
}

static void set_line(recording *trace, const char *key)
{
    size_t line = trace->outline.count;
    while (line > 0 &&
           strcmp(recording_text(trace, trace->outline.items[line - 1].key), key) != 0) {
        line--;
    }
    if (last_scene(trace)) {
        last_scene(trace)->line = (uint32_t)line;
    }
}

/* Changes the engine's number for a board into its index. False if the cell cannot be shown. */
static bool resolve(recording *trace, tl_cell *cell, bool appended)
{
    cell->board = tl_map_get(&trace->board_numbers, cell->board);
    if (cell->board == TL_NONE) {
        return false;
    }
    board *holder = &trace->boards.items[cell->board];
    const bool strip = trace->pieces.items[holder->first].piece.type == TL_PIECE_STRIP;
    if (appended) {
        cell->column = holder->columns;
    }
    const uint32_t limit = trace->step_limit ? MAX_PLACE : MAX_UNLIMITED_PLACE;
    const bool beyond = cell->row >= limit || cell->column >= limit;
    holder->cut = holder->cut || beyond;
    return !beyond && (strip ? cell->row == 0 : !appended);
}

static bool open_board(recording *trace, tl_piece *piece)
{
    const bool held = piece->type != TL_PIECE_INNER_TABLE || resolve(trace, &piece->other, false);
    const board opened = {
        .number = piece->cell.board, .first = (uint32_t)trace->pieces.count, .last = TL_NONE};
    uint32_t *slot = tl_map_slot(&trace->board_numbers, opened.number, 0);
    if (!slot || !TL_PUSH(trace->boards, opened)) {
        trace->out_of_memory = true;
        return false;
    }
    *slot = piece->cell.board = (uint32_t)trace->boards.count - 1;
    /* An inner table with no cell still takes the number, or its cells would land in the last. */
    piece->other.board = held ? piece->other.board : TL_NONE;
    return true;
}

static bool place_cell(recording *trace, tl_piece *piece)
{
    if (!resolve(trace, &piece->cell, piece->type == TL_PIECE_ITEM)) {
        return false;
    }
    board *holder = &trace->boards.items[piece->cell.board];
    holder->rows = piece->cell.row < holder->rows ? holder->rows : piece->cell.row + 1;
    holder->columns =
        piece->cell.column < holder->columns ? holder->columns : piece->cell.column + 1;
    piece->type = TL_PIECE_CELL;
    return true;
}

/* Makes a piece fit to keep, or says that it cannot be. */
static bool check(recording *trace, tl_piece *piece, const tl_matching *matching)
{
    const tl_index counts[] = {matching->old_tree->count, matching->new_tree->count};
    int nodes = 0;
    for (size_t side = 0; side < 2; side++) {
        piece->nodes[side] = piece->nodes[side] < counts[side] ? piece->nodes[side] : TL_NONE;
        nodes += piece->nodes[side] != TL_NONE;
    }
    if ((unsigned)piece->lifetime > TL_FOR_RUN || (unsigned)piece->emphasis > TL_DIMMED) {
        return false;
    }
    switch (piece->type) {
    case TL_PIECE_STRIP:
    case TL_PIECE_TABLE:
    case TL_PIECE_INNER_TABLE:
        return open_board(trace, piece);
    case TL_PIECE_ITEM:
    case TL_PIECE_CELL:
        return place_cell(trace, piece);
    case TL_PIECE_SOURCE:
        return resolve(trace, &piece->cell, false) && resolve(trace, &piece->other, false);
    case TL_PIECE_RANGE:
    case TL_PIECE_REASON:
        return resolve(trace, &piece->cell, false);
    default:
        return nodes > (piece->type == TL_PIECE_CONNECTION);
    }
}

static void add_piece(recording *trace, const tl_piece_event *event)
{
    kept_piece kept = {.piece = event->piece, .previous = TL_NONE};
    if (!check(trace, &kept.piece, event->matching)) {
        return;
    }
    kept.text = keep_clipped(trace, event->text,
                             kept.piece.type == TL_PIECE_BADGE ? MAX_BADGE_BYTES : MAX_TEXT_BYTES);
    kept.scene = last_scene(trace) ? (uint32_t)trace->scenes.count - 1 : 0;
    if (is_on_board(&kept.piece)) {
        board *holder = &trace->boards.items[kept.piece.cell.board];
        kept.previous = holder->last;
        holder->last = (uint32_t)trace->pieces.count;
    }
    trace->out_of_memory = !TL_PUSH(trace->pieces, kept) || trace->out_of_memory;
}

bool recording_record_piece(void *context, const tl_piece_event *event)
{
    recording *trace = context;
    if (trace->out_of_memory || recording_past(trace, trace->steps, trace->step_limit)) {
        return false;
    }
    if (event->piece.type == TL_PIECE_IDEA) {
        add_to_idea(trace, event->text);
    } else if (event->piece.type == TL_PIECE_OUTLINE) {
        add_outline_line(trace, event);
    } else if (event->piece.type == TL_PIECE_LINE) {
        set_line(trace, event->key);
    } else if (recording_past(trace, ++trace->pieces_of_step, MAX_PIECES_A_STEP) ||
               recording_past(trace, trace->pieces.count + 1, MAX_PIECES)) {
        if (last_scene(trace)) {
            last_scene(trace)->cut = true;
        }
        return false;
    } else {
        add_piece(trace, event);
    }
    return !trace->out_of_memory;
}
