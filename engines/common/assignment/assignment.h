/* The assignment of rows to columns with the greatest total gain, for gains that are dear to
 * compute but cheap to bound. It knows nothing of trees, and never holds a table of all pairs.
 *
 *     tl_assignment_start(solver, propose, context);
 *     ... tl_assignment_add_row() and tl_assignment_add_column() ...
 *     for (tl_question question; tl_assignment_ask(solver, &question);) {
 *         tl_assignment_answer(solver, gain_of(question.row, question.column), true);
 *     }
 *     allocated = tl_assignment_shares(solver, &shares);
 *
 * A row or column may stand for several equal items. The rows must not hold more items than the
 * columns, and all of theirs are assigned. Gains are below 2^31. To stay within a budget, stop
 * asking at any time: the rows that are left are then assigned greedily. */
#ifndef TREELAB_ENGINES_COMMON_ASSIGNMENT_ASSIGNMENT_H
#define TREELAB_ENGINES_COMMON_ASSIGNMENT_ASSIGNMENT_H

#include "engines/common/assignment/query.h"

#include <treelab/toolkit/array.h>

typedef struct tl_assignment tl_assignment;

/* `amount` items of a row went to a column, each for `gain`. */
typedef struct tl_share {
    uint32_t row;
    uint32_t column;
    uint32_t amount;
    uint32_t gain;
} tl_share;

typedef TL_ARRAY(tl_share) tl_shares;

/* A pair that the solver would pick if its gain were as high as `bound`. */
typedef struct tl_question {
    uint32_t row;
    uint32_t column;
    uint32_t bound;
    bool repeated; /* it was answered before, but not exactly */
} tl_question;

/* Answers a query. It must not use the solver. */
typedef void tl_proposer(void *context, tl_query *query);

/* NULL when memory runs out. One solver serves any number of problems in turn. */
tl_assignment *tl_assignment_new(void);
void tl_assignment_free(tl_assignment *solver);

void tl_assignment_start(tl_assignment *solver, tl_proposer *propose, void *context);
/* Ties go to the first column with room from `home` on; or, if the row before has the same home,
 * from that row's column on. So rows and columns that are listed in order tend to stay in order. */
void tl_assignment_add_row(tl_assignment *solver, uint32_t items, uint32_t home);
/* Any price gives the optimum, 0 included; one that is near the final price gives it sooner. */
void tl_assignment_add_column(tl_assignment *solver, uint32_t items, uint32_t price);

/* False once the assignment is optimal, or memory has run out. */
bool tl_assignment_ask(tl_assignment *solver, tl_question *question);
/* The gain of the pair last asked about, or else a bound on it, in which case it may come again. */
void tl_assignment_answer(tl_assignment *solver, uint32_t gain, bool exact);

/* Appends the result. The gain of a greedy share is a bound, or 0. False if memory ran out. */
bool tl_assignment_shares(tl_assignment *solver, tl_shares *shares);

/* What a column has come to cost. */
uint32_t tl_assignment_price(const tl_assignment *solver, uint32_t column);

#endif
