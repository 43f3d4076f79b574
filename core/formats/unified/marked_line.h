/* One line of a hunk, with the words that changed in it. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_MARKED_LINE_H
#define TREELAB_CORE_FORMATS_UNIFIED_MARKED_LINE_H

#include "core/xml/spans.h"

#include <treelab/sink.h>
#include <treelab/toolkit/array.h>

typedef struct tl_text_mark {
    tl_span span;
    bool quiet; /* a line break or indentation: shown, but not pointed out */
} tl_text_mark;

typedef TL_ARRAY(tl_text_mark) tl_text_marks;

/* Puts them in order, and joins those that overlap. */
void tl_text_marks_sort(tl_text_marks *marks);

/* Writes bytes `line` of the text, for a line with that sign. All that is marked shows; far from
 * it, a long line is cut. The marks must be sorted, and may be NULL. */
void tl_marked_line_write(const char *text, tl_span line, const tl_text_marks *marks, char sign,
                          bool color, tl_sink *sink);

#endif
