#include "harness/comparison.h"
#include "harness/explain/recording.h"

#include <string.h>

static const char help[] =
    "Usage: treelab explain [OPTION]... OLD NEW\n"
    "Show an engine's steps on two files, the links that each makes, and the script at the "
    "end.\n\n" COMPARISON_HELP
    "  -f, --format FORMAT     text (the default), or html: a page that draws both trees\n"
    "      --steps COUNT       steps to show of each stage (100); 0 cuts nothing short\n\n"
    "Exit status: 0 done, 2 trouble.\n";

enum { OPTION_STEPS = COMPARISON_OPTIONS_END, DEFAULT_STEPS = 100 };

typedef struct explanation {
    comparison run;
    recording trace;
    tl_lesson_observer observer;
    bool as_html;
} explanation;

static bool take_option(explanation *job, int option, const char *argument)
{
    if (option == 'f') {
        job->as_html = strcmp(argument, "html") == 0;
        if (!job->as_html && strcmp(argument, "text") != 0) {
            cli_fail("unknown format '%s'; choose from text, html", argument);
            return false;
        }
        return true;
    }
    if (option == OPTION_STEPS) {
        int64_t steps = 0;
        const bool valid = cli_integer("--steps", argument, 0, INT32_MAX, &steps);
        job->trace.step_limit = (size_t)steps;
        return valid;
    }
    return comparison_option(&job->run, option, argument);
}

static tl_status tell(explanation *job, const char *old_path, const char *new_path, tl_error *error)
{
    job->observer = (tl_lesson_observer){recording_record, recording_record_piece, &job->trace};
    job->run.observer = tl_observer_of_lesson(&job->observer);
    tl_status status = comparison_run(&job->run, old_path, new_path, error);
    if (status == TL_OK) {
        status = recording_finish(&job->trace, job->run.diff, error);
    }
    if (status == TL_OK) {
        tl_sink out = {.stream = stdout};
        status = job->as_html ? recording_write_html(&job->trace, job->run.diff, &out, error)
                              : recording_write_text(&job->trace, job->run.diff, &out, error);
        tl_sink_free(&out);
    }
    return status;
}

static int explain(explanation *job, int argc, char **argv)
{
    static const struct option options[] = {COMPARISON_LONG_OPTIONS,
                                            {"format", required_argument, NULL, 'f'},
                                            {"steps", required_argument, NULL, OPTION_STEPS},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    for (int option = 0;
         (option = cli_option(argc, argv, COMPARISON_SHORT_OPTIONS "f:h", options)) != -1;) {
        if (option == 'h') {
            return cli_help(help);
        }
        if (!take_option(job, option, optarg)) {
            return EXIT_TROUBLE;
        }
    }
    if (argc - optind != 2) {
        return cli_fail("explain takes two files, OLD and NEW; see 'treelab explain --help'");
    }
    tl_error error;
    return tell(job, argv[optind], argv[optind + 1], &error) == TL_OK ? EXIT_SAME
                                                                      : cli_report(&error);
}

static int run_explain(int argc, char **argv)
{
    explanation job = {.trace.step_limit = DEFAULT_STEPS};
    const int exit_status = explain(&job, argc, argv);
    recording_free(&job.trace);
    comparison_free(&job.run);
    return exit_status;
}

const command command_explain = {"explain", "show an engine's steps on two files", run_explain};
