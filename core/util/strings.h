/* Interned strings: equal text, equal number. */
#ifndef TREELAB_CORE_UTIL_STRINGS_H
#define TREELAB_CORE_UTIL_STRINGS_H

#include "core/util/map.h"

#include <treelab/toolkit/array.h>

typedef struct tl_string {
    uint32_t offset;
    uint32_t length;
} tl_string;

enum { TL_RECENT_STRINGS = 64 };

/* Starts zeroed. Number 0 is always the empty string; the others count up from 1. */
typedef struct tl_strings {
    TL_ARRAY(char) text;
    TL_ARRAY(tl_string) entries;
    tl_map numbers;
    uint32_t
        recent[TL_RECENT_STRINGS]; /* guesses: a few names and indents make up most of a file */
} tl_strings;

/* TL_NONE when memory runs out. `text` must not lie in `strings` itself. */
uint32_t tl_strings_add(tl_strings *strings, const char *text, size_t length);
/* TL_NONE if it was never added. */
uint32_t tl_strings_find(const tl_strings *strings, const char *text, size_t length);
/* Gives each string the number in `numbers`, which must keep 0 and use each number once. The text
 * does not move. False, with nothing changed, when memory runs out. */
bool tl_strings_renumber(tl_strings *strings, const uint32_t *numbers);
void tl_strings_free(tl_strings *strings);

/* Ended by a NUL, and valid until the next tl_strings_add. */
static inline const char *tl_strings_text(const tl_strings *strings, uint32_t number)
{
    return number ? strings->text.items + strings->entries.items[number - 1].offset : "";
}

static inline size_t tl_strings_length(const tl_strings *strings, uint32_t number)
{
    return number ? strings->entries.items[number - 1].length : 0;
}

/* One more than the highest number. */
static inline uint32_t tl_strings_count(const tl_strings *strings)
{
    return (uint32_t)strings->entries.count + 1;
}

#endif
