/* A chapter's rankings and comparisons on the page, and their files beside the results. */
#include "harness/report/page.h"

static const char *kind_in_names(const ranking *ranked)
{
    return text_is(ranked->entered.kind, "dtd") ? "dtds" : "documents";
}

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
    texts parts = {0};
    if (entered->named_count > 0) {
        POOL_PUSH(memory, parts,
                  pool_printf(memory, "the corpus names the file of %zu", entered->named_count));
    }
    if (entered->series_count > 0) {
        POOL_PUSH(memory, parts,
                  pool_printf(memory, "%zu are in series of versions, each of which is one file",
                              entered->series_count));
    }
    if (alone > 0) {
        POOL_PUSH(memory, parts, pool_printf(memory, "each of the other %zu is its own", alone));
    }
    return pool_printf(
        memory, "The %s come from %s: %s.", counted(memory, entered->cases.count, "pair"),
        counted(memory, entered->file_count, "file"), texts_join(memory, &parts, "; "));
}

static void write_notes(const page *state, const ranking *ranked)
{
    pool *memory = state->memory;
    const contest *entered = &ranked->entered;
    texts notes = {0};
    POOL_PUSH(memory, notes, describe_files(memory, entered));
    if (entered->file_count < FEWEST_FOR_INFERENCE) {
        POOL_PUSH(memory, notes,
                  pool_printf(memory, "Fewer than %d files cannot tell any engines apart.",
                              FEWEST_FOR_INFERENCE));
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
    html_element(state->out, "p class=\"note\"", texts_join(memory, &notes, " "));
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
                 pool_printf(memory, "ranking-%s.csv", kind_in_names(ranked)));
    tl_sink_puts(state->out, "<details class=\"more\"><summary>Totals</summary>\n"
                             "<p class=\"note\">Over the same pairs; memory is the largest peak. A "
                             "few large pairs can decide a total.</p>\n");
    page_save_table(state, part, &totals,
                    pool_printf(memory, "totals-%s.csv", kind_in_names(ranked)));
    tl_sink_puts(state->out, "</details>\n");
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
    const int without_unit = (int)strcspn(scale->heading, "(");
    tl_sink_printf(state->out,
                   "<details class=\"more\"%s><summary>Head to head: %.*s</summary>\n"
                   "<p class=\"note\">Each row is over the pairs that both solved; a win is a pair "
                   "on which the first is lower. The ratio is first over second, as a geometric "
                   "mean by file, with a bootstrap interval. One is better if Wilcoxon's "
                   "signed-rank test over the files, with Holm's correction, gives p ≤ %g and the "
                   "ratio agrees; if it does not, they are mixed.",
                   measure == BY_COST ? " open" : "", without_unit, scale->heading,
                   SIGNIFICANCE_LEVEL);
    bool has_zeros = false;
    bool lacks_interval = false;
    for (size_t at = 0; at < all->count; at++) {
        has_zeros |= all->items[at].zeros > 0;
        lacks_interval |= all->items[at].test.count < FEWEST_FOR_INFERENCE;
    }
    if (has_zeros) {
        tl_sink_printf(state->out, " In a ratio, 0 counts as %g.", scale->resolution / 2);
    }
    if (lacks_interval) {
        tl_sink_printf(state->out, " An interval needs %d files on which the two differ.",
                       FEWEST_FOR_INFERENCE);
    }
    tl_sink_puts(state->out, "</p>\n");
    const table sheet = comparisons_table(memory, all);
    page_save_table(
        state, part, &sheet,
        pool_printf(memory, "comparisons-%s-%s.csv", kind_in_names(ranked), scale->column));
    tl_sink_puts(state->out, "</details>\n");
}

static void write_ranking(page *state, const chapter *part, const ranking *ranked)
{
    const contest *entered = &ranked->entered;
    html_element(state->out, "h3",
                 text_is(entered->kind, "dtd") ? "Ranking on DTDs" : "Ranking on documents");
    tl_sink_printf(
        state->out,
        "<p>Geometric means over the %zu of %zu pairs that all ranked engines solved, in "
        "which each file weighs the same. Lower is better, and the badge gives the rank. "
        "Engines that cannot be told apart share one, so two that can may share it "
        "through a third.</p>\n",
        entered->common_count, entered->cases.count);
    page_save_table(state, part, &ranked->standings,
                    pool_printf(state->memory, "standings-%s.csv", kind_in_names(ranked)));
    write_notes(state, ranked);
    for (size_t at = 0; at < CRITERION_COUNT; at++) {
        write_comparisons(state, part, ranked, cost_first[at]);
    }
    write_totals(state, part, ranked);
}

void page_write_rankings(page *state, const chapter *part)
{
    const rankings all = rankings_make(state->memory, &part->data);
    table rows = comparisons_new_rows(state->memory);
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
