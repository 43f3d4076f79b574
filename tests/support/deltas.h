/* Diff, write a delta, patch, compare: for any delta format. */
#ifndef TREELAB_TESTS_SUPPORT_DELTAS_H
#define TREELAB_TESTS_SUPPORT_DELTAS_H

#include "tests/support/pairs.h"

typedef tl_status delta_writer(const tl_diff *diff, tl_sink *sink, tl_error *error);

/* Ends the test unless the delta turns `old_xml` into `new_xml`, with and without space kept, from
 * every ordered engine that misses nothing. */
void check_round_trip(delta_writer *write, const char *old_xml, const char *new_xml);

/* The same for `count` seeded pairs with indentation, mixed content, xml:space, namespaces and
 * unexpanded references. The new document is the old with some of its tags and text drawn anew. */
void check_random_round_trips(delta_writer *write, unsigned count);

/* The same for documents of the greatest depth, changed at the top and at the bottom. */
void check_deep_round_trips(delta_writer *write);

/* The patched document, or else "LINE: message". Valid until the next call. */
const char *patched(const char *document, const char *delta);

#endif
