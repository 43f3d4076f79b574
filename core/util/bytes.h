/* memcmp, strcmp and memcpy for names and values. Most are so short that the call would cost more
 * than the work, so up to 16 bytes are taken as two words that may overlap. */
#ifndef TREELAB_CORE_UTIL_BYTES_H
#define TREELAB_CORE_UTIL_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline bool tl_same_ends(const char *a, const char *b, size_t length, size_t word)
{
    return memcmp(a, b, word) == 0 && memcmp(a + length - word, b + length - word, word) == 0;
}

static inline bool tl_same_bytes(const char *a, const char *b, size_t length)
{
    if (length >= 8) {
        return length <= 16 ? tl_same_ends(a, b, length, 8) : memcmp(a, b, length) == 0;
    }
    if (length >= 4) {
        return tl_same_ends(a, b, length, 4);
    }
    return length == 0 || (tl_same_ends(a, b, length, 1) && a[length / 2] == b[length / 2]);
}

/* strcmp, for texts that mostly differ at once. */
static inline int tl_compare_texts(const char *a, const char *b)
{
    return *a != *b ? (unsigned char)*a - (unsigned char)*b : strcmp(a, b);
}

static inline void tl_copy_ends(char *to, const char *from, size_t length, size_t word)
{
    memcpy(to, from, word);
    memcpy(to + length - word, from + length - word, word);
}

static inline void tl_copy_bytes(char *to, const char *from, size_t length)
{
    if (length > 16) {
        memcpy(to, from, length);
    } else if (length >= 8) {
        tl_copy_ends(to, from, length, 8);
    } else if (length >= 4) {
        tl_copy_ends(to, from, length, 4);
    } else if (length > 0) {
        tl_copy_ends(to, from, length, 1);
        to[length / 2] = from[length / 2];
    }
}

#endif
