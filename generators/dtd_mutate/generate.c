/* Random changes to a DTD that the user brings. Both versions come out flat. */
#include "generators/dtd/changes.h"

#include <treelab/io.h>

static tl_status generate(const tl_settings *settings, gsl_rng *rng, tl_generated *pair,
                          tl_error *error)
{
    const char *file = tl_settings_text(settings, "file");
    if (!*file) {
        return TL_FAIL(error, TL_BAD_ARGUMENT, "dtd-mutate: option file must name a DTD to change");
    }
    const char *encoding = tl_settings_text(settings, "encoding");
    const tl_read_options reading = {.as_dtd = true, .encoding = *encoding ? encoding : NULL};
    const tl_status status = tl_tree_read(file, &reading, &pair->old_tree, error);
    return status == TL_OK ? tl_dtd_changes_make(settings, rng, pair, error) : status;
}

static const tl_option options[] = {
    {"file", TL_OPTION_TEXT, "", "the DTD to change; '-' is standard input", 0, 0, NULL},
    {"encoding", TL_OPTION_TEXT, "", "read it in this encoding, whatever it declares", 0, 0, NULL},
    TL_DTD_CHANGE_OPTIONS,
    TL_SEED_OPTION,
    {0}};

const tl_generator tl_generator_dtd_mutate = {"dtd-mutate", "random changes to any DTD of yours",
                                              options, generate};
