/* A filter as the native delta records it. */
#ifndef TREELAB_CORE_FILTER_RECORD_H
#define TREELAB_CORE_FILTER_RECORD_H

#include <jansson.h>
#include <treelab/filter.h>
#include <treelab/sink.h>

/* The members "filter" and "cannot_rebuild", each led by a comma. */
void tl_filter_write(const tl_filter *filter, tl_sink *sink);

/* Reads a "filter" member, which may be NULL. The filter points into it, and into `*storage`, which
 * the caller frees. False if it is malformed. */
bool tl_filter_read(json_t *member, tl_filter *filter, const char ***storage);

#endif
