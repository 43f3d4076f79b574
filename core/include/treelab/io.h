/* Reading and writing trees. Nothing here uses the network. */
#ifndef TREELAB_IO_H
#define TREELAB_IO_H

#include <treelab/sink.h>
#include <treelab/tree.h>

TL_BEGIN_API

/* Zero means the default in every field, and NULL for the struct means all defaults. It never
 * grows: later options are in config.h. */
typedef struct tl_read_options {
    bool keep_space;      /* indentation becomes text nodes */
    bool keep_spelling;   /* remember quotes, CDATA and references, for the tree and for deltas */
    bool as_dtd;          /* read a DTD whatever the input looks like; of a document, its DOCTYPE */
    const char *encoding; /* overrides the declared one */
    /* Called for trouble that reading survives. tl_pair_read may call it from two threads. */
    void (*warn)(void *context, const tl_error *warning);
    void *warn_context;
} tl_read_options;

/* A file's bytes, with gzip undone, in a memory sink. "-" is standard input. */
tl_status tl_file_read(const char *path, tl_sink *bytes, tl_error *error);

/* Reads a document or a DTD, whichever the input is. The caller frees the tree. */
tl_status tl_tree_read(const char *path, const tl_read_options *options, tl_tree **tree,
                       tl_error *error);
tl_status tl_tree_parse(const char *data, size_t length, const char *file,
                        const tl_read_options *options, tl_tree **tree, tl_error *error);

/* Reads two files at once. An encoding of the form "OLD,NEW" gives each its own; either may be
 * empty. On failure neither tree is returned, and the old file's error wins. */
tl_status tl_pair_read(const char *old_path, const char *new_path, const tl_read_options *options,
                       tl_tree **old_tree, tl_tree **new_tree, tl_error *error);

/* Writes a tree in its source's encoding, line ends and indentation. One that had no source is
 * written in UTF-8, one space a level. */
tl_status tl_tree_write(const tl_tree *tree, tl_sink *sink, tl_error *error);

/* Writes one subtree of a document in UTF-8, with no indentation but what is text. */
void tl_subtree_write(const tl_tree *tree, tl_index node, tl_sink *sink);

TL_END_API

#endif
