/* The arguments with which git calls an external diff, or a difftool. */
#ifndef TREELAB_HARNESS_GIT_H
#define TREELAB_HARNESS_GIT_H

#include <treelab/sink.h>

typedef struct git_call {
    const char *old_name; /* in the repository */
    const char *new_name;
    const char *old_file; /* to read; both are NULL unless there are two versions */
    const char *new_file;
    const char *remark; /* why there are not */
} git_call;

/* False if git never passes this many arguments. */
bool git_call_read(int count, char *const *arguments, git_call *call);

/* The lines above a file's differences. */
void git_write_header(const git_call *call, tl_sink *sink);

/* Whether standard output leads to git's pager, which shows colour. */
bool git_is_paging(void);

#endif
