#include "generators/generator.h"

#include <string.h>

#define ENTRY(name) extern const tl_generator tl_generator_##name;
#include "generators.inc"
#undef ENTRY

const tl_generator *tl_generator_at(size_t index)
{
    static const tl_generator *const generators[] = {
#define ENTRY(name) &tl_generator_##name,
#include "generators.inc"
#undef ENTRY
        NULL};
    return index < TL_COUNT_OF(generators) ? generators[index] : NULL;
}

tl_status tl_generator_find(const char *name, const tl_generator **generator, tl_error *error)
{
    tl_sink names = {0};
    for (size_t index = 0; (*generator = tl_generator_at(index)); index++) {
        if (strcmp((*generator)->name, name) == 0) {
            break;
        }
        tl_sink_printf(&names, "%s%s", index ? ", " : "", (*generator)->name);
    }
    const tl_status status =
        *generator ? TL_OK
                   : TL_FAIL(error, TL_BAD_ARGUMENT, "unknown generator '%s'; choose from %s", name,
                             tl_sink_text(&names));
    tl_sink_free(&names);
    return status;
}

tl_status tl_generator_run(const tl_generator *generator, const tl_settings *settings,
                           tl_generated *pair, tl_error *error)
{
    *pair = (tl_generated){0};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    if (!rng) {
        return TL_FAIL_MEMORY(error);
    }
    gsl_rng_set(rng, (unsigned long)tl_settings_integer(settings, "seed"));
    const tl_status status = generator->generate(settings, rng, pair, error);
    gsl_rng_free(rng);
    return status == TL_OK ? tl_tree_share_names(pair->old_tree, pair->new_tree, error) : status;
}

void tl_generated_free(tl_generated *pair)
{
    tl_matching_free(pair->truth);
    tl_tree_free(pair->old_tree);
    tl_tree_free(pair->new_tree);
    free(pair->associations.items);
    *pair = (tl_generated){0};
}
