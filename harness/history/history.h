/* The edits that a repository's commits made to its files, with renames followed. */
#ifndef TREELAB_HARNESS_HISTORY_HISTORY_H
#define TREELAB_HARNESS_HISTORY_HISTORY_H

#include "harness/history/repository.h"

/* A commit's change to the content of one regular file. */
typedef struct revision {
    const char *commit;
    const char *old_path;
    const char *path;
    const char *old_blob;
    const char *blob;
    const char *file; /* the same for all revisions of a file, whatever its name was then */
} revision;

typedef struct history {
    TL_ARRAY(revision) revisions; /* parents before children; each pair of contents once */
    size_t commits;               /* without merges */
    size_t merges;
    size_t duplicates;
    bool exact_renames_only; /* since git lacks contents that it would have to compare */
} history;

/* Takes the files that ever had a name which one of the globs matches; with none, those named like
 * XML documents. Reads no file but to find renames. */
tl_status history_read(const repository *source, const texts *globs, history *found,
                       tl_error *error);

#endif
