/* Which elements of two versions of a bibliography are the same thing. */
#ifndef TREELAB_GENERATORS_BIBLIOGRAPHY_TRUTH_H
#define TREELAB_GENERATORS_BIBLIOGRAPHY_TRUTH_H

#include "generators/bibliography/catalogue.h"
#include "generators/generator.h"

/* Sets the pair's `truth` and `associations`, once both catalogues have been written to it. */
tl_status bib_find_truth(const bib_catalogue *before, const bib_catalogue *after,
                         tl_generated *pair, tl_error *error);

#endif
