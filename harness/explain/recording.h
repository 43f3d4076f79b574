/* An engine's trace, kept as a list of scenes that the text and the page both show.
 *
 * Everything in a recording is bounded, so a large input gives a short recording with notices in
 * it. */
#ifndef TREELAB_HARNESS_EXPLAIN_RECORDING_H
#define TREELAB_HARNESS_EXPLAIN_RECORDING_H

#include "core/run/lesson.h"
#include "core/util/strings.h"

#include <treelab/diff.h>
#include <treelab/path.h>

typedef enum scene_type { SCENE_STAGE, SCENE_STEP, SCENE_NOTICE, SCENE_RESULT } scene_type;

/* An old node's partner from now on; TL_NONE if it lost the one that it had. */
typedef struct relink {
    tl_index old_node;
    tl_index new_node;
} relink;

/* Its texts are numbers in the recording's strings. Each line in them ends with a line feed. */
typedef struct scene {
    scene_type type;
    tl_index focus[2]; /* old and new; either may be TL_NONE */
    uint32_t text;
    uint32_t paths[2]; /* of the focus */
    uint32_t table;    /* a row a line, with tabs between cells */
    uint32_t links;    /* the relinks in words, as lines */
    uint32_t script;   /* of a result: its operations, as lines */
    size_t relinks_end;
    uint32_t stage; /* how many have started */
    uint32_t line;  /* of the outline, from 1; 0 for none */
    bool cut;       /* it had more pieces than were kept */
} scene;

typedef struct outline_line {
    uint32_t key;
    uint32_t text;
} outline_line;

/* Its nodes exist or are TL_NONE, its cells name boards by index, and an item has become a cell. */
typedef struct kept_piece {
    tl_piece piece;
    uint32_t text;
    uint32_t scene;
    uint32_t previous; /* the piece before it on its board, or TL_NONE */
} kept_piece;

typedef struct board {
    uint32_t number; /* the engine's */
    uint32_t first;  /* the piece that starts it */
    uint32_t last;
    uint32_t rows;
    uint32_t columns;
    bool cut;
} board;

static inline bool is_on_board(const tl_piece *piece)
{
    return piece->type >= TL_PIECE_STRIP;
}

/* Starts zeroed but for `step_limit`. */
typedef struct recording {
    size_t step_limit; /* steps kept of each stage; 0 keeps every step, row and link */
    TL_ARRAY(scene) scenes;
    TL_ARRAY(relink) relinks; /* a scene's follow those of the scene before */
    uint32_t idea;
    TL_ARRAY(outline_line) outline;
    TL_ARRAY(kept_piece) pieces;
    TL_ARRAY(board) boards;
    tl_strings strings;
    bool missed; /* the script does not turn the old file into the new one */

    /* While recording. */
    tl_index *partners; /* the matching as the last scene left it */
    tl_paths *paths[2];
    tl_sink table;
    tl_sink scratch;
    size_t stages;
    size_t steps; /* of this stage, kept or not */
    size_t rows;  /* of this step, kept or not */
    size_t pieces_of_step;
    tl_map board_numbers; /* the latest board that has each */
    size_t events_dropped;
    bool stopped;
    bool out_of_memory;
} recording;

/* These fit tl_lesson_observer, with the recording as its context. */
bool recording_record(void *context, const tl_trace_event *event);
bool recording_record_piece(void *context, const tl_piece_event *event);
/* Adds the last links and the result. */
tl_status recording_finish(recording *trace, const tl_diff *diff, tl_error *error);
void recording_free(recording *trace);

static inline const char *recording_text(const recording *trace, uint32_t number)
{
    return tl_strings_text(&trace->strings, number);
}

static inline bool recording_past(const recording *trace, size_t count, size_t limit)
{
    return trace->step_limit > 0 && count > limit;
}

/* Moves what a memory sink holds into the recording's strings. */
uint32_t recording_keep(recording *trace, tl_sink *text);
/* False when memory runs out. */
bool recording_write_path(const recording *trace, size_t side, tl_index node, tl_sink *sink);

/* Flushes the sink. */
tl_status recording_write_text(const recording *trace, const tl_diff *diff, tl_sink *sink,
                               tl_error *error);

#endif
