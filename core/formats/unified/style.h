/* How unified diffs look, whether of trees or of lines. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_STYLE_H
#define TREELAB_CORE_FORMATS_UNIFIED_STYLE_H

#include <stdint.h>
#include <treelab/sink.h>

enum { TL_UNIFIED_CONTEXT = 3 };

typedef struct tl_unified_style {
    uint32_t context; /* unchanged lines around a change */
    bool color;
} tl_unified_style;

/* Any bytes, with nothing that a terminal would act on but tabs. */
void tl_unified_write_text(const char *text, size_t length, tl_sink *sink);

/* The line "--- NAME" for side 0, or "+++ NAME" for side 1. A note, unless empty, follows a tab. */
void tl_unified_write_file(size_t side, const char *name, const char *note, bool color,
                           tl_sink *sink);

/* The line "@@ -OLD,COUNT +NEW,COUNT @@ HEADING". */
void tl_unified_write_heading(const size_t lines[2], const size_t counts[2], const char *heading,
                              bool color, tl_sink *sink);

/* A line's sign and its colour; and then the end of both. The sign is one of " -+", or '<' and '>'
 * for the ends of a move. */
void tl_unified_start_line(char sign, bool color, tl_sink *sink);
void tl_unified_end_line(char sign, bool color, tl_sink *sink);

#endif
