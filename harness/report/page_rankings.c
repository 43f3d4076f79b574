/* A chapter's rankings and comparisons on the page, and their files beside the results. */
#include "harness/report/page.h"

#include <math.h>

static void save_quietly(page *state, const chapter *part, const table *sheet, const char *name)
{
    if (state->problem.status == TL_OK) {
        table_save(sheet, pool_path(state->memory, part->folder, name), &state->problem);
    }
}

static const char *counted(pool *memory, size_t count, const char *noun)
{
    return pool_printf(memory, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}

static const char *describe_files(pool *memory, const contest *entered)
{
    const size_t alone = entered->cases.count - entered->named_count - entered->series_count;
    if (alone == entered->cases.count) {
        return "Each pair counts as a file of its own, since no pairs.csv says otherwise. If some "
               "are revisions of one file, the tests claim too much.";
    }
    const char *opening = pool_printf(memory, "The corpus has %s from %s",
                                      counted(memory, entered->cases.count, "pair"),
                                      counted(memory, entered->file_count, "file"));
    if (entered->named_count == entered->cases.count) {
        return pool_printf(memory, "%s, which it names.", opening);
    }
    texts parts = {0};
    if (entered->named_count > 0) {
        POOL_PUSH(memory, parts,
                  pool_printf(memory, "it names the file of %zu", entered->named_count));
    }
    if (entered->series_count > 0) {
        POOL_PUSH(memory, parts,
                  pool_printf(memory, "%zu are in series of versions, each of which is one file",
                              entered->series_count));
    }
    if (alone > 0) {
        POOL_PUSH(memory, parts, pool_printf(memory, "each of the other %zu is its own", alone));
    }
    return pool_printf(memory, "%s: %s.", opening, texts_join(memory, &parts, "; "));
}

static const char *notes_on(pool *memory, const ranking *ranked)
{
    const contest *entered = &ranked->entered;
    texts notes = {0};
    POOL_PUSH(memory, notes, describe_files(memory, entered));
    /* Unanimity on n files has p = 2 / 2^n, which Holm's correction multiplies. */
    const size_t comparisons = ranked->compared[BY_COST].count;
    const double fewest = ceil(log2(2 * (double)(comparisons + !comparisons) / SIGNIFICANCE_LEVEL));
    if ((double)entered->file_count < fewest) {
        POOL_PUSH(memory, notes,
                  pool_printf(memory, "Fewer than %.0f files cannot tell %s engines apart.", fewest,
                              comparisons > 1 ? "so many" : "any"));
    }
    if (ranked->bounded_cases > 0) {
        POOL_PUSH(memory, notes,
                  "The optimum is the cheapest ordered script with moves and renames.");
    }
    if (ranked->bounded_cases > ranked->proved_cases) {
        POOL_PUSH(
            memory, notes,
            pool_printf(memory, "On %s it is not proved, and its lower bound stands in.",
                        counted(memory, ranked->bounded_cases - ranked->proved_cases, "pair")));
    }
    POOL_PUSH(memory, notes, "Costs compare fairly only within a model.");
    texts aside = {0};
    for (size_t at = 0; at < entered->entrants.count; at++) {
        if (!entered->entrants.items[at].ranked) {
            POOL_PUSH(memory, aside, entered->entrants.items[at].name);
        }
    }
    if (aside.count > 0) {
        POOL_PUSH(memory, notes,
                  pool_printf(memory, "Not ranked, for declining some pairs or solving none: %s.%s",
                              texts_join(memory, &aside, ", "),
                              ranked->bounded_cases > 0
                                  ? " A ratio with no rank covers only the pairs solved."
                                  : ""));
    }
    return texts_join(memory, &notes, " ");
}

static table without_places(const table *sheet)
{
    table kept = {.memory = sheet->memory};
    for (size_t row = 0; row < sheet->rows.count; row++) {
        record cells = {0};
        for (size_t at = 0; at < sheet->columns.count; at++) {
            if (!text_after(sheet->columns.items[at], RANK_PREFIX)) {
                record_set(sheet->memory, &cells, sheet->columns.items[at],
                           table_cell(sheet, row, at));
            }
        }
        table_add(&kept, &cells);
    }
    return kept;
}

/* Places by total would compete with the ranks, so they are only in their file. */
static void write_totals(page *state, const chapter *part, const ranking *ranked)
{
    pool *memory = state->memory;
    const table totals = without_places(&ranked->totals);
    save_quietly(state, part, &ranked->totals,
                 pool_printf(memory, "ranking-%s.csv", contest_kind_in_names(&ranked->entered)));
    const char *note = pool_printf(memory,
                                   "Over the %s that all ranked engines solved; memory is the "
                                   "largest peak. A few large pairs can decide a total.",
                                   counted(memory, ranked->entered.common_count, "pair"));
    tl_sink_puts(state->out, "<details class=\"more\"><summary>Totals</summary>\n");
    html_element(state->out, "p class=\"note\"", note);
    page_save_table(
        state, part,
        (latex_table){&totals,
                      pool_printf(memory, "totals-%s", contest_kind_in_names(&ranked->entered)),
                      "Totals", note, .keys = 1});
    tl_sink_puts(state->out, "</details>\n");
}

static texts link_differences(page *state, const chapter *part, const ranking *ranked)
{
    const bool has_scripts = page_has_scripts(part);
    html_element(state->out, "p",
                 has_scripts
                     ? "Choose two engines to see where they differ most, with their scripts."
                     : "These results hold no scripts to show side by side. To get them, run "
                       "'treelab bench' again, into a new folder.");
    return has_scripts ? page_save_differences(state, part, ranked) : (texts){0};
}

static void write_comparisons(page *state, const chapter *part, const ranking *ranked,
                              size_t measure)
{
    pool *memory = state->memory;
    const head_to_heads *all = &ranked->compared[measure];
    if (all->count == 0) {
        return;
    }
    const criterion *scale = &criteria[measure];
    tl_sink note = {0};
    tl_sink_printf(
        &note,
        "Each row is over the pairs that both solved; a win is a pair on which the first "
        "is lower. The ratio is first over second, as a geometric mean by file, with a "
        "bootstrap interval. Wilcoxon's signed-rank test is over the files that differ, "
        "and exact up to %d of them. One is better if, with Holm's correction, p ≤ %g and "
        "the ratio agrees; if it does not, they are mixed.",
        MOST_FOR_EXACT_TEST, SIGNIFICANCE_LEVEL);
    bool has_zeros = false;
    bool lacks_interval = false;
    for (size_t at = 0; at < all->count; at++) {
        has_zeros |= all->items[at].zeros > 0;
        lacks_interval |= all->items[at].test.count < FEWEST_FOR_INFERENCE;
    }
    if (has_zeros) {
        tl_sink_printf(&note, " In a ratio, 0 counts as %g.", scale->resolution / 2);
    }
    if (lacks_interval) {
        tl_sink_printf(&note, " An interval needs %d files on which the two differ.",
                       FEWEST_FOR_INFERENCE);
    }
    const table sheet = comparisons_table(memory, all);
    const char *unit = strstr(scale->heading, " (");
    const latex_table shown = {&sheet,
                               pool_printf(memory, "comparisons-%s-%s",
                                           contest_kind_in_names(&ranked->entered), scale->column),
                               pool_printf(memory, "Head to head: %.*s",
                                           unit ? (int)(unit - scale->heading) : -1,
                                           scale->heading),
                               pool_take(memory, &note), .keys = 1};
    tl_sink_printf(state->out, "<details class=\"more\"%s>", measure == BY_COST ? " open" : "");
    html_element(state->out, "summary", shown.title);
    html_element(state->out, "p class=\"note\"", shown.caption);
    const texts links = measure == BY_COST ? link_differences(state, part, ranked) : (texts){0};
    page_save_linked_table(state, part, shown, &links);
    tl_sink_puts(state->out, "</details>\n");
}

static void write_ranking(page *state, const chapter *part, const ranking *ranked)
{
    const contest *entered = &ranked->entered;
    pool *memory = state->memory;
    const char *title = text_is(entered->kind, "dtd") ? "Ranking on DTDs" : "Ranking on documents";
    const char *about =
        pool_printf(memory,
                    "Geometric means over the %zu of %zu pairs that all ranked engines solved, in "
                    "which each file weighs the same. Lower is better, and the rank follows each. "
                    "Engines that cannot be told apart share one, so two that can may share it "
                    "through a third.",
                    entered->common_count, entered->cases.count);
    const char *notes = notes_on(memory, ranked);
    html_element(state->out, "h3", title);
    html_element(state->out, "p", about);
    page_save_table(
        state, part,
        (latex_table){&ranked->standings,
                      pool_printf(memory, "standings-%s", contest_kind_in_names(&ranked->entered)),
                      title, pool_printf(memory, "%s %s", about, notes), .keys = 1});
    html_element(state->out, "p class=\"note\"", notes);
    for (size_t at = 0; at < CRITERION_COUNT; at++) {
        write_comparisons(state, part, ranked, cost_first[at]);
    }
    write_totals(state, part, ranked);
}

void page_write_rankings(page *state, const chapter *part)
{
    const rankings all = rankings_make(state->memory, &part->data);
    table rows = comparisons_new_rows(state->memory);
    page_remove_differences(state, part);
    for (size_t index = 0; index < all.count; index++) {
        const ranking *ranked = &all.items[index];
        write_ranking(state, part, ranked);
        for (size_t at = 0; at < CRITERION_COUNT; at++) {
            comparisons_add_rows(&rows, ranked->entered.kind, cost_first[at],
                                 &ranked->compared[cost_first[at]]);
        }
    }
    save_quietly(state, part, &rows, COMPARISONS_FILE);
    tl_sink_puts(state->out, "<p class=\"links\">");
    page_link_file(state, part, COMPARISONS_FILE, "All comparisons, unrounded");
    tl_sink_puts(state->out, "</p>\n");
}
