/* Seeded pairs of small documents with mixed content, comments, PIs, CDATA, namespaces, numbers,
 * pairs and blank values. */
#ifndef TREELAB_TESTS_SUPPORT_PROSE_H
#define TREELAB_TESTS_SUPPORT_PROSE_H

#include <gsl/gsl_rng.h>
#include <treelab/sink.h>

/* The ways in which the two may differ. */
enum prose_change {
    PROSE_EDITS = 1,
    PROSE_COMMENTS = 2,
    PROSE_NOTES = 4,    /* elements named note, and attributes named t */
    PROSE_PREFIXES = 8, /* the namespace urn:n is p in the first, and may be q or the default */
    PROSE_NUMBERS = 16, /* by up to 0.02 */
    PROSE_ORDER = 32,   /* within elements named list */
    PROSE_SPACE = 64,   /* the length of runs, and now and then a new one */
    PROSE_CASE = 128,
    PROSE_DOCTYPE = 256,
    PROSE_PAIRS = 512 /* their order, within elements named dict */
};

void prose_pair(gsl_rng *rng, unsigned changes, tl_sink documents[2]);

#endif
