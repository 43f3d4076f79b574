#include "tests/support/boards.h"

#include "core/run/lesson.h"

#include <string.h>

enum { MOST_BOARDS = 16 };

typedef struct watcher {
    const test_diff *result;
    table_check *check;
    table_check *changing;
    void *context;
    drawn_table tables[MOST_BOARDS];
} watcher;

static drawn_cell *cell_at(watcher *watch, tl_cell place)
{
    REQUIRE(place.board < MOST_BOARDS && place.row < DRAWN_SIZE && place.column < DRAWN_SIZE);
    return &watch->tables[place.board].cells[place.row][place.column];
}

static void close_table(watcher *watch, drawn_table *table)
{
    if (*table->title) {
        watch->check(watch->result, table, watch->context);
    }
    memset(table, 0, sizeof *table);
}

static void write_cell(watcher *watch, const tl_piece *piece, const char *text)
{
    const tl_cell place = piece->cell;
    drawn_cell *cell = cell_at(watch, place);
    if (*cell->text && watch->changing) {
        watch->changing(watch->result, &watch->tables[place.board], watch->context);
    }
    snprintf(cell->text, sizeof cell->text, "%s", text);
    cell->explained = false;
    const bool inherits = piece->nodes[0] == TL_NONE && piece->nodes[1] == TL_NONE &&
                          place.row > 0 && place.column > 0;
    const drawn_cell *headings[] = {cell_at(watch, tl_cell_at(place.board, place.row, 0)),
                                    cell_at(watch, tl_cell_at(place.board, 0, place.column))};
    for (size_t side = 0; side < 2; side++) {
        cell->nodes[side] =
            inherits && *headings[side]->text ? headings[side]->nodes[side] : piece->nodes[side];
    }
}

static bool take_piece(void *context, const tl_piece_event *event)
{
    watcher *watch = context;
    const tl_piece *piece = &event->piece;
    if (piece->type == TL_PIECE_TABLE || piece->type == TL_PIECE_INNER_TABLE) {
        REQUIRE(piece->cell.board < MOST_BOARDS);
        drawn_table *table = &watch->tables[piece->cell.board];
        close_table(watch, table);
        snprintf(table->title, sizeof table->title, "%s", event->text);
        if (piece->type == TL_PIECE_INNER_TABLE) {
            drawn_cell *holder = cell_at(watch, piece->other);
            memcpy(table->holder, holder->text, sizeof table->holder);
            holder->explained = true;
        }
    } else if (piece->type < TL_PIECE_CELL || !*watch->tables[piece->cell.board].title) {
        return true;
    } else if (piece->type == TL_PIECE_CELL) {
        write_cell(watch, piece, event->text);
    } else if (piece->type != TL_PIECE_RANGE) {
        cell_at(watch, piece->cell)->explained = true;
    } else if (piece->emphasis == TL_CHOSEN) {
        cell_at(watch, piece->cell)->chosen = true;
    }
    return true;
}

static bool take_step(void *context, const tl_trace_event *event)
{
    (void)context;
    (void)event;
    return true;
}

void check_drawn_tables(const test_diff *result, table_check *check, table_check *changing,
                        void *context)
{
    static watcher watch;
    watch = (watcher){.result = result, .check = check, .changing = changing, .context = context};
    tl_lesson_observer lesson = {take_step, take_piece, &watch};
    const tl_diff_options options = {.engine = result->diff->engine,
                                     .settings = result->settings,
                                     .observer = tl_observer_of_lesson(&lesson)};
    tl_diff *watched = NULL;
    tl_error error;
    REQUIRE_OK(tl_diff_run(result->old_tree, result->new_tree, &options, &watched, &error), error);
    for (size_t at = 0; at < MOST_BOARDS; at++) {
        close_table(&watch, &watch.tables[at]);
    }
    REQUIRE(memcmp(watched->script->matching->new_of, result->diff->script->matching->new_of,
                   result->old_tree->count * sizeof(tl_index)) == 0);
    for (size_t at = 0; at < result->diff->counts.count; at++) {
        CHECK_EQUAL(watched->counts.items[at].amount, result->diff->counts.items[at].amount);
    }
    tl_diff_free(watched);
}
