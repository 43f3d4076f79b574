/* The judge's reading of --ignore-space and --ignore-case. It asks of each value what stands around
 * it, and knows only the letters that prose.c writes. */
/* NOLINTBEGIN(misc-no-recursion): the documents are shallow */
#include "tests/support/check.h"
#include "tests/support/judge.h"

#include <string.h>
#include <treelab/toolkit/array.h>

#define SPACE " \t\r\n"

static bool has_words(const judged *element)
{
    const judged *child = element->first;
    while (child && (child->kind != J_TEXT || !child->value[strspn(child->value, SPACE)])) {
        child = child->next;
    }
    return child;
}

static bool has_markup(const judged *element)
{
    const judged *child = element->first;
    while (child && (child->kind == J_TEXT || child->kind == J_ATTRIBUTE)) {
        child = child->next;
    }
    return child;
}

/* The nearest sibling before or after, or NULL. */
static const judged *neighbour(const judged *node, bool after, bool skips_text)
{
    const judged *found = NULL;
    for (const judged *at = after ? node->next : node->parent->first; at && at != node;
         at = at->next) {
        if (at->kind != J_ATTRIBUTE && !(skips_text && at->kind == J_TEXT) && !(after && found)) {
            found = at;
        }
    }
    return found;
}

static bool is_orderless(const judged *element, const judge_options *options)
{
    return options->any_order || element->unordered || element->paired;
}

/* Whether the end, or the start, of an element or text is the edge of a block. */
static bool is_edge(const judged *node, bool end, const judge_options *options)
{
    const judged *parent = node->parent;
    if (parent->kind == J_ROOT) {
        return true;
    }
    const bool orderless = is_orderless(parent, options) && has_markup(parent);
    if (node->kind == J_ELEMENT && !has_words(parent)) {
        return neighbour(node, end, true) || (orderless && neighbour(node, !end, true)) ||
               is_edge(parent, end, options);
    }
    const judged *beside = neighbour(node, end, false);
    if (orderless || !beside) {
        return !orderless && is_edge(parent, end, options);
    }
    return node->kind == J_ELEMENT && beside->kind == J_TEXT &&
           strchr(SPACE, beside->value[end ? 0 : strlen(beside->value) - 1]);
}

static char *collapsed(const judged *node, const judge_options *options)
{
    const bool between_blocks =
        !options->keep_space && !has_words(node->parent) && has_markup(node->parent);
    const bool bare = node->kind == J_COMMENT || between_blocks;
    char *text = calloc(strlen(node->value) + 1, 1);
    REQUIRE(text);
    size_t length = 0;
    for (const char *at = node->value; *at;) {
        const size_t run = strspn(at, SPACE);
        if (run == 0) {
            text[length++] = *at++;
            continue;
        }
        if (!(at == node->value && (bare || is_edge(node, false, options))) &&
            !(!at[run] && (bare || is_edge(node, true, options)))) {
            text[length++] = ' ';
        }
        at += run;
    }
    return text;
}

/* No folding here changes a text's length. */
static void fold(char *text)
{
    static const char *const foldings[][2] = {{"Ä", "ä"}, {"ß", "ss"}, {"Ο", "ο"}, {"Δ", "δ"},
                                              {"Ό", "ό"}, {"Σ", "σ"},  {"ς", "σ"}};
    for (; *text; text++) {
        *text = (char)(*text >= 'A' && *text <= 'Z' ? *text + ('a' - 'A') : *text);
        for (size_t at = 0; at < TL_COUNT_OF(foldings); at++) {
            if (strncmp(text, foldings[at][0], 2) == 0) {
                text[0] = foldings[at][1][0];
                text[1] = foldings[at][1][1];
            }
        }
    }
}

/* Children come first, as they go by the space in their parent's text. */
void judge_normalize(judged *root, const judge_options *options)
{
    for (judged *node = root->first; node; node = node->next) {
        judge_normalize(node, options);
    }
    for (judged *node = root->first; node; node = node->next) {
        if (options->ignore_space && !root->preserves &&
            (node->kind == J_TEXT || node->kind == J_COMMENT)) {
            char *value = collapsed(node, options);
            free(node->value);
            node->value = value;
        }
        if (options->ignore_case && node->kind != J_DOCTYPE) {
            fold(node->value);
        }
    }
}
/* NOLINTEND(misc-no-recursion) */
