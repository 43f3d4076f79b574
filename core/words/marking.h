/* Showing on one line how a value changed. Colour only adds to the text, which reads without it. */
#ifndef TREELAB_CORE_WORDS_MARKING_H
#define TREELAB_CORE_WORDS_MARKING_H

#include "core/words/tokens.h"

#include <treelab/script.h>
#include <treelab/sink.h>

/* With `color`, these set a terminal to the colour of a type of operation, and back. */
void tl_color_start(tl_sink *sink, bool color, tl_op_type type);
void tl_color_end(tl_sink *sink, bool color);

/* Writes "old" -> "new". Long values that have much in common are written once instead, with
 * [-deleted-] and {+inserted+} words, and "..." for long stretches between them. `known`, unless
 * NULL, says which words those are. */
void tl_write_change(tl_sink *sink, bool color, const char *old_value, const char *new_value,
                     const tl_word_changes *known);

#endif
