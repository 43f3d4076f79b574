/* A report: the parts that compute its figures, tables and verdicts, and the page that shows them.
 */
#ifndef TREELAB_HARNESS_REPORT_REPORT_H
#define TREELAB_HARNESS_REPORT_REPORT_H

#include "harness/experiment/experiment.h"
#include "harness/formula/evaluate.h"
#include "harness/report/comparisons.h"
#include "harness/report/verdict.h"
#include "harness/results/results.h"

#define REPORT_FILE "report.html"
#define CLAIMS_FILE "claims.csv"

typedef struct curve {
    const char *title; /* in the key */
    size_t colour;     /* from 1 */
    size_t style;      /* from 1: its point shape, and in a PDF its dashes or bar pattern */
    size_t dash;       /* from 1: which of the figure's quantities it is */
    size_t layer;      /* how many later curves lie on top of it, which it must be wider than */
} curve;

/* A figure's numbers, ready to be drawn. */
typedef struct figure {
    const figure_spec *spec;
    table points; /* curve, x, y, low, high, runs, stopped, layer, series, label */
    TL_ARRAY(curve) curves;
    texts categories; /* where x is no number: the labels of x = 1, 2, ... */
    record ticks;     /* that the figure names: a position on x, and its label */
    table growth;
    texts notes;
} figure;

/* A figure or a table, computed. */
typedef struct display {
    const struct chapter *part;
    const display_item *about;
    const char *stem; /* of its files' names */
    figure drawing;   /* has no spec if this is a table */
    table sheet;
    size_t keys; /* how many of its columns name a row */
    bool has_data;
} display;

typedef TL_ARRAY(const display *) displays;

/* One experiment's folder. */
typedef struct chapter {
    const char *folder;
    const char *link; /* the folder, from the report's; "" if they are one */
    results stored;
    experiment design;
    dataset data;
    displays shown;
} chapter;

/* A claim with its verdict. The lists hold only what has data in this report. */
typedef struct judged_claim {
    const chapter *part;
    const claim_spec *spec;
    judgement result;
    const char *reason; /* why its rule fails, or was not measured; or "" */
    displays evidence;  /* for why it fails */
    displays figures;
} judged_claim;

typedef TL_ARRAY(judged_claim) judged_claims;

typedef struct report {
    pool *memory;
    const char *folder;
    bool pdf;
    bool latex;
    TL_ARRAY(chapter) chapters;
    judged_claims claims;
    texts colours; /* engines, by the number of their colour */
    bool flawed;   /* a figure could not be drawn, and that has been told */
} report;

figure figure_make(report *whole, const chapter *part, const figure_spec *spec);
/* Sets the layer of each curve and point. */
void figure_find_layers(figure *made);
/* Whether it needs more room than half a page. */
bool figure_is_wide(const figure *shown);
/* Whether it shows more than runs that were stopped. */
bool figure_has_values(const figure *shown);
/* Saves STEM.csv and STEM.gp in the chapter's folder, and has gnuplot draw STEM.svg there. */
tl_status figure_draw(const report *whole, const chapter *part, const figure *shown,
                      const char *stem, tl_error *error);

size_t count_status(const dataset *data, row_set set, const char *status);
/* How many of the runs were not ok, as a sentence; "" if none. */
const char *failures_note(pool *memory, const dataset *data, row_set set);

/* No rows if there is nothing to show. */
table table_make(pool *memory, const dataset *data, const table_spec *spec);

/* Heads a column that gives the places for the column before it. */
#define RANK_PREFIX "Rank: "

/* The engines of one kind of input, on the pairs that they all solved. */
typedef struct ranking {
    contest entered;
    table standings;      /* geometric means, with the ranks that the comparisons allow */
    table totals;         /* with their places, which no test backs */
    size_t bounded_cases; /* common ones on which `optimal` gave a lower bound */
    size_t proved_cases;  /* of those */
    head_to_heads compared[CRITERION_COUNT];
} ranking;

typedef TL_ARRAY(ranking) rankings;

rankings rankings_make(pool *memory, const dataset *data);

/* Gives a design that has no figures the default ones; and the tables, if it shows nothing else. */
tl_status chapter_add_defaults(pool *memory, chapter *part, tl_error *error);
/* Computes a chapter's figures and tables. */
displays displays_make(report *whole, const chapter *part);
/* Adds those of that name that have data: a figure and a table may share one. */
void displays_find(const report *whole, const chapter *from, const reference *named,
                   displays *found);

bool displays_have(const displays *list, const display *item);

/* Needs every chapter's displays. */
judged_claims claims_judge(const report *whole);
/* The rows of claims.csv. */
table claims_table(pool *memory, const judged_claims *claims);
/* How many have each verdict, as a sentence. */
const char *claims_summary(pool *memory, const judged_claims *claims);
/* The values of its sweep that have this outcome. */
texts claim_values(pool *memory, const judged_claim *claim, verdict outcome);

/* Writes report.html, and the files of its figures and tables. */
tl_status page_save(report *whole, tl_error *error);

#endif
