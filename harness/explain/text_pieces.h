/* A scene's pieces as plain text. */
#ifndef TREELAB_HARNESS_EXPLAIN_TEXT_PIECES_H
#define TREELAB_HARNESS_EXPLAIN_TEXT_PIECES_H

#include "harness/explain/recording.h"

/* Writes the pieces [first, end), which are one scene's. False when memory runs out. */
bool text_write_pieces(const recording *trace, size_t first, size_t end, tl_sink *sink);

#endif
