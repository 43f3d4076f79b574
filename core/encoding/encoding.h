/* The one place where a file's bytes become UTF-8 with line feeds, and turn back. */
#ifndef TREELAB_CORE_ENCODING_ENCODING_H
#define TREELAB_CORE_ENCODING_ENCODING_H

#include "core/tree/store.h"

#include <treelab/patch.h>

/* Valid UTF-8 without NULs, carriage returns or a byte-order mark. It is not ended by a NUL, and
 * may point into the bytes that it came from. */
typedef struct tl_source {
    const char *text;
    size_t length;
    const char *file;
    tl_encoding encoding;
    size_t declaration_length; /* of the XML declaration that `text` starts with, or 0 */
    tl_sink storage;
} tl_source;

/* Goes by `options->encoding`, else the byte-order mark or the pattern of zero bytes, else the
 * declaration, else UTF-8. Free the source whatever the result. */
tl_status tl_source_decode(const tl_bytes *bytes, const tl_read_options *options, tl_source *source,
                           tl_error *error);
void tl_source_free(tl_source *source);

/* Whether the bytes start as a zip archive does. */
bool tl_is_zip(const char *data, size_t length);

/* The line, from 1, on which this offset lies. */
uint32_t tl_line_at(const char *text, size_t offset);

/* The length of the UTF-8 character that starts `text`, and its code; 0 if it is invalid. */
size_t tl_utf8_next(const char *text, size_t length, uint32_t *code);
void tl_utf8_write(uint32_t code, tl_sink *sink);

typedef enum tl_conversion { TL_CONVERTED, TL_UNKNOWN_ENCODING, TL_BAD_CHARACTER } tl_conversion;

/* On a bad character, `sink` holds what came before it. A lack of memory is the sink's failure. */
tl_conversion tl_convert(const char *from, const char *to, const char *data, size_t length,
                         tl_sink *sink);

/* Which characters an encoding has. Starts with only `encoding` set. */
typedef struct tl_repertoire {
    const tl_encoding *encoding;
    tl_map known;
    bool out_of_memory;
} tl_repertoire;

bool tl_repertoire_has(tl_repertoire *repertoire, const char *character, size_t length);
void tl_repertoire_free(tl_repertoire *repertoire);

/* Writes UTF-8 text in an encoding, or nothing and TL_UNSUPPORTED if that lacks a character. */
tl_status tl_encode(const char *text, size_t length, const tl_encoding *encoding, tl_sink *sink,
                    tl_error *error);

/* Whether encoding a source again gives the bytes that it came from. Unicode is taken to. */
tl_status tl_source_encodes_back(const tl_source *source, const tl_bytes *bytes, bool *same,
                                 tl_error *error);

#endif
