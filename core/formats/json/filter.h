/* The members of a JSON delta that record its filter. */
#ifndef TREELAB_CORE_FORMATS_JSON_FILTER_H
#define TREELAB_CORE_FORMATS_JSON_FILTER_H

#include "core/filter/rules.h"

#include <jansson.h>
#include <treelab/diff.h>

/* The earliest version that knows the diff's options. */
int tl_delta_format_of(const tl_diff *diff);

/* Each member is led by a comma. */
void tl_rules_write(const tl_rules *rules, tl_sink *sink);

/* From the delta's top object, which the rules then point into. Free them and `*storage` whatever
 * the result. TL_UNSUPPORTED for a later version, and TL_BAD_INPUT for damage. */
tl_status tl_rules_read(json_t *delta, tl_rules *rules, const char ***storage);

#endif
