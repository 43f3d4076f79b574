#include "harness/comparison.h"

#include <string.h>

static const char help[] =
    "Usage: treelab diff [OPTION]... OLD NEW\n"
    "Show how one XML document, or DTD, became another. '-' is standard input.\n\n" COMPARISON_HELP
    "  -f, --format FORMAT     text (the default), or a delta for 'treelab patch': json,\n"
    "                          or with an ordered engine xmlr or rfc5261 (XML Patch)\n\n"
    "Exit status: 0 no difference, 1 differences, 2 trouble.\n";

typedef struct format {
    const char *name;
    tl_status (*write)(const tl_diff *diff, tl_sink *sink, tl_error *error);
} format;

static const format formats[] = {{"text", tl_diff_write_text},
                                 {"json", tl_diff_write_json},
                                 {"xmlr", tl_diff_write_xmlr},
                                 {"rfc5261", tl_diff_write_rfc5261}};

static const format *find_format(const char *name)
{
    tl_sink names = {0};
    const format *found = NULL;
    for (size_t at = 0; at < TL_COUNT_OF(formats); at++) {
        found = strcmp(formats[at].name, name) == 0 ? &formats[at] : found;
        tl_sink_printf(&names, "%s%s", at ? ", " : "", formats[at].name);
    }
    if (!found) {
        cli_fail("unknown format '%s'; choose from %s", name, tl_sink_text(&names));
    }
    tl_sink_free(&names);
    return found;
}

static int show(const tl_diff *diff, const format *chosen)
{
    tl_error error;
    const tl_status verdict =
        diff->engine->traits & TL_ENGINE_LOSSY ? tl_diff_verify(diff, &error) : TL_OK;
    if (verdict != TL_OK && verdict != TL_MISMATCH) {
        return cli_report(&error);
    }
    tl_sink out = {.stream = stdout};
    const tl_status status = chosen->write(diff, &out, &error);
    tl_sink_free(&out);
    if (status != TL_OK) {
        return cli_report(&error);
    }
    if (verdict == TL_MISMATCH) {
        cli_fail("%s missed a change: these operations do not turn %s into %s", diff->engine->name,
                 diff->old_tree->file, diff->new_tree->file);
    }
    return diff->script->count > 0 || verdict == TL_MISMATCH ? EXIT_DIFFERENT : EXIT_SAME;
}

static int compare(comparison *run, int argc, char **argv)
{
    static const struct option options[] = {COMPARISON_LONG_OPTIONS,
                                            {"format", required_argument, NULL, 'f'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    const format *chosen = &formats[0];
    for (int option = 0;
         (option = cli_option(argc, argv, COMPARISON_SHORT_OPTIONS "f:h", options)) != -1;) {
        if (option == 'h') {
            return cli_help(help);
        }
        if (option == 'f' ? !(chosen = find_format(optarg))
                          : !comparison_option(run, option, optarg)) {
            return EXIT_TROUBLE;
        }
    }
    if (argc - optind != 2) {
        return cli_fail("diff takes two files, OLD and NEW; see 'treelab diff --help'");
    }
    tl_error error;
    return comparison_run(run, argv[optind], argv[optind + 1], &error) == TL_OK
               ? show(run->diff, chosen)
               : cli_report(&error);
}

static int run_diff(int argc, char **argv)
{
    comparison run = {0};
    const int exit_status = compare(&run, argc, argv);
    comparison_free(&run);
    return exit_status;
}

const command command_diff = {"diff", "show how one document or DTD became another", run_diff};
