/* truth.json: a pair's true matching, as docs/generators.md describes it. */
#ifndef TREELAB_GENERATORS_TRUTH_H
#define TREELAB_GENERATORS_TRUTH_H

#include "generators/generator.h"

#define TL_TRUTH_FORMAT 1
#define TL_TRUTH_FILE "truth.json"

/* `generator` and `settings` are those that made the pair. */
tl_status tl_truth_write(const tl_generator *generator, const tl_settings *settings,
                         const tl_generated *pair, tl_sink *sink, tl_error *error);

/* Fills `truth` and `associations` of a pair that has its trees. `text` is UTF-8, and `file` names
 * it in messages. TL_BAD_INPUT if it is malformed, or does not fit the trees. */
tl_status tl_truth_read(const char *text, const char *file, tl_generated *pair, tl_error *error);

#endif
