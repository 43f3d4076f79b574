/* What `treelab explain` shows of XOR; no part of the algorithm. */
#ifndef TREELAB_ENGINES_XOR_EXPLAIN_H
#define TREELAB_ENGINES_XOR_EXPLAIN_H

#include <treelab/lesson.h>

typedef struct xor_signatures {
    unsigned bits;
    bool strong;
    uint64_t *of[2]; /* old and new, by node */
} xor_signatures;

void xor_introduce(tl_job *job, const xor_signatures *signatures);
void xor_show_signatures(tl_job *job, const xor_signatures *signatures);
void xor_show_comparison(tl_job *job, const xor_signatures *signatures, const char *id, tl_index x,
                         tl_index y);

#endif
