/* One side of a comparison, in memory: a file, or a part of an archive. */
#ifndef TREELAB_HARNESS_DIFF_INPUT_H
#define TREELAB_HARNESS_DIFF_INPUT_H

#include <treelab/io.h>

typedef struct input {
    const char *name;  /* for people; NULL if this side has no such file */
    const char *place; /* for the reader, which finds a DTD's modules beside it */
    tl_sink bytes;
} input;

typedef enum content { CONTENT_TEXT, CONTENT_MARKUP, CONTENT_BINARY, CONTENT_ARCHIVE } content;

/* Judged by the first CONTENT_HEAD bytes. */
enum { CONTENT_HEAD = 8000 };
content content_of(const char *data, size_t length);

static inline content input_content(const input *side)
{
    return content_of(side->bytes.data, side->bytes.length);
}

/* Whether its name or a declaration says that it is XML, so that a failure to parse is a fault. */
bool input_claims_xml(const input *side);

/* Reads each side that has a path. */
tl_status inputs_read(input sides[2], const char *const paths[2], tl_error *error);
bool inputs_equal(const input sides[2]);
/* As tl_pair_parse_keeping. */
tl_status inputs_parse(const input sides[2], const tl_read_options *options, bool keep_source,
                       tl_tree **old_tree, tl_tree **new_tree, size_t *failed, tl_error *error);
void inputs_free(input sides[2]);

#endif
