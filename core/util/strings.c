#include "core/util/strings.h"

#include "core/util/bytes.h"

#include <treelab/tree.h>
#include <xxhash.h>

static uint32_t append(tl_strings *strings, uint64_t key, const char *text, size_t length)
{
    const size_t offset = strings->text.count;
    if (length >= UINT32_MAX - offset || !TL_RESERVE(strings->text, offset + length + 1) ||
        !TL_RESERVE(strings->entries, strings->entries.count + 1) ||
        !tl_map_slot(&strings->numbers, key, tl_strings_count(strings))) {
        return TL_NONE;
    }
    memcpy(strings->text.items + offset, text, length);
    strings->text.items[offset + length] = '\0';
    strings->text.count += length + 1;
    strings->entries.items[strings->entries.count++] =
        (tl_string){(uint32_t)offset, (uint32_t)length};
    return (uint32_t)strings->entries.count;
}

static inline bool is_numbered(const tl_strings *strings, uint32_t number, const char *text,
                               size_t length)
{
    return tl_strings_length(strings, number) == length &&
           tl_same_bytes(tl_strings_text(strings, number), text, length);
}

/* Leaves in `key` the string's own, or the one that it would get: where two strings' hashes are
 * equal, the later moves on to the next key. */
static uint32_t look_up(const tl_strings *strings, const char *text, size_t length, uint64_t *key)
{
    if (length == 0) {
        return 0;
    }
    for (*key = XXH3_64bits(text, length);; ++*key) {
        const uint32_t number = tl_map_get(&strings->numbers, *key);
        if (number == TL_NONE || is_numbered(strings, number, text, length)) {
            return number;
        }
    }
}

uint32_t tl_strings_find(const tl_strings *strings, const char *text, size_t length)
{
    uint64_t key = 0;
    return look_up(strings, text, length, &key);
}

__attribute__((noinline)) static uint32_t find_or_append(tl_strings *strings, const char *text,
                                                         size_t length, uint32_t *guess)
{
    uint64_t key = 0;
    uint32_t number = look_up(strings, text, length, &key);
    number = number == TL_NONE ? append(strings, key, text, length) : number;
    *guess = number == TL_NONE ? 0 : number;
    return number;
}

uint32_t tl_strings_add(tl_strings *strings, const char *text, size_t length)
{
    if (length == 0) {
        return 0;
    }
    const size_t slot = 5 * length + 3 * (size_t)text[0] + (size_t)text[length - 1];
    uint32_t *guess = &strings->recent[slot % TL_RECENT_STRINGS];
    return is_numbered(strings, *guess, text, length)
               ? *guess
               : find_or_append(strings, text, length, guess);
}

bool tl_strings_renumber(tl_strings *strings, const uint32_t *numbers)
{
    tl_string *entries = tl_zero_array(strings->entries.count, sizeof *entries);
    if (!entries) {
        return false;
    }
    for (size_t at = 0; at < strings->entries.count; at++) {
        entries[numbers[at + 1] - 1] = strings->entries.items[at];
    }
    free(strings->entries.items);
    strings->entries.items = entries;
    strings->entries.capacity = strings->entries.count;
    for (size_t at = 0; at < strings->numbers.capacity; at++) {
        uint32_t *number = &strings->numbers.entries[at].value;
        *number = *number == TL_NONE ? TL_NONE : numbers[*number];
    }
    return true;
}

void tl_strings_free(tl_strings *strings)
{
    free(strings->text.items);
    free(strings->entries.items);
    tl_map_free(&strings->numbers);
    *strings = (tl_strings){0};
}
