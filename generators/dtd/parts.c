#include "generators/dtd/parts.h"

#include "generators/common/sample.h"

#include <treelab/dtd.h>

const char *tl_dtd_draw_cardinality(gsl_rng *rng)
{
    static const char *const signs[] = {"?", "*", "+"};
    return TL_SAMPLE(rng, signs);
}

tl_index tl_dtd_draw_particle(tl_draft *draft, gsl_rng *rng, tl_index parent, const char *name)
{
    static const tl_kind groups[] = {TL_DTD_SEQUENCE, TL_DTD_CHOICE};
    const tl_kind kind = name ? TL_DTD_NAME : TL_SAMPLE(rng, groups);
    const tl_index particle = tl_drafting_node(draft, parent, kind, name, NULL);
    if (tl_sample_chance(rng, 0.5)) {
        tl_drafting_node(draft, particle, TL_ATTRIBUTE, TL_DTD_CARDINALITY,
                         tl_dtd_draw_cardinality(rng));
    }
    return particle;
}

tl_index tl_dtd_draw_attribute(tl_draft *draft, gsl_rng *rng, tl_index parent, const char *name)
{
    static const char *const types[] = {"CDATA", "CDATA", "NMTOKEN", "NMTOKENS", "(no|yes)"};
    static const char *const defaults[] = {"#IMPLIED", "#IMPLIED", "#REQUIRED", "\"no\"",
                                           "#FIXED \"yes\""};
    const tl_index attribute = tl_drafting_node(draft, parent, TL_DTD_ATTRIBUTE, name, NULL);
    tl_drafting_node(draft, attribute, TL_ATTRIBUTE, TL_DTD_DEFAULT, TL_SAMPLE(rng, defaults));
    tl_drafting_node(draft, attribute, TL_ATTRIBUTE, TL_DTD_TYPE, TL_SAMPLE(rng, types));
    return attribute;
}
