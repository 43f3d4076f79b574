/* Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, which aborts when a property fails. In an
 * ordinary build it is a test instead, which replays the files in tests/fuzz/inputs/NAME. */
#ifndef TREELAB_TESTS_FUZZ_FUZZ_H
#define TREELAB_TESTS_FUZZ_FUZZ_H

#include <stdlib.h>
#include <string.h>
#include <treelab/treelab.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* An input that holds two files has a line "%%" between them. */
static inline bool fuzz_split(const uint8_t *data, size_t size, tl_bytes parts[2])
{
    const char *text = (const char *)data;
    const char *mark = size ? memmem(text, size, "\n%%\n", 4) : NULL;
    if (mark) {
        parts[0] = (tl_bytes){text, (size_t)(mark - text), "first"};
        parts[1] = (tl_bytes){mark + 4, size - parts[0].length - 4, "second"};
    }
    return mark != NULL;
}

static inline void fuzz_require(bool holds, const char *what, const tl_error *error)
{
    if (!holds) {
        fprintf(stderr, "%s: %s:%u: %s\n", what, error->file, error->line, error->message);
        abort();
    }
}

#endif
