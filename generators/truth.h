/* truth.json: a generated pair's true matching, as docs/generators.md describes it. */
#ifndef TREELAB_GENERATORS_TRUTH_H
#define TREELAB_GENERATORS_TRUTH_H

#include "generators/generator.h"

#define TL_TRUTH_FORMAT 1

/* `generator` and `settings` are those that made the pair. */
tl_status tl_truth_write(const tl_generator *generator, const tl_settings *settings,
                         const tl_generated *pair, tl_sink *sink, tl_error *error);

#endif
