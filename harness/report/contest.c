#include "harness/report/contest.h"

#include "harness/report/report.h"

#include <math.h>

const criterion criteria[CRITERION_COUNT] = {
    [BY_TIME] = {"Time (ms)", "seconds", 1e-3, 1e-9, false},
    [BY_PROCESS_TIME] = {"Whole process (ms)", "process_seconds", 1e-3, 1e-9, false},
    [BY_MEMORY] = {"Peak memory (MB)", "peak_bytes", 1e6, 1, true},
    [BY_COST] = {"Cost", "cost", 1, 1, false},
    [BY_SIZE] = {"Compressed delta (kB)", "compressed_bytes", 1e3, 1, false}};

const size_t cost_first[CRITERION_COUNT] = {BY_COST, BY_TIME, BY_PROCESS_TIME, BY_MEMORY, BY_SIZE};

double criterion_above_zero(const criterion *measure, double value)
{
    return value == 0 ? measure->resolution / 2 : value;
}

double criterion_log(const criterion *measure, double value)
{
    return log(criterion_above_zero(measure, value));
}

const char *contest_kind_in_names(const contest *state)
{
    return text_is(state->kind, "dtd") ? "dtds" : "documents";
}

static const char *first_text(const dataset *data, row_set set, const char *column)
{
    const char *text = "";
    for (size_t at = 0; !*text && at < set.count; at++) {
        text = table_text(data->rows, set.rows[at], column);
    }
    return text;
}

static double *medians_of(const contest *state, const row_set *solved, const criterion *measure)
{
    const formula column = {.kind = FORMULA_COLUMN, .text = measure->column};
    double *values = pool_zero(state->memory, state->cases.count, sizeof *values);
    for (size_t at = 0; at < state->cases.count; at++) {
        values[at] = evaluate_estimate(state->data, &column, solved[at], false).value;
    }
    return values;
}

/* `case_number` is by a case's first row. */
static void enter(contest *state, row_set rows, const size_t *case_number)
{
    const dataset *data = state->data;
    entrant next = {.name = first_text(data, rows, "engine"),
                    .model = first_text(data, rows, "model"),
                    .solved = pool_zero(state->memory, state->cases.count, sizeof(row_set))};
    bool declined = false;
    const row_sets cases = rows_group_by_column(state->memory, data, rows, "case");
    for (size_t at = 0; at < cases.count; at++) {
        const row_set repeats = cases.items[at];
        const row_set whole_case = data->case_of[repeats.rows[0]];
        if (count_status(data, repeats, STATUS_OK) == repeats.count) {
            next.solved[case_number[whole_case.rows[0]]] = repeats;
            next.solved_count++;
        }
        declined |= count_status(data, repeats, STATUS_UNSUPPORTED) > 0 &&
                    count_status(data, whole_case, STATUS_OK) > 0;
    }
    next.ranked = next.solved_count > 0 && !declined;
    for (size_t at = 0; at < CRITERION_COUNT; at++) {
        next.values[at] = medians_of(state, next.solved, &criteria[at]);
    }
    POOL_PUSH(state->memory, state->entrants, next);
}

static void find_common_cases(contest *state)
{
    state->common = pool_zero(state->memory, state->cases.count, sizeof *state->common);
    for (size_t index = 0; index < state->cases.count; index++) {
        bool any = false;
        bool all = true;
        for (size_t at = 0; at < state->entrants.count; at++) {
            const entrant *who = &state->entrants.items[at];
            any |= who->ranked;
            all &= !who->ranked || who->solved[index].count > 0;
        }
        state->common[index] = any && all;
        state->common_count += any && all;
    }
}

/* The cases of a file are a tree, in which each leads to an earlier one. */
static size_t first_of_file(size_t *earlier, size_t index)
{
    while (earlier[index] != index) {
        index = earlier[index] = earlier[earlier[index]];
    }
    return index;
}

typedef struct file_finder {
    tl_strings keys;
    TL_ARRAY(size_t) first_with_key;
} file_finder;

/* Cases that have a key in common are of one file. */
static void join_by_key(contest *state, file_finder *finder, size_t index, const char *key)
{
    const size_t number = pool_intern(&finder->keys, key) - 1;
    if (number == finder->first_with_key.count) {
        POOL_PUSH(state->memory, finder->first_with_key, index);
    }
    const size_t own = first_of_file(state->file_of, index);
    const size_t other = first_of_file(state->file_of, finder->first_with_key.items[number]);
    state->file_of[own > other ? own : other] = own > other ? other : own;
}

static void find_files(contest *state)
{
    static const char *const sides[] = {"old_file", "new_file"};
    pool *memory = state->memory;
    const size_t count = state->cases.count;
    file_finder finder = {0};
    bool *named = pool_zero(memory, count, sizeof *named);
    state->file_of = pool_zero(memory, count, sizeof *state->file_of);
    for (size_t index = 0; index < count; index++) {
        const row_set rows = state->cases.items[index];
        const char *file = first_text(state->data, rows, "source_file");
        state->file_of[index] = index;
        named[index] = *file != '\0';
        if (named[index]) {
            const char *input = first_text(state->data, rows, "input");
            join_by_key(state, &finder, index, pool_printf(memory, "%s\n%s", input, file));
        }
        for (size_t side = 0; !named[index] && side < TL_COUNT_OF(sides); side++) {
            const char *path = first_text(state->data, rows, sides[side]);
            if (*path) {
                join_by_key(state, &finder, index, path);
            }
        }
    }
    tl_strings_free(&finder.keys);
    size_t *revisions = pool_zero(memory, count, sizeof *revisions);
    for (size_t index = 0; index < count; index++) {
        state->file_of[index] = first_of_file(state->file_of, index);
        state->file_count += revisions[state->file_of[index]]++ == 0;
    }
    for (size_t index = 0; index < count; index++) {
        state->named_count += named[index];
        state->series_count += !named[index] && revisions[state->file_of[index]] > 1;
    }
}

contest contest_make(pool *memory, const dataset *data, row_set of_one_kind)
{
    contest state = {.memory = memory,
                     .data = data,
                     .kind = first_text(data, of_one_kind, "kind"),
                     .cases = rows_group_by_column(memory, data, of_one_kind, "case")};
    size_t *case_number = pool_zero(memory, data->all.count, sizeof *case_number);
    for (size_t at = 0; at < state.cases.count; at++) {
        case_number[data->case_of[state.cases.items[at].rows[0]].rows[0]] = at;
    }
    const row_sets engines = rows_group_by_column(memory, data, of_one_kind, "engine");
    for (size_t at = 0; at < engines.count; at++) {
        enter(&state, engines.items[at], case_number);
    }
    find_common_cases(&state);
    find_files(&state);
    return state;
}

size_t contest_file_means(const contest *state, const double *by_case, double *means)
{
    pool scratch = {0};
    const size_t count = state->cases.count;
    double *sums = pool_zero(&scratch, count, sizeof *sums);
    size_t *revisions = pool_zero(&scratch, count, sizeof *revisions);
    for (size_t at = 0; at < count; at++) {
        if (!isnan(by_case[at])) {
            sums[state->file_of[at]] += by_case[at];
            revisions[state->file_of[at]]++;
        }
    }
    size_t filled = 0;
    for (size_t file = 0; file < count; file++) {
        if (revisions[file] > 0) {
            means[filled++] = sums[file] / (double)revisions[file];
        }
    }
    pool_free(&scratch);
    return filled;
}
