/* Compares two texts that are cut into tokens, such as words or lines. */
#ifndef TREELAB_CORE_WORDS_TOKENS_H
#define TREELAB_CORE_WORDS_TOKENS_H

#include <treelab/toolkit/array.h>

typedef struct tl_tokens {
    const char *text;
    tl_indices starts; /* of each token, and then the end of the last */
} tl_tokens;

/* [start, end) of the old text (index 0) became that of the new (1). One may be empty. */
typedef struct tl_word_change {
    size_t start[2];
    size_t end[2];
} tl_word_change;

typedef TL_ARRAY(tl_word_change) tl_word_changes;

/* Replaces `changes` by the runs of tokens that differ, in order; between them the texts are equal.
 * Past a thousand tokens they may not be the fewest. False when memory runs out. */
bool tl_tokens_compare(const tl_tokens texts[2], tl_word_changes *changes);

#endif
