/* The bytes of each value that the side-by-side page marks. */
#ifndef TREELAB_CORE_FORMATS_HTML_CHANGED_WORDS_H
#define TREELAB_CORE_FORMATS_HTML_CHANGED_WORDS_H

#include "core/formats/common/pieces.h"

typedef TL_ARRAY(tl_text_piece) tl_changed_words;

/* Fills the lists, in document order, for values whose `marks` have TL_EDIT_CHANGED or gain
 * TL_EDIT_REUSED. False when memory runs out. */
bool tl_changed_words_find(const tl_diff *diff, uint8_t *const marks[2],
                           tl_changed_words *const words[2]);

/* The place of a node's first piece in the list, if it has any. */
size_t tl_changed_words_start(const tl_changed_words *words, tl_index node);

#endif
