/* Tables for a paper. They need the package booktabs, and use graphicx if it is loaded. */
#ifndef TREELAB_HARNESS_REPORT_LATEX_H
#define TREELAB_HARNESS_REPORT_LATEX_H

#include "harness/report/report.h"

/* latex_text.c */
/* Any bytes, as text that pdflatex sets in the OT1 and T1 encodings. */
void latex_text(tl_sink *out, const char *text);
/* The same, but backquotes mark code. */
void latex_prose(tl_sink *out, const char *text);
/* An estimate, in ems, of the first `length` bytes. */
double latex_width(const char *text, size_t length);

/* latex_table.c */
typedef struct latex_table {
    const table *sheet;
    const char *name; /* of its files, and in its label */
    const char *title;
    const char *caption; /* prose, after the title; may be "" */
    size_t keys;         /* the first columns, which name a row */
    bool prose;          /* backquotes mark code in its cells */
} latex_table;

/* One float, or several if it would not fit a page. */
void latex_write_table(tl_sink *out, const latex_table *shown);

/* latex_report.c */
/* Saves NAME.tex in the chapter's folder. */
tl_status latex_save_table(const chapter *part, latex_table shown, tl_error *error);
/* Saves claims.tex, with a table for each experiment that has claims, if any has. */
tl_status latex_save_claims(const report *whole, tl_error *error);

#endif
