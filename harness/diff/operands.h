/* What OLD and NEW on the command line turn out to be: files, folders or archives. */
#ifndef TREELAB_HARNESS_DIFF_OPERANDS_H
#define TREELAB_HARNESS_DIFF_OPERANDS_H

#include "harness/diff/batch.h"

void operands_compare(batch *all, const char *old_path, const char *new_path);

#endif
