/* A diff of lines, for files that cannot be compared as trees. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_LINES_H
#define TREELAB_CORE_FORMATS_UNIFIED_LINES_H

#include "core/formats/unified/style.h"

#include <treelab/patch.h>

/* Writes "--- OLD" and "+++ NEW", unless a `file` is NULL, and plain unified hunks; nothing if the
 * bytes are equal. Either may be empty, and neither need be UTF-8. */
tl_status tl_lines_write_diff(const tl_bytes *old_bytes, const tl_bytes *new_bytes,
                              tl_unified_style style, tl_sink *sink, tl_error *error);

#endif
