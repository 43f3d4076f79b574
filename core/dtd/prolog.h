/* Finds the DTD in a source, which may be a document. */
#ifndef TREELAB_CORE_DTD_PROLOG_H
#define TREELAB_CORE_DTD_PROLOG_H

#include "core/io/encoding.h"

/* A stretch of a source's text. */
typedef struct tl_span {
    const char *start; /* NULL if there is none */
    size_t length;
} tl_span;

typedef struct tl_prolog {
    tl_span declarations; /* all of a DTD, or a document's internal subset */
    tl_span public_id;    /* of a document's external subset */
    tl_span system_id;
} tl_prolog;

tl_status tl_prolog_read(const tl_source *source, tl_prolog *prolog, tl_error *error);

#endif
