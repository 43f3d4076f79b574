/* An experiment's figures and tables as one list, in which claims find theirs by name. */
#include "harness/report/report.h"

static display *add_display(pool *memory, const chapter *part, const display_item *about,
                            const char *kind, displays *all)
{
    display *item = pool_zero(memory, 1, sizeof *item);
    item->part = part;
    item->about = about;
    item->stem = pool_printf(memory, "%s-%s", kind, about->name);
    POOL_PUSH(memory, *all, item);
    return item;
}

displays displays_make(report *whole, const chapter *part)
{
    const report_spec *specs = &part->design.report;
    displays all = {0};
    for (size_t at = 0; at < specs->figures.count; at++) {
        const figure_spec *spec = &specs->figures.items[at];
        display *item = add_display(whole->memory, part, &spec->about, "figure", &all);
        item->drawing = figure_make(whole, part, spec);
        item->has_data = item->drawing.curves.count > 0 &&
                         (!spec->about.optional || figure_has_values(&item->drawing));
    }
    for (size_t at = 0; at < specs->tables.count; at++) {
        const table_spec *spec = &specs->tables.items[at];
        display *item = add_display(whole->memory, part, &spec->about, "table", &all);
        item->sheet = table_make(whole->memory, &part->data, spec);
        item->keys = spec->keys.count;
        item->has_data = item->sheet.rows.count > 0;
    }
    return all;
}

/* NULL if the report lacks it. */
static const chapter *find_sibling(const report *whole, const chapter *from, const char *name)
{
    const char *slash = strrchr(from->link, '/');
    const int parent = slash ? (int)(slash - from->link) + 1 : 0;
    const char *link = pool_printf(whole->memory, "%.*s%s", parent, from->link, name);
    for (size_t at = 0; at < whole->chapters.count; at++) {
        const chapter *other = &whole->chapters.items[at];
        if (text_is(other->link, link) && text_is(other->design.paper, from->design.paper)) {
            return other;
        }
    }
    return NULL;
}

void displays_find(const report *whole, const chapter *from, const reference *named,
                   displays *found)
{
    const chapter *part = *named->experiment ? find_sibling(whole, from, named->experiment) : from;
    for (size_t at = 0; part && at < part->shown.count; at++) {
        const display *item = part->shown.items[at];
        if (item->has_data && !item->about->by_default && text_is(item->about->name, named->name)) {
            POOL_PUSH(whole->memory, *found, item);
        }
    }
}

bool displays_have(const displays *list, const display *item)
{
    for (size_t at = 0; at < list->count; at++) {
        if (list->items[at] == item) {
            return true;
        }
    }
    return false;
}
