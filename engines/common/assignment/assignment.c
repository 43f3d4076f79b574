/* The Hungarian method by shortest augmenting paths, run on upper bounds of the gains.
 *
 * Columns have prices, and every assigned row holds a column that is its best at those prices. Each
 * row in turn searches for the cheapest way to make room for itself. Only then are the true gains
 * asked for, and only of the pairs on that path. If one falls short of its bound, the search is run
 * again; otherwise the path is taken. In the end every pair held is exact, and every other pair
 * loses even at its bound, so no assignment gains more. */
#include "engines/common/assignment/solver.h"

enum {
    /* Answers are forgotten beyond this many, and this many more for each column. */
    ANSWERS_KEPT = 1 << 20,
    ANSWERS_PER_COLUMN = 8,
    /* How many full columns are passed over in choosing a row's favourite. */
    FAVOURITE_REACH = 16
};

tl_assignment *tl_assignment_new(void)
{
    return calloc(1, sizeof(tl_assignment));
}

void tl_assignment_free(tl_assignment *solver)
{
    if (solver) {
        free(solver->rows.items);
        free(solver->columns.items);
        free(solver->penalties.items);
        free(solver->holdings.items);
        free(solver->candidates.items);
        free(solver->leads.items);
        free(solver->settled.items);
        tl_map_free(&solver->answers);
        free(solver);
    }
}

void tl_assignment_start(tl_assignment *solver, tl_proposer *propose, void *context)
{
    solver->propose = propose;
    solver->context = context;
    solver->rows.count = solver->columns.count = solver->penalties.count = 0;
    solver->holdings.count = solver->candidates.count = 0;
    tl_map_free(&solver->answers);
    solver->out_of_memory = false;
    solver->filler = solver->unchecked = TL_NONE;
    solver->current = 0;
    solver->search = 0;
}

void tl_assignment_add_row(tl_assignment *solver, uint32_t items, uint32_t home)
{
    solver->out_of_memory = solver->out_of_memory ||
                            !TL_PUSH(solver->rows, (solver_row){.waiting = items, .home = home});
}

void tl_assignment_add_column(tl_assignment *solver, uint32_t items, uint32_t price)
{
    const solver_column column = {.room = items, .holdings = TL_NONE};
    solver->out_of_memory = solver->out_of_memory || !TL_PUSH(solver->columns, column) ||
                            !TL_PUSH(solver->penalties, 2 * (int64_t)price);
}

static void choose_favourite(tl_assignment *solver)
{
    solver_row *row = &solver->rows.items[solver->current];
    const bool follows = solver->current > 0 && row[-1].home == row->home;
    const uint32_t last = (uint32_t)solver->columns.count - 1;
    uint32_t column = follows ? solver->last_pick : row->home;
    column = column < last ? column : last;
    const uint32_t limit = last - column > FAVOURITE_REACH ? column + FAVOURITE_REACH : last;
    while (column < limit && solver->columns.items[column].room == 0) {
        column++;
    }
    row->favourite = column;
}

/* Moves on to the next row that has items waiting, if the current one has none. */
static bool find_waiting_row(tl_assignment *solver)
{
    while (solver->current < solver->rows.count &&
           solver->rows.items[solver->current].waiting == 0) {
        solver->current++;
    }
    if (solver->out_of_memory || solver->current == solver->rows.count) {
        return false;
    }
    if (solver->rows.items[solver->current].width == 0) {
        choose_favourite(solver);
    }
    return true;
}

static void hold(tl_assignment *solver, tl_share share)
{
    uint32_t *first = &solver->columns.items[share.column].holdings;
    if (*first != TL_NONE && solver->holdings.items[*first].share.row == share.row) {
        solver->holdings.items[*first].share.amount += share.amount;
    } else if (TL_PUSH(solver->holdings, (solver_holding){share, *first})) {
        *first = (uint32_t)solver->holdings.count - 1;
    } else {
        solver->out_of_memory = true;
    }
}

static void release(tl_assignment *solver, uint32_t index, uint32_t amount)
{
    solver_holding *holding = &solver->holdings.items[index];
    holding->share.amount -= amount;
    if (holding->share.amount == 0) {
        uint32_t *link = &solver->columns.items[holding->share.column].holdings;
        while (*link != index) {
            link = &solver->holdings.items[*link].next;
        }
        *link = holding->next;
    }
}

/* The holding that is given up for a column on the path; TL_NONE at the path's start. */
static uint32_t traded_for(const tl_assignment *solver, uint32_t column)
{
    return solver->rows.items[solver->columns.items[column].from].through;
}

static uint32_t column_before(const tl_assignment *solver, uint32_t column)
{
    const uint32_t holding = traded_for(solver, column);
    return holding == TL_NONE ? TL_NONE : solver->holdings.items[holding].share.column;
}

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static void fill(tl_assignment *solver, uint32_t column, uint32_t amount)
{
    solver->rows.items[solver->current].waiting -= amount;
    solver->columns.items[column].room -= amount;
    solver->penalties.items[column] += solver->columns.items[column].room == 0;
}

static void augment(tl_assignment *solver)
{
    const uint32_t end = solver->path_end;
    uint32_t amount =
        smaller(solver->rows.items[solver->current].waiting, solver->columns.items[end].room);
    for (uint32_t at = end; traded_for(solver, at) != TL_NONE; at = column_before(solver, at)) {
        amount = smaller(amount, solver->holdings.items[traded_for(solver, at)].share.amount);
    }
    for (uint32_t at = end; at != TL_NONE; at = column_before(solver, at)) {
        const solver_column *column = &solver->columns.items[at];
        hold(solver, (tl_share){column->from, at, amount, column->gain});
        if (traded_for(solver, at) != TL_NONE) {
            release(solver, traded_for(solver, at), amount);
        }
        solver->last_pick = at;
    }
    fill(solver, end, amount);
    /* This bounds the memory; at worst, a question is asked again. */
    if (solver->answers.count > ANSWERS_KEPT + ANSWERS_PER_COLUMN * solver->columns.count) {
        tl_map_free(&solver->answers);
    }
}

/* Goes back along the path to a pair whose gain is only a bound. */
static bool find_doubt(tl_assignment *solver, tl_question *question)
{
    for (; solver->unchecked != TL_NONE;
         solver->unchecked = column_before(solver, solver->unchecked)) {
        const solver_column *column = &solver->columns.items[solver->unchecked];
        const uint32_t answer =
            tl_map_get(&solver->answers, tl_map_key(column->from, solver->unchecked));
        if (column->from != solver->filler && answer != 2 * column->gain + 1) {
            *question =
                (tl_question){column->from, solver->unchecked, column->gain, answer != TL_NONE};
            return true;
        }
    }
    return false;
}

/* The assignment is optimal only if the columns left over are the cheapest, which prices that were
 * guessed do not ensure. So a last row, which gains nothing anywhere, fills them: the cheapest at
 * once, the others by searching like any row. */
static bool add_filler(tl_assignment *solver)
{
    if (solver->out_of_memory || solver->filler != TL_NONE) {
        return false;
    }
    int64_t cheapest = INT64_MAX;
    uint32_t room = 0;
    for (size_t at = 0; at < solver->columns.count; at++) {
        cheapest = solver->penalties.items[at] < cheapest ? solver->penalties.items[at] : cheapest;
        room += solver->columns.items[at].room;
    }
    solver->filler = solver->current;
    tl_assignment_add_row(solver, room, 0);
    for (uint32_t at = 0; !solver->out_of_memory && at < solver->columns.count; at++) {
        const uint32_t amount = solver->columns.items[at].room;
        if (amount > 0 && solver->penalties.items[at] == cheapest) {
            hold(solver, (tl_share){solver->filler, at, amount, 0});
            fill(solver, at, amount);
        }
    }
    return find_waiting_row(solver);
}

bool tl_assignment_ask(tl_assignment *solver, tl_question *question)
{
    while (find_waiting_row(solver) || add_filler(solver)) {
        if (solver->unchecked == TL_NONE) {
            solver->unchecked = solver->path_end = tl_assignment_search(solver);
        }
        if (solver->path_end == TL_NONE) {
            solver->out_of_memory = true;
        } else if (find_doubt(solver, question)) {
            return true;
        } else {
            augment(solver);
        }
    }
    return false;
}

void tl_assignment_answer(tl_assignment *solver, uint32_t gain, bool exact)
{
    const uint32_t index = solver->unchecked;
    const solver_column *column = &solver->columns.items[index];
    uint32_t *answer = tl_map_slot(&solver->answers, tl_map_key(column->from, index), 0);
    if (!answer) {
        solver->out_of_memory = true;
        return;
    }
    *answer = 2 * smaller(gain, column->gain) + exact;
    if (gain >= column->gain) {
        return;
    }
    solver_row *row = &solver->rows.items[column->from];
    solver_candidate *shortlist = &solver->candidates.items[row->shortlist];
    for (uint32_t at = 0; at < row->listed; at++) {
        shortlist[at].gain = shortlist[at].column == index ? gain : shortlist[at].gain;
    }
    row->revised = true;
    solver->unchecked = TL_NONE;
}

/* Each row that is left takes the best column with room on its list, or else its favourite, or else
 * the first with room. */
static void finish_greedily(tl_assignment *solver)
{
    uint32_t first_with_room = 0;
    while (find_waiting_row(solver) && solver->current != solver->filler) {
        const solver_row *row = &solver->rows.items[solver->current];
        while (solver->columns.items[first_with_room].room == 0) {
            first_with_room++;
        }
        solver_candidate best = {
            solver->columns.items[row->favourite].room ? row->favourite : first_with_room, 0};
        for (uint32_t at = 0; at < row->listed; at++) {
            const solver_candidate next = solver->candidates.items[row->shortlist + at];
            best = solver->columns.items[next.column].room && next.gain > best.gain ? next : best;
        }
        const uint32_t amount = smaller(row->waiting, solver->columns.items[best.column].room);
        hold(solver, (tl_share){solver->current, best.column, amount, best.gain});
        fill(solver, best.column, amount);
        solver->last_pick = best.column;
    }
}

bool tl_assignment_shares(tl_assignment *solver, tl_shares *shares)
{
    finish_greedily(solver);
    bool allocated = !solver->out_of_memory;
    for (size_t at = 0; allocated && at < solver->holdings.count; at++) {
        const tl_share share = solver->holdings.items[at].share;
        allocated = share.amount == 0 || share.row == solver->filler || TL_PUSH(*shares, share);
    }
    return allocated;
}

uint32_t tl_assignment_price(const tl_assignment *solver, uint32_t column)
{
    return (uint32_t)(solver->penalties.items[column] / 2);
}
