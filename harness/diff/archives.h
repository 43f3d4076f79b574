/* Two zip archives, part by part. */
#ifndef TREELAB_HARNESS_DIFF_ARCHIVES_H
#define TREELAB_HARNESS_DIFF_ARCHIVES_H

#include "harness/diff/batch.h"

bool archives_are_both(const input sides[2]);
void archives_compare(batch *all, const input sides[2]);
/* For an archive that has not changed: see batch_wants_equal_files. */
void archives_try_options(batch *all, const input *side);

#endif
