/* Pieces of HTML. Whatever text they are given stays text. */
#ifndef TREELAB_HARNESS_REPORT_HTML_H
#define TREELAB_HARNESS_REPORT_HTML_H

#include "harness/results/table.h"

/* Up to the first heading. The page may run no script, and load nothing. */
tl_status html_start(pool *memory, tl_sink *page, const char *title, tl_error *error);

void html_text(tl_sink *page, const char *text);
/* `opening` is a tag's name with any attributes, such as "p class=\"note\"". Nothing for "". */
void html_element(tl_sink *page, const char *opening, const char *text);
/* The same, with what stands between backquotes as code. */
void html_prose(tl_sink *page, const char *opening, const char *text);
/* To a file beside the page. */
void html_link(tl_sink *page, const char *path, const char *text);
/* A long one is cut short, with a notice. */
void html_table(tl_sink *page, const table *sheet);
/* The same, where a row's first cell leads to its path in `links`, unless that is "" or absent. */
void html_linked_table(tl_sink *page, const table *sheet, const texts *links);

#endif
