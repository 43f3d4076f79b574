/* Serving as git's external diff, or as its difftool. */
#ifndef TREELAB_HARNESS_DIFF_DRIVER_H
#define TREELAB_HARNESS_DIFF_DRIVER_H

#include "harness/diff/batch.h"

/* Takes the arguments that git passes. Git gives up at any exit status but 0, so trouble with one
 * file is only remarked on. */
void driver_compare(batch *all, int count, char *const *arguments);

#endif
