/* NOLINTBEGIN(misc-no-recursion): the documents are shallow */
#include "tests/support/judge.h"

#include "tests/support/check.h"

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static judged *make(judged *parent, judged_kind kind, const char *name, const char *value)
{
    judged *node = calloc(1, sizeof *node);
    REQUIRE(node);
    *node = (judged){
        .kind = kind, .name = strdup(name), .value = strdup(value), .uri = "", .parent = parent};
    return node;
}

static judged *add(judged *parent, judged_kind kind, const char *name, const char *value)
{
    judged **end = &parent->first;
    while (*end) {
        end = &(*end)->next;
    }
    return *end = make(parent, kind, name, value);
}

static void release(judged *node)
{
    for (judged *next = NULL; node; node = next) {
        next = node->next;
        release(node->first);
        free(node->name);
        free(node->value);
        free(node);
    }
}

static void drop(judged **link)
{
    judged *node = *link;
    *link = node->next;
    node->next = NULL;
    release(node);
}

const char *judged_local_name(const judged *node)
{
    return strchr(node->name, ':') ? strchr(node->name, ':') + 1 : node->name;
}

const judged *judged_attribute(const judged *element, const char *name)
{
    const judged *child = element->first;
    while (child && (child->kind != J_ATTRIBUTE || strcmp(child->name, name) != 0)) {
        child = child->next;
    }
    return child;
}

/* The namespace of a name at an element, or NULL if its prefix is not declared. */
static const char *resolve(const judged *element, const char *name)
{
    const char *colon = strchr(name, ':');
    char declaration[64];
    snprintf(declaration, sizeof declaration, "xmlns%s%.*s", colon ? ":" : "",
             colon ? (int)(colon - name) : 0, name);
    for (; element; element = element->parent) {
        if (judged_attribute(element, declaration)) {
            return judged_attribute(element, declaration)->value;
        }
    }
    return colon ? NULL : "";
}

static void on_start(void *data, const char *name, const char **attributes)
{
    judged **open = data;
    *open = add(*open, J_ELEMENT, name, "");
    for (; *attributes; attributes += 2) {
        add(*open, J_ATTRIBUTE, attributes[0], attributes[1]);
    }
    (*open)->uri = resolve(*open, name);
    REQUIRE((*open)->uri);
    for (judged *child = (*open)->first; child; child = child->next) {
        if (strchr(child->name, ':') && strncmp(child->name, "xml", 3) != 0) {
            child->uri = resolve(*open, child->name);
            REQUIRE(child->uri);
        }
    }
}

static void on_end(void *data, const char *name)
{
    (void)name;
    *(judged **)data = (*(judged **)data)->parent;
}

static void on_text(void *data, const char *text, int length)
{
    char *piece = strndup(text, (size_t)length);
    add(*(judged **)data, J_TEXT, "", piece);
    free(piece);
}

static void on_comment(void *data, const char *text)
{
    add(*(judged **)data, J_COMMENT, "", text);
}

static void on_instruction(void *data, const char *target, const char *text)
{
    add(*(judged **)data, J_PI, target, text);
}

static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)public;
    (void)has_subset;
    add(*(judged **)data, J_DOCTYPE, name, system ? system : "");
}

static bool any_selects(judge_selector *const *list, const judged *node,
                        const judge_options *options)
{
    while (*list && !(*list)(node, options)) {
        list++;
    }
    return *list;
}

static size_t mark(judged *parent, const judge_options *options)
{
    judged *name = NULL;
    for (judged *node = parent->first; node; node = node->next) {
        node->hidden = (options->ignore_comments && node->kind == J_COMMENT) ||
                       (options->ignore_doctype &&
                        (node->kind == J_DOCTYPE || strcmp(node->name, "xml-model") == 0)) ||
                       any_selects(options->ignore, node, options);
        node->unordered = any_selects(options->unordered, node, options);
        node->paired = any_selects(options->pairs, node, options);
        if (parent->paired && node->kind == J_ELEMENT && name) {
            node->hidden = name->hidden = node->hidden || name->hidden;
            name = NULL;
        } else if (node->kind == J_ELEMENT) {
            name = node;
        }
    }
    size_t count = 0;
    for (judged *node = parent->first; node; node = node->next) {
        count += node->hidden ? node->kind != J_TEXT : mark(node, options);
    }
    return count;
}

static bool is_blank(const judged *node)
{
    return node->kind == J_TEXT && node->value[strspn(node->value, " \t\r\n")] == '\0';
}

static void remove_hidden(judged *parent)
{
    for (judged **link = &parent->first; *link;) {
        if ((*link)->hidden) {
            parent->hollow =
                parent->hollow || ((*link)->kind != J_TEXT && (*link)->kind != J_ATTRIBUTE);
            drop(link);
        } else {
            link = &(*link)->next;
        }
    }
    for (judged *node = parent->first; node; node = node->next) {
        while (node->kind == J_TEXT && node->next && node->next->kind == J_TEXT) {
            char *joined = NULL;
            REQUIRE(asprintf(&joined, "%s%s", node->value, node->next->value) >= 0);
            free(node->value);
            node->value = joined;
            drop(&node->next);
        }
    }
}

static void filter(judged *parent, bool preserve, const judge_options *options)
{
    remove_hidden(parent);
    const judged *space = judged_attribute(parent, "xml:space");
    preserve = space ? strcmp(space->value, "preserve") == 0 : preserve;
    parent->preserves = preserve;
    bool has_markup = parent->hollow;
    parent->indentable = !preserve && !options->keep_space;
    for (judged *node = parent->first; node; node = node->next) {
        has_markup = has_markup || (node->kind != J_TEXT && node->kind != J_ATTRIBUTE);
        parent->indentable = parent->indentable && (node->kind != J_TEXT || is_blank(node));
        filter(node, preserve, options);
    }
    for (judged **link = &parent->first; *link;) {
        if (parent->indentable && has_markup && is_blank(*link) && strchr((*link)->value, '\n')) {
            drop(link);
        } else {
            link = &(*link)->next;
        }
    }
}

static judged *read_document(const char *text)
{
    judged *root = make(NULL, J_ROOT, "", "");
    judged *open = root;
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetUserData(parser, &open);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetCommentHandler(parser, on_comment);
    XML_SetProcessingInstructionHandler(parser, on_instruction);
    REQUIRE(XML_Parse(parser, text, (int)strlen(text), 1) == XML_STATUS_OK);
    XML_ParserFree(parser);
    return root;
}

bool judge_near(const char *first, const char *second, const judge_options *options)
{
    const char *texts[] = {first, second};
    double numbers[2];
    for (int at = 0; at < 2; at++) {
        char *end = NULL;
        numbers[at] = strtod(texts[at], &end);
        if (end == texts[at] || end[strspn(end, " \t\r\n")]) {
            return false;
        }
    }
    return options->tolerance >= 0 && fabs(numbers[0] - numbers[1]) <= options->tolerance + 1e-9;
}

static bool is_named(const judged *node, const char *name, const judge_options *options)
{
    return node->kind == J_ELEMENT &&
           strcmp(options->ignore_prefixes ? judged_local_name(node) : node->name, name) == 0;
}

/* Of a text or an attribute. */
static bool is_key(const judged *node, const judge_options *options)
{
    const judged *element = node->parent;
    if (node->kind == J_ATTRIBUTE) {
        return strcmp(node->name, "id") == 0 &&
               options->keys >= (is_named(element, "a", options) ? J_ID_OF_A : J_ID_OF_ANY);
    }
    size_t count = 0;
    for (const judged *child = element->parent->first; child; child = child->next) {
        count += is_named(child, "v", options);
    }
    return (element->parent->paired && is_named(element, "key", options)) ||
           (options->keys >= J_V_OF_A && count == 1 && is_named(element, "v", options) &&
            is_named(element->parent, "a", options));
}

static bool same_value(const judged *a, const judged *b, const judge_options *options)
{
    if (a->kind == J_ATTRIBUTE && options->ignore_prefixes && strchr(a->value, ':') &&
        strchr(b->value, ':')) {
        const char *uris[] = {resolve(a->parent, a->value), resolve(b->parent, b->value)};
        return uris[0] && uris[1] && strcmp(uris[0], uris[1]) == 0 &&
               strcmp(strchr(a->value, ':'), strchr(b->value, ':')) == 0;
    }
    return strcmp(a->value, b->value) == 0 ||
           ((a->kind == J_TEXT || a->kind == J_ATTRIBUTE) && !is_key(a, options) &&
            judge_near(a->value, b->value, options));
}

typedef struct list {
    const judged *items[256];
    size_t count;
} list;

static const judged *next_element(const judged *node)
{
    do {
        node = node->next;
    } while (node && node->kind != J_ELEMENT);
    return node;
}

/* A name stands for its pair. */
static list children_of(const judged *parent, bool attributes, const judge_options *options)
{
    list found = {0};
    const judged *value = NULL;
    for (const judged *node = parent->first; node; node = node->next) {
        if ((node->kind == J_ATTRIBUTE) == attributes && node != value &&
            (node->kind != J_TEXT || *node->value) &&
            !(options->ignore_prefixes && strncmp(node->name, "xmlns", 5) == 0)) {
            REQUIRE(found.count < 256);
            found.items[found.count++] = node;
            value = parent->paired && node->kind == J_ELEMENT ? next_element(node) : value;
        }
    }
    return found;
}

static bool equal(const judged *a, const judged *b, const judge_options *options);

/* Tries every way of pairing the items from `from` on. */
static bool lists_equal(const list *a, list *b, size_t from, bool any_order,
                        const judge_options *options)
{
    if (a->count != b->count || from == a->count) {
        return a->count == b->count;
    }
    bool found = false;
    for (size_t at = from; !found && at < (any_order ? b->count : from + 1); at++) {
        const judged *chosen = b->items[at];
        b->items[at] = b->items[from];
        found = equal(a->items[from], chosen, options) &&
                (!chosen->parent->paired || chosen->kind != J_ELEMENT ||
                 equal(next_element(a->items[from]), next_element(chosen), options)) &&
                lists_equal(a, b, from + 1, any_order, options);
        b->items[at] = chosen;
    }
    return found;
}

static bool line_for_nothing(const judged *emptied, const list *nothing, const judged *other,
                             const list *line)
{
    return emptied->hollow && emptied->indentable && nothing->count == 0 && other->indentable &&
           line->count == 1 && is_blank(line->items[0]) && strchr(line->items[0]->value, '\n');
}

static bool equal(const judged *a, const judged *b, const judge_options *options)
{
    const bool same_name =
        options->ignore_prefixes
            ? strcmp(a->uri, b->uri) == 0 && strcmp(judged_local_name(a), judged_local_name(b)) == 0
            : strcmp(a->name, b->name) == 0;
    if (a->kind != b->kind || !same_name || !same_value(a, b, options)) {
        return false;
    }
    list attributes[] = {children_of(a, true, options), children_of(b, true, options)};
    list content[] = {children_of(a, false, options), children_of(b, false, options)};
    return lists_equal(&attributes[0], &attributes[1], 0, true, options) &&
           (line_for_nothing(a, &content[0], b, &content[1]) ||
            line_for_nothing(b, &content[1], a, &content[0]) ||
            lists_equal(&content[0], &content[1], 0,
                        options->any_order || a->paired || (a->unordered && b->unordered),
                        options));
}

bool judge_equal(const char *first, const char *second, const judge_options *options)
{
    judged *roots[] = {read_document(first), read_document(second)};
    for (int at = 0; at < 2; at++) {
        mark(roots[at], options);
        filter(roots[at], false, options);
        judge_normalize(roots[at], options);
    }
    const bool same = equal(roots[0], roots[1], options);
    release(roots[0]);
    release(roots[1]);
    return same;
}

size_t judge_count_hidden(const char *document, const judge_options *options)
{
    judged *root = read_document(document);
    const size_t count = mark(root, options);
    release(root);
    return count;
}
/* NOLINTEND(misc-no-recursion) */
