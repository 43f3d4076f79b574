/* Applying a stored delta. */
#ifndef TREELAB_PATCH_H
#define TREELAB_PATCH_H

#include <treelab/io.h>

TL_BEGIN_API

/* The version of a JSON delta, unless it records an option that came later. */
#define TL_DELTA_FORMAT 1
/* That of one which does. This release reads all versions up to it. */
#define TL_DELTA_FORMAT_LATEST 2
/* The version of XMLR that this release writes. It reads all earlier ones too. */
#define TL_XMLR_FORMAT 1

/* A file's bytes, and its name for messages. */
typedef struct tl_bytes {
    const char *data;
    size_t length;
    const char *file;
} tl_bytes;

/* Zero means the default in every field, and NULL for the struct means all defaults. It never
 * grows: later options are in config.h. */
typedef struct tl_patch_options {
    bool reverse;         /* only JSON deltas can be */
    tl_read_options read; /* for the document; the delta itself says whether to keep space */
} tl_patch_options;

/* Applies a delta, of any format that treelab reads, and writes the patched document. Nothing
 * reaches `sink` unless all went well. TL_MISMATCH if the delta was made for another document. */
tl_status tl_patch(const tl_bytes *document, const tl_bytes *delta, const tl_patch_options *options,
                   tl_sink *sink, tl_error *error);

TL_END_API

#endif
