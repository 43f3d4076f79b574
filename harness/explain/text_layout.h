/* Paragraphs and tables in plain text. */
#ifndef TREELAB_HARNESS_EXPLAIN_TEXT_LAYOUT_H
#define TREELAB_HARNESS_EXPLAIN_TEXT_LAYOUT_H

#include <treelab/sink.h>

enum { TEXT_INDENT = 6 };

/* Goes on from column `indent`, and breaks lines at spaces. */
void text_write_wrapped(tl_sink *sink, const char *text, int indent);
/* Indents lines that each end with a line feed. */
void text_write_lines(tl_sink *sink, const char *lines);
/* The same, with tabs between cells. False when memory runs out. */
bool text_write_table(tl_sink *sink, const char *table);

#endif
