/* The pieces from which `treelab explain` draws an engine's own structure. No other header
 * includes this one, and a tl_observer gets none of them.
 *
 * A piece belongs to the TL_STEP before it, or after a TL_STAGE to that stage's first step. Nodes
 * come as an old and a new one, and either may be TL_NONE. Texts are printf formats. A node, cell
 * or key that does not exist is passed over. With nobody watching, a macro costs one test, and its
 * arguments are not evaluated. */
#ifndef TREELAB_LESSON_H
#define TREELAB_LESSON_H

#include <treelab/engine.h>

TL_BEGIN_API

/* A piece is drawn from its step to the end of this. */
typedef enum tl_lifetime { TL_FOR_STEP, TL_FOR_STAGE, TL_FOR_RUN } tl_lifetime;

typedef enum tl_emphasis {
    TL_CURRENT, /* being looked at, as a window is */
    TL_CHOSEN,
    TL_DIMMED /* used up, or ruled out */
} tl_emphasis;

/* A board is a table or a strip, under a number of the engine's choice. A table's row 0 and column
 * 0 are its headings. A strip is one row 0. */
typedef struct tl_cell {
    uint32_t board;
    uint32_t row;
    uint32_t column;
} tl_cell;

TL_INLINE tl_cell tl_cell_at(uint32_t board, uint32_t row, uint32_t column)
{
    const tl_cell cell = {board, row, column};
    return cell;
}

/* False if nobody watches pieces, or if this step can take no more. Test it in each loop that only
 * shows something. */
bool tl_job_is_showing(tl_job *job);
#define TL_SHOWING(job) ((job)->tracing && tl_job_is_showing(job))
#define TL_SHOW(function, job, ...) (TL_SHOWING(job) ? function(job, __VA_ARGS__) : (void)0)

/* Both node arguments, for a node of the old tree (side 0) or of the new (1). */
#define TL_ON_SIDE(side, node) ((side) ? TL_NONE : (node)), ((side) ? (node) : TL_NONE)

/* Three or four sentences that open the run. Further calls add to them. */
void tl_show_idea(tl_job *job, const char *format, ...) TL_PRINTF(2, 3);
#define TL_IDEA(job, ...) TL_SHOW(tl_show_idea, job, __VA_ARGS__)

/* The outline's next line. Leading spaces indent it. */
void tl_show_outline(tl_job *job, const char *key, const char *format, ...) TL_PRINTF(3, 4);
#define TL_OUTLINE(job, ...) TL_SHOW(tl_show_outline, job, __VA_ARGS__)

/* Makes the line with that key the current one, until another is or the stage ends. */
void tl_show_line(tl_job *job, const char *key);
#define TL_LINE(job, key) TL_SHOW(tl_show_line, job, key)
#define TL_STEP_AT(job, key, ...) (TL_STEP(job, __VA_ARGS__), TL_LINE(job, key))

/* A few characters beside each node. While it lives, it covers an earlier badge. */
void tl_show_badge(tl_job *job, tl_lifetime lifetime, tl_index old_node, tl_index new_node,
                   const char *format, ...) TL_PRINTF(5, 6);
#define TL_BADGE(job, ...) TL_SHOW(tl_show_badge, job, __VA_ARGS__)

/* Puts the nodes, or their whole subtrees, in the set that the text names. */
void tl_show_shade(tl_job *job, bool subtrees, tl_lifetime lifetime, tl_index old_node,
                   tl_index new_node, const char *format, ...) TL_PRINTF(6, 7);
#define TL_SHADE(job, ...) TL_SHOW(tl_show_shade, job, false, __VA_ARGS__)
#define TL_SHADE_SUBTREES(job, ...) TL_SHOW(tl_show_shade, job, true, __VA_ARGS__)

/* A line that is no link of the matching; a node may have many. The text names the relation. */
void tl_show_connection(tl_job *job, tl_lifetime lifetime, tl_index old_node, tl_index new_node,
                        const char *format, ...) TL_PRINTF(5, 6);
#define TL_CONNECT(job, ...) TL_SHOW(tl_show_connection, job, __VA_ARGS__)

/* Each starts an empty board with that title, in place of any that has its number. */
void tl_show_strip(tl_job *job, tl_lifetime lifetime, uint32_t board, const char *format, ...)
    TL_PRINTF(4, 5);
#define TL_STRIP(job, ...) TL_SHOW(tl_show_strip, job, __VA_ARGS__)
void tl_show_table(tl_job *job, tl_lifetime lifetime, uint32_t board, const char *format, ...)
    TL_PRINTF(4, 5);
#define TL_TABLE(job, ...) TL_SHOW(tl_show_table, job, __VA_ARGS__)

/* Adds a cell to the end of a strip. */
void tl_show_item(tl_job *job, uint32_t board, tl_index old_node, tl_index new_node,
                  const char *format, ...) TL_PRINTF(5, 6);
#define TL_ITEM(job, ...) TL_SHOW(tl_show_item, job, __VA_ARGS__)

/* Writes a cell anew, at any step of its board's life. With no nodes, it points at its headings'.
 */
void tl_show_cell(tl_job *job, tl_cell cell, tl_index old_node, tl_index new_node,
                  const char *format, ...) TL_PRINTF(5, 6);
#define TL_CELL(job, ...) TL_SHOW(tl_show_cell, job, __VA_ARGS__)

/* Emphasises `count` cells of a row, from `first` on. */
void tl_show_range(tl_job *job, tl_lifetime lifetime, tl_emphasis emphasis, tl_cell first,
                   uint32_t count);
#define TL_RANGE(job, ...) TL_SHOW(tl_show_range, job, __VA_ARGS__)
#define TL_MARK(job, ...) TL_RANGE(job, __VA_ARGS__, 1)

/* Where a written cell came from, shown when it is chosen: a text, other cells, and tables of its
 * own. An inner table is filled as any other; its number may then serve the next one. */
void tl_show_reason(tl_job *job, tl_cell cell, const char *format, ...) TL_PRINTF(3, 4);
#define TL_BECAUSE(job, ...) TL_SHOW(tl_show_reason, job, __VA_ARGS__)
void tl_show_source(tl_job *job, tl_cell cell, tl_cell source);
#define TL_FROM(job, ...) TL_SHOW(tl_show_source, job, __VA_ARGS__)
void tl_show_inner_table(tl_job *job, tl_cell cell, uint32_t board, const char *format, ...)
    TL_PRINTF(4, 5);
#define TL_INNER_TABLE(job, ...) TL_SHOW(tl_show_inner_table, job, __VA_ARGS__)

TL_END_API

#endif
