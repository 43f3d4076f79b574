/* The edit scripts that a run measured, kept beside its rows so that a report can show them without
 * running anything. A script's name is a hash of its content: equal ones are kept once, and a row's
 * `script` can lead to no other. */
#ifndef TREELAB_HARNESS_RESULTS_SCRIPTS_H
#define TREELAB_HARNESS_RESULTS_SCRIPTS_H

#include "harness/results/table.h"

#include <treelab/diff.h>

#define SCRIPTS_FOLDER "edit-scripts"

enum { MOST_OPERATIONS_KEPT = 100 };

/* A row for each of the costliest operations, in the script's order. */
tl_status script_excerpt(const tl_diff *diff, table *excerpt, tl_error *error);

/* Into a folder of results. */
tl_status script_save(const table *excerpt, const char *folder, const char **name, tl_error *error);
/* Fills an empty table. False if the folder lacks that script, or it was changed. */
bool script_load(table *excerpt, const char *folder, const char *name);
/* One that `from` lacks is passed over. */
tl_status script_copy(const char *from, const char *to, const char *name, tl_error *error);

#endif
