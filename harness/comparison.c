#include "harness/comparison.h"

#include "harness/plugin.h"

static bool check_memory(bool allocated)
{
    if (!allocated) {
        cli_fail("out of memory");
    }
    return allocated;
}

bool comparison_option(comparison *run, int option, const char *argument)
{
    switch (option) {
    case 'e':
        run->engine_name = argument;
        return true;
    case 'o':
        return check_memory(TL_PUSH(run->assignments, argument));
    case OPTION_IGNORE:
        return check_memory(TL_PUSH(run->ignore, argument));
    case OPTION_UNORDERED:
        return check_memory(TL_PUSH(run->unordered, argument));
    case OPTION_KEY:
        tl_sink_printf(&run->keys, "%s%s", run->keys.length ? "," : "", argument);
        return check_memory(!run->keys.failure);
    case OPTION_IGNORE_COMMENTS:
        run->filter.ignore_comments = true;
        return true;
    case OPTION_IGNORE_PREFIXES:
        run->filter.ignore_prefixes = true;
        return true;
    case OPTION_TOLERANCE:
        run->filter.compare_numbers = true;
        return cli_real("--tolerance", argument, 0, 1e18, &run->filter.tolerance);
    case OPTION_KEEP_SPACE:
        run->read.keep_space = true;
        return true;
    case OPTION_ENCODING:
        run->read.encoding = argument;
        return true;
    case OPTION_DTD:
        run->read.as_dtd = true;
        return true;
    default:
        return false;
    }
}

tl_status comparison_choose_engine(comparison *run, tl_error *error)
{
    tl_status status = TL_OK;
    if (run->engine_name) {
        status = plugin_find_engine(run->engine_name, run->assignments.items,
                                    run->assignments.count, &run->engine, error);
    } else {
        run->engine = tl_engine_default(run->old_tree->kind);
    }
    if (status == TL_OK) {
        run->settings = tl_settings_new(run->engine->name, run->engine->options);
        status = run->settings ? TL_OK : TL_FAIL_MEMORY(error);
    }
    for (size_t at = 0; status == TL_OK && at < run->assignments.count; at++) {
        status = tl_settings_assign(run->settings, run->assignments.items[at], error);
    }
    if (status == TL_OK && run->keys.length > 0) {
        status =
            tl_settings_text(run->settings, "keys")
                ? tl_settings_set(run->settings, "keys", tl_sink_text(&run->keys), error)
                : TL_FAIL(error, TL_UNSUPPORTED,
                          "engine %s cannot pair elements by key; anchor can", run->engine->name);
    }
    return status;
}

tl_status comparison_prepare(comparison *run, tl_error *error)
{
    run->filter.ignore = (tl_xpaths){run->ignore.items, run->ignore.count};
    run->filter.unordered = (tl_xpaths){run->unordered.items, run->unordered.count};
    run->read.warn = cli_warn;
    run->observer.progress = cli_progress;
    /* A mistake in the command is told before any long read. */
    return run->engine_name ? comparison_choose_engine(run, error) : TL_OK;
}

tl_status comparison_diff(comparison *run, tl_error *error)
{
    tl_status status = run->engine ? TL_OK : comparison_choose_engine(run, error);
    if (status == TL_OK) {
        const tl_diff_options options = {.engine = run->engine,
                                         .settings = run->settings,
                                         .observer = run->observer,
                                         .filter = &run->filter};
        status = tl_diff_run(run->old_tree, run->new_tree, &options, &run->diff, error);
    }
    cli_progress_end();
    for (size_t at = 0; run->diff && !run->hold_warnings && at < run->diff->warning_count; at++) {
        cli_warn(NULL, &run->diff->warnings[at]);
    }
    return status;
}

tl_status comparison_run(comparison *run, const char *old_path, const char *new_path,
                         tl_error *error)
{
    tl_status status = comparison_prepare(run, error);
    if (status == TL_OK) {
        status =
            tl_pair_read(old_path, new_path, &run->read, &run->old_tree, &run->new_tree, error);
    }
    return status == TL_OK ? comparison_diff(run, error) : status;
}

void comparison_forget_files(comparison *run)
{
    tl_diff_free(run->diff);
    tl_tree_free(run->old_tree);
    tl_tree_free(run->new_tree);
    run->diff = NULL;
    run->old_tree = run->new_tree = NULL;
    if (!run->engine_name) { /* the default depends on the files */
        tl_settings_free(run->settings);
        run->settings = NULL;
        run->engine = NULL;
    }
}

void comparison_free(comparison *run)
{
    comparison_forget_files(run);
    tl_settings_free(run->settings);
    free(run->assignments.items);
    free(run->ignore.items);
    free(run->unordered.items);
    tl_sink_free(&run->keys);
}
