/* An engine that shows every piece, for pieces.sh. Both its files are <r><a>1</a><b>2</b></r>. */
#include <string.h>
#include <treelab/lesson.h>

enum { R = 1, A = 2, A_TEXT = 3, B = 4, FAR = 4000000 };
enum { TOKENS, COSTS, ASSIGNMENT };

static void show_on_nodes(tl_job *job)
{
    TL_STAGE(job, "On nodes");
    TL_BADGE(job, TL_FOR_RUN, R, TL_NONE, "run");
    TL_STEP_AT(job, "first", A, B, "One");
    TL_BADGE(job, TL_FOR_STAGE, B, TL_NONE, "stage");
    TL_BADGE(job, TL_FOR_STEP, R, R, "step");
    TL_SHADE_SUBTREES(job, TL_FOR_STEP, TL_ON_SIDE(0, A), "territory");
    TL_SHADE(job, TL_FOR_STAGE, TL_ON_SIDE(1, B), "candidates");
    TL_CONNECT(job, TL_FOR_STAGE, A, A, "associated");
    TL_CONNECT(job, TL_FOR_STEP, A, B, "associated");
    TL_STRIP(job, TL_FOR_STAGE, TOKENS, "Tokens");
    for (tl_index node = R; node <= B; node++) {
        TL_ITEM(job, TOKENS, node, TL_NONE, "t%u", node);
    }
    TL_RANGE(job, TL_FOR_STEP, TL_CURRENT, tl_cell_at(TOKENS, 0, 0), 2);
    TL_STEP(job, TL_NONE, TL_NONE, "Two");
    TL_MARK(job, TL_FOR_STAGE, TL_DIMMED, tl_cell_at(TOKENS, 0, 0));
    TL_RANGE(job, TL_FOR_STEP, TL_CURRENT, tl_cell_at(TOKENS, 0, 1), 2);
}

static void show_table(tl_job *job)
{
    const tl_cell first = tl_cell_at(COSTS, 1, 1);
    const tl_cell second = tl_cell_at(COSTS, 2, 1);
    TL_STAGE(job, "A table");
    TL_TABLE(job, TL_FOR_STAGE, COSTS, "Costs");
    TL_CELL(job, tl_cell_at(COSTS, 0, 1), TL_NONE, B, "new b");
    TL_CELL(job, tl_cell_at(COSTS, 1, 0), A, TL_NONE, "old a");
    TL_CELL(job, tl_cell_at(COSTS, 2, 0), R, TL_NONE, "old r");
    TL_STEP_AT(job, "second", TL_NONE, TL_NONE, "Three");
    TL_CELL(job, first, TL_NONE, TL_NONE, "5");
    TL_BECAUSE(job, first, "five is given");
    TL_STEP(job, TL_NONE, TL_NONE, "Four");
    TL_CELL(job, second, TL_NONE, TL_NONE, "6");
    TL_FROM(job, second, first);
    TL_FROM(job, second, tl_cell_at(TOKENS, 0, 3));
    for (int group = 1; group <= 2; group++) {
        const tl_cell inner = tl_cell_at(ASSIGNMENT, 1, 1);
        TL_INNER_TABLE(job, second, ASSIGNMENT, "Group %d", group);
        TL_CELL(job, inner, A_TEXT, A_TEXT, "%d0", group);
        TL_MARK(job, TL_FOR_RUN, TL_CHOSEN, inner);
        TL_BECAUSE(job, inner, "inner reason %d", group);
    }
}

static void show_all(tl_job *job)
{
    TL_IDEA(job, "First sentence.");
    TL_IDEA(job, "Second sentence.");
    TL_OUTLINE(job, "first", "First line");
    TL_OUTLINE(job, "second", "  Second line");
    show_on_nodes(job);
    TL_STAGE(job, "Empty");
    TL_TABLE(job, TL_FOR_STAGE, COSTS, "Never seen");
    show_table(job);
}

static void show_mistakes(tl_job *job)
{
    static const char text[] = "</script><img src=x>\x1b[2J\t\n\xff\xe2";
    const tl_cell cell = tl_cell_at(COSTS, 1, 1);
    TL_LINE(job, NULL);
    TL_IDEA(job, "%s", text);
    TL_OUTLINE(job, NULL, "%s", text);
    TL_CELL(job, cell, A, A, "on no board");
    TL_BADGE(job, TL_FOR_RUN, A, FAR, "%s", text);
    TL_STEP_AT(job, "no such key", FAR, FAR, "Mistakes");
    TL_BADGE(job, (tl_lifetime)FAR, B, B, "no lifetime");
    TL_SHADE_SUBTREES(job, TL_FOR_RUN, FAR, A, "%s", text);
    TL_CONNECT(job, TL_FOR_RUN, A, FAR, "half a line");
    TL_TABLE(job, TL_FOR_RUN, COSTS, "%s", text);
    TL_BECAUSE(job, tl_cell_at(COSTS, 7, 7), "of no cell");
    TL_CELL(job, cell, FAR, FAR, "%s%5000s", text, "long");
    TL_CELL(job, tl_cell_at(COSTS, TL_NONE, TL_NONE), A, A, "far away");
    TL_ITEM(job, COSTS, A, A, "item of a table");
    TL_RANGE(job, TL_FOR_RUN, TL_CHOSEN, cell, TL_NONE);
    TL_MARK(job, TL_FOR_RUN, (tl_emphasis)FAR, cell);
    TL_FROM(job, cell, cell);
    TL_FROM(job, cell, tl_cell_at(FAR, 1, 1));
    TL_BECAUSE(job, cell, "%s", text);
    TL_INNER_TABLE(job, tl_cell_at(FAR, 1, 1), ASSIGNMENT, "in no cell");
    TL_STRIP(job, TL_FOR_RUN, TL_NONE, "empty");
    TL_MARK(job, TL_FOR_RUN, TL_CHOSEN, tl_cell_at(TL_NONE, 0, 9));
}

/* It ends only because the recording says when a step is full. */
static void show_without_end(tl_job *job)
{
    for (int step = 0; step < 1000; step++) {
        TL_STEP(job, A, A, "Flood %d", step);
        TL_STRIP(job, TL_FOR_STEP, TOKENS, "Endless");
        while (TL_SHOWING(job)) {
            TL_ITEM(job, TOKENS, A, A, "item");
            TL_BADGE(job, TL_FOR_RUN, A, A, "%d", step);
        }
    }
}

static void show_released_events(tl_job *job)
{
    TL_STAGE(job, "Empty");
    TL_STAGE(job, "With rows");
    TL_ROW(job, "left\tright");
    TL_STAGE(job, "With a step");
    TL_STEP(job, A, A, "One");
}

static tl_status match(tl_job *job, tl_error *error)
{
    (void)error;
    const char *part = tl_settings_text(job->settings, "show");
    if (strcmp(part, "all") == 0) {
        show_all(job);
    } else if (strcmp(part, "mistakes") == 0) {
        show_mistakes(job);
    } else if (strcmp(part, "flood") == 0) {
        show_without_end(job);
    } else {
        show_released_events(job);
    }
    return TL_OK;
}

static const tl_option options[] = {
    {"show", TL_OPTION_CHOICE, "all", "what to show", 0, 0, "all|mistakes|flood|released"},
    {0},
};

const tl_engine tl_plugin_engine = {
    .version = TL_ENGINE_VERSION,
    .name = "pieces",
    .summary = "shows every piece",
    .input = TL_TREE_DOCUMENT,
    .order = TL_ORDERED,
    .options = options,
    .match = match,
};
