/* The assignment solver, on tables of numbers. */
#include "engines/common/assignment/assignment.h"
#include "tests/support/check.h"

#include <gsl/gsl_rng.h>

enum { MOST = 160 };

typedef struct problem {
    uint32_t rows;
    uint32_t columns;
    uint32_t supply[MOST];
    uint32_t room[MOST];
    uint32_t prices[MOST];
    uint32_t gains[MOST][MOST];
    uint32_t bounds[MOST][MOST];
} problem;

static uint32_t below(gsl_rng *rng, uint32_t limit)
{
    return (uint32_t)gsl_rng_uniform_int(rng, limit);
}

/* Few distinct gains make ties, and `slack` makes bounds loose. */
static problem *random_problem(gsl_rng *rng, uint32_t items)
{
    problem *made = calloc(1, sizeof *made);
    REQUIRE(made);
    const uint32_t most_alike = below(rng, 2) ? 1 : 5;
    const uint32_t range = below(rng, 2) ? 3 : 200;
    const uint32_t slack = 1 + below(rng, 2) * below(rng, range);
    const uint32_t price_range = below(rng, 2) ? 1 : range;
    for (uint32_t left = items; left > 0; made->columns++) {
        made->room[made->columns] = 1 + below(rng, left < most_alike ? left : most_alike);
        made->prices[made->columns] = below(rng, price_range);
        left -= made->room[made->columns];
    }
    for (uint32_t left = items - below(rng, 2) * below(rng, items); left > 0; made->rows++) {
        made->supply[made->rows] = 1 + below(rng, left < most_alike ? left : most_alike);
        left -= made->supply[made->rows];
        for (uint32_t column = 0; column < made->columns; column++) {
            /* Some columns suit every row, which makes for long paths. */
            made->gains[made->rows][column] = below(rng, range) + column % 3 * range / 2;
            made->bounds[made->rows][column] = made->gains[made->rows][column] + below(rng, slack);
        }
    }
    return made;
}

static void propose(void *context, tl_query *query)
{
    const problem *posed = context;
    for (uint32_t column = 0; column < posed->columns; column++) {
        tl_query_offer(query, column, posed->bounds[query->row][column]);
    }
}

/* Answers at most `*questions` questions, and leaves how many it did. */
static tl_shares solve(problem *posed, uint32_t *questions)
{
    tl_assignment *solver = tl_assignment_new();
    REQUIRE(solver);
    tl_assignment_start(solver, propose, posed);
    for (uint32_t row = 0; row < posed->rows; row++) {
        tl_assignment_add_row(solver, posed->supply[row], 0);
    }
    for (uint32_t column = 0; column < posed->columns; column++) {
        tl_assignment_add_column(solver, posed->room[column], posed->prices[column]);
    }
    uint32_t asked = 0;
    for (tl_question pair; asked < *questions && tl_assignment_ask(solver, &pair); asked++) {
        const uint32_t gain = posed->gains[pair.row][pair.column];
        const bool exact = pair.repeated || pair.bound < gain + 2;
        tl_assignment_answer(solver, exact ? gain : (gain + pair.bound) / 2, exact);
    }
    *questions = asked;
    tl_shares shares = {0};
    REQUIRE(tl_assignment_shares(solver, &shares));
    tl_assignment_free(solver);
    return shares;
}

/* Uses up the problem's supply and room. */
static void check_complete(problem *posed, const tl_shares *shares)
{
    for (size_t at = 0; at < shares->count; at++) {
        const tl_share share = shares->items[at];
        REQUIRE(share.amount <= posed->supply[share.row]);
        REQUIRE(share.amount <= posed->room[share.column]);
        posed->supply[share.row] -= share.amount;
        posed->room[share.column] -= share.amount;
    }
    for (uint32_t row = 0; row < posed->rows; row++) {
        CHECK_EQUAL(posed->supply[row], 0);
    }
}

/* An assignment is optimal just when no cycle of moves from column to column gains anything. Room
 * that is left moves for free. Floyd and Warshall's algorithm finds such a cycle. */
static bool can_be_improved(const problem *solved, const tl_shares *shares)
{
    enum { NO_MOVE = -1000000 };
    static int64_t best[MOST][MOST];
    const uint32_t count = solved->columns;
    for (uint32_t at = 0; at < count * count; at++) {
        best[at / count][at % count] = solved->room[at / count] > 0 ? 0 : NO_MOVE;
    }
    for (size_t at = 0; at < shares->count * count; at++) {
        const tl_share share = shares->items[at / count];
        const int64_t change = (int64_t)solved->gains[share.row][at % count] - share.gain;
        int64_t *move = &best[share.column][at % count];
        *move = change > *move ? change : *move;
    }
    for (uint32_t via = 0; via < count; via++) {
        for (uint32_t from = 0; from < count; from++) {
            for (uint32_t to = 0; to < count; to++) {
                const int64_t change = best[from][via] + best[via][to];
                best[from][to] = change > best[from][to] ? change : best[from][to];
            }
            if (best[from][from] > 0) {
                return true;
            }
        }
    }
    return false;
}

static void finds_the_optimum_from_loose_bounds_and_any_prices(void)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (uint32_t round = 0; round < 1500; round++) {
        problem *posed = random_problem(rng, 1 + below(rng, round % 30 ? 14 : MOST));
        uint32_t questions = UINT32_MAX;
        const tl_shares shares = solve(posed, &questions);
        for (size_t at = 0; at < shares.count; at++) {
            const tl_share share = shares.items[at];
            REQUIRE(share.gain == posed->gains[share.row][share.column]);
        }
        check_complete(posed, &shares);
        REQUIRE(!can_be_improved(posed, &shares));
        free(shares.items);
        free(posed);
    }
    gsl_rng_free(rng);
}

static void assigns_every_row_when_stopped_early(void)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    uint32_t improvable = 0;
    for (uint32_t round = 0; round < 200; round++) {
        problem *posed = random_problem(rng, 1 + below(rng, 30));
        uint32_t questions = below(rng, 20);
        const tl_shares shares = solve(posed, &questions);
        check_complete(posed, &shares);
        improvable += can_be_improved(posed, &shares);
        free(shares.items);
        free(posed);
    }
    REQUIRE(improvable > 0);
    gsl_rng_free(rng);
}

static void keeps_order_among_ties_and_asks_once_a_row(void)
{
    static problem ties = {.rows = 100, .columns = 120};
    for (uint32_t at = 0; at < ties.columns; at++) {
        ties.supply[at] = ties.room[at] = 1;
    }
    uint32_t questions = UINT32_MAX;
    const tl_shares shares = solve(&ties, &questions);
    CHECK_EQUAL(questions, ties.rows);
    CHECK_EQUAL(shares.count, ties.rows);
    for (size_t at = 0; at < shares.count; at++) {
        CHECK_EQUAL(shares.items[at].column, shares.items[at].row);
    }
    free(shares.items);
}

TEST_MAIN(TEST(finds_the_optimum_from_loose_bounds_and_any_prices),
          TEST(assigns_every_row_when_stopped_early),
          TEST(keeps_order_among_ties_and_asks_once_a_row))
