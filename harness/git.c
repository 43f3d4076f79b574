#include "harness/git.h"

#include <stdlib.h>
#include <string.h>

enum { UNMERGED = 1, DIFFTOOL = 2, CHANGED = 7, RENAMED = 9 };

bool git_call_read(int count, char *const *arguments, git_call *call)
{
    if (count == UNMERGED) {
        *call = (git_call){arguments[0], arguments[0], NULL, NULL, "unmerged"};
        return true;
    }
    if (count == DIFFTOOL) {
        const char *base = getenv("BASE");
        const char *name = base ? base : arguments[1];
        *call = (git_call){name, name, arguments[0], arguments[1], NULL};
    } else if (count == CHANGED || count == RENAMED) {
        /* The path; the file, hash and mode of each version; the new path and a note. */
        *call = (git_call){arguments[0], arguments[count == RENAMED ? 7 : 0], arguments[1],
                           arguments[4], NULL};
    } else {
        return false;
    }
    const bool added = strcmp(call->old_file, "/dev/null") == 0;
    if (added || strcmp(call->new_file, "/dev/null") == 0) {
        call->remark = added ? "new file" : "deleted file";
        call->old_file = call->new_file = NULL;
    }
    return true;
}

void git_write_header(const git_call *call, tl_sink *sink)
{
    tl_sink_puts(sink, "diff --treelab a/");
    tl_sink_visible(sink, call->old_name, strlen(call->old_name));
    tl_sink_puts(sink, " b/");
    tl_sink_visible(sink, call->new_name, strlen(call->new_name));
    tl_sink_putc(sink, '\n');
    if (call->remark) {
        tl_sink_printf(sink, "%s\n", call->remark);
    }
}

bool git_is_paging(void)
{
    return getenv("GIT_PAGER_IN_USE") != NULL;
}
