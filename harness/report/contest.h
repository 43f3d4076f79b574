/* The engines that ran on one kind of input: what each solved, and which pairs are revisions of one
 * file. Rankings and comparisons are computed from it. */
#ifndef TREELAB_HARNESS_REPORT_CONTEST_H
#define TREELAB_HARNESS_REPORT_CONTEST_H

#include "harness/formula/evaluate.h"

/* Something that engines are ranked on. Lower is better. */
typedef struct criterion {
    const char *heading;
    const char *column;
    double unit;       /* of the heading, in the column's */
    double resolution; /* the least value above zero */
    bool largest;      /* stands for all pairs, rather than the total */
} criterion;

enum { BY_TIME, BY_PROCESS_TIME, BY_MEMORY, BY_COST, BY_SIZE, CRITERION_COUNT };

extern const criterion criteria[CRITERION_COUNT];
/* The order in which readers get them. */
extern const size_t cost_first[CRITERION_COUNT];

typedef struct entrant {
    const char *name;
    const char *model;
    row_set *solved; /* by case: its repeats, if all are ok; else none */
    size_t solved_count;
    double *values[CRITERION_COUNT]; /* by case: the median of those repeats, or NAN */
    bool ranked; /* it solved something, and declined nothing that another solved */
} entrant;

typedef struct contest {
    pool *memory;
    const dataset *data;
    const char *kind;
    row_sets cases;
    TL_ARRAY(entrant) entrants;
    bool *common; /* by case: every ranked entrant solved it */
    size_t common_count;

    size_t *file_of; /* by case: the first case of the same file */
    size_t file_count;
    size_t named_count;  /* cases whose file the corpus names */
    size_t series_count; /* other cases that share a document with another */
} contest;

contest contest_make(pool *memory, const dataset *data, row_set of_one_kind);

/* "documents" or "dtds". */
const char *contest_kind_in_names(const contest *state);

/* For ratios: zero counts as half the resolution. */
double criterion_above_zero(const criterion *measure, double value);
double criterion_log(const criterion *measure, double value);

/* Fills `means`, which has room for all cases, with each file's mean. Missing values, and files
 * that have no other, are left out. Returns how many it filled. */
size_t contest_file_means(const contest *state, const double *by_case, double *means);

#endif
