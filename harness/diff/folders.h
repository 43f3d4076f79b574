/* Two folders, as `diff -r` compares them. */
#ifndef TREELAB_HARNESS_DIFF_FOLDERS_H
#define TREELAB_HARNESS_DIFF_FOLDERS_H

#include "harness/diff/batch.h"

void folders_compare(batch *all, const char *old_path, const char *new_path);

#endif
