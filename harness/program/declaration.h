/* What a program says of itself, on lines of its own file, and what the user's options change:
 *     # treelab-engine: name=mine moves=off threshold=0.5
 * It is read without running the program. */
#ifndef TREELAB_HARNESS_PROGRAM_DECLARATION_H
#define TREELAB_HARNESS_PROGRAM_DECLARATION_H

#include <treelab/engine.h>
#include <treelab/toolkit/array.h>

/* Starts zeroed. */
typedef struct declaration {
    tl_settings *model;          /* the keys that are treelab's */
    TL_ARRAY(tl_option) options; /* those that the program gets, ended as such lists are */
    TL_ARRAY(char *) words;      /* which `options` point into */
} declaration;

/* `file` holds the program's bytes, and `assignments` are KEY=VALUE. Free whatever the result. */
tl_status declaration_read(declaration *declared, const char *path, const tl_sink *file,
                           const char *const *assignments, size_t count, tl_error *error);
/* Fills `input`, `order`, `traits` and `options`, and `name` if one was given. */
void declaration_describe(const declaration *declared, tl_engine *engine);
void declaration_free(declaration *declared);

#endif
