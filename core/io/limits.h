/* The limits on input, beside TL_MAX_DEPTH. */
#ifndef TREELAB_CORE_IO_LIMITS_H
#define TREELAB_CORE_IO_LIMITS_H

#include <stddef.h>
#include <stdint.h>

/* After gzip is undone. */
#define TL_MAX_FILE_BYTES ((size_t)2 << 30U)
#define TL_FILE_LIMIT_MESSAGE "larger than the limit of 2 GiB a file"

#define TL_EXPANSION_LIMIT_MESSAGE \
    "entities expand past the limit of 100 times the file's size or 10 MB, whichever is more"

static inline uint64_t tl_expansion_limit(size_t file_bytes)
{
    const uint64_t least = UINT64_C(10000000);
    return (uint64_t)file_bytes * 100 > least ? (uint64_t)file_bytes * 100 : least;
}

#endif
