/* Random parts of a DTD. Each function adds a last child to `parent`, and returns it. */
#ifndef TREELAB_GENERATORS_DTD_PARTS_H
#define TREELAB_GENERATORS_DTD_PARTS_H

#include "generators/common/drafting.h"

/* A name, or a group that has no members yet if `name` is NULL. Half have a cardinality. */
tl_index tl_dtd_draw_particle(tl_draft *draft, gsl_rng *rng, tl_index parent, const char *name);

/* An attribute with a type and a default. */
tl_index tl_dtd_draw_attribute(tl_draft *draft, gsl_rng *rng, tl_index parent, const char *name);

/* "?", "*" or "+". */
const char *tl_dtd_draw_cardinality(gsl_rng *rng);

#endif
