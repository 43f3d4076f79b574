/* Each node has a seed of its own, from which it is written the same way into both documents. Where
 * a change is allowed, `noise` sometimes overrules it. */
/* NOLINTBEGIN(misc-no-recursion): three levels */
#include "tests/support/prose.h"

#include <string.h>
#include <treelab/toolkit/array.h>

typedef struct author {
    gsl_rng *noise;
    unsigned changes;
    const char *prefix; /* of urn:n */
    tl_sink *sink;
} author;

static unsigned draw(uint64_t *seed, size_t below)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)((*seed >> 33U) % below);
}

#define PICK(seed, choices) (choices)[draw(seed, TL_COUNT_OF(choices))]

static bool strays(const author *state, enum prose_change change, unsigned one_in)
{
    return state->changes & change && gsl_rng_uniform_int(state->noise, one_in) == 0;
}

/* A seed for one part: the node's own, or a fresh one where it is edited. */
static uint64_t branch(const author *state, uint64_t *seed, unsigned one_in)
{
    const uint64_t own = draw(seed, UINT32_MAX);
    return strays(state, PROSE_EDITS, one_in) ? gsl_rng_get(state->noise) : own;
}

static void write_number(const author *state, uint64_t seed)
{
    const long jitter =
        state->changes & PROSE_NUMBERS ? (long)gsl_rng_uniform_int(state->noise, 3) : 0;
    tl_sink_printf(state->sink, "20.%02ld", draw(&seed, 8) + jitter);
}

static void write_any_space(const author *state)
{
    static const char *const runs[] = {" ", "  ", "\t", "\n", "\n    "};
    tl_sink_puts(state->sink, runs[gsl_rng_uniform_int(state->noise, TL_COUNT_OF(runs))]);
}

/* In `text`, a bar parts the usual spelling from that in another case. */
static void write_text(const author *state, const char *text)
{
    const char *bar = strchr(text, '|');
    for (text = bar && strays(state, PROSE_CASE, 2) ? bar + 1 : text; *text && *text != '|';
         text++) {
        if ((*text == ' ' || *text == '\n') && strays(state, PROSE_SPACE, 2)) {
            write_any_space(state);
        } else {
            tl_sink_putc(state->sink, *text);
        }
    }
}

/* Where the other document may have none. */
static void write_edge(const author *state, uint64_t *seed)
{
    if ((draw(seed, 6) == 0) != strays(state, PROSE_SPACE, 6)) {
        write_text(state, " ");
    }
}

static void write_overlooked(const author *state, uint64_t *seed, const char *indent)
{
    static const char *const comments[] = {"<!--c-->", "<!-- d -->|<!--D-->"};
    static const char *const notes[] = {"<note/>", "<note t='1'>n</note>"};
    uint64_t own = draw(seed, UINT32_MAX);
    uint64_t fresh = gsl_rng_get(state->noise);
    uint64_t *chosen = strays(state, PROSE_COMMENTS, 3) ? &fresh : &own;
    const char *lead = draw(&own, 3) ? indent : *indent ? " " : "";
    if (draw(chosen, 5) == 0) {
        tl_sink_puts(state->sink, lead);
        write_text(state, PICK(chosen, comments));
    }
    own = draw(seed, UINT32_MAX);
    chosen = strays(state, PROSE_NOTES, 3) ? &fresh : &own;
    if (draw(chosen, 7) == 0) {
        tl_sink_printf(state->sink, "%s%s", indent, PICK(chosen, notes));
    }
}

static void write_attributes(const author *state, uint64_t *seed)
{
    uint64_t own = branch(state, seed, 12);
    if (draw(&own, 2) == 0) {
        tl_sink_printf(state->sink, " id=\"%u\"", draw(&own, 3));
    }
    if (draw(&own, 4) == 0) {
        tl_sink_printf(state->sink, " %s:k='%s:v'", state->prefix, state->prefix);
    }
    if (draw(&own, 4) == 0) {
        tl_sink_puts(state->sink, " n='");
        write_number(state, own);
        tl_sink_putc(state->sink, '\'');
    }
    if (draw(&own, 12) == 0) {
        tl_sink_puts(state->sink, " xml:space='preserve'");
    }
    if ((draw(&own, 4) == 0) != strays(state, PROSE_NOTES, 4)) {
        const char *value = strays(state, PROSE_CASE, 2) ? "X" : "x";
        tl_sink_printf(state->sink, " t='%s'", strays(state, PROSE_NOTES, 2) ? "" : value);
    }
}

static void write_element(const author *state, uint64_t seed, unsigned depth);

static void write_child(const author *state, uint64_t seed, const char *indent, unsigned depth)
{
    static const char *const texts[] = {"Sow |sOW ",
                                        "early",
                                        " and reap",
                                        " ",
                                        "\n",
                                        "&#13;&#10;",
                                        "<![CDATA[<x>]]>|<![CDATA[<X>]]>",
                                        "ä &amp; b. |Ä &amp; B. ",
                                        "<?pi go?>",
                                        "Maß|MASS",
                                        "οδός |ΟΔΌΣ "};
    if (depth < 3 && (*indent || draw(&seed, 3) == 0)) {
        tl_sink_puts(state->sink, indent);
        write_element(state, seed, depth + 1);
    } else if (!*indent) {
        write_text(state, PICK(&seed, texts));
    }
}

static void write_content(const author *state, uint64_t seed, bool is_list, unsigned depth)
{
    const char *indent = is_list || draw(&seed, 2) ? "\n  " : "";
    uint64_t children[5];
    size_t count = draw(&seed, 4) + (depth == 0);
    for (size_t at = 0; at < TL_COUNT_OF(children); at++) {
        children[at] = branch(state, &seed, 10);
    }
    count = strays(state, PROSE_EDITS, 6) ? gsl_rng_uniform_int(state->noise, 6) : count;
    if (count > 1 &&
        ((is_list && strays(state, PROSE_ORDER, 1)) || strays(state, PROSE_EDITS, 8))) {
        const uint64_t first = children[0];
        children[0] = children[count - 1];
        children[count - 1] = first;
    }
    write_edge(state, &seed);
    for (size_t at = 0; at < count; at++) {
        write_overlooked(state, &seed, indent);
        write_child(state, children[at], indent, depth);
    }
    write_overlooked(state, &seed, indent);
    tl_sink_puts(state->sink, *indent ? "\n" : "");
    write_edge(state, &seed);
}

static void write_pair(const author *state, uint64_t seed, unsigned depth)
{
    static const char *const names[] = {"Sow|SOW", "early", "and reap", "20.01", "20.02", ""};
    static const char *const gaps[] = {"", "", "\n  ", "\n  ", " ", "<!--c-->"};
    uint64_t name = branch(state, &seed, 12);
    tl_sink_puts(state->sink, "\n  <key>");
    write_text(state, PICK(&name, names));
    tl_sink_printf(state->sink, "</key>%s", PICK(&seed, gaps));
    write_element(state, branch(state, &seed, 8), depth + 1);
}

static void write_pairs(const author *state, uint64_t seed, unsigned depth)
{
    uint64_t pairs[4];
    size_t count = draw(&seed, 4);
    for (size_t at = 0; at < TL_COUNT_OF(pairs); at++) {
        pairs[at] = branch(state, &seed, 8);
    }
    count = strays(state, PROSE_EDITS, 4) ? gsl_rng_uniform_int(state->noise, 5) : count;
    const size_t turn = strays(state, PROSE_PAIRS, 1) ? gsl_rng_uniform_int(state->noise, 4) : 0;
    for (size_t at = 0; at < count && depth < 3; at++) {
        write_pair(state, pairs[(at + turn) % count], depth);
    }
    tl_sink_putc(state->sink, '\n');
}

static void write_element(const author *state, uint64_t seed, unsigned depth)
{
    static const char *const names[] = {"a", "a", "b", "list", "v", "v", "dict"};
    uint64_t own = branch(state, &seed, 15);
    const char *name = PICK(&own, names);
    const bool spaced = draw(&own, 4) == 0 && *name != 'a' && *name != 'd';
    const bool by_default = spaced && *name == 'v' && strays(state, PROSE_PREFIXES, 2);
    char tag[16];
    snprintf(tag, sizeof tag, "%s%s%s", spaced && !by_default ? state->prefix : "",
             spaced && !by_default ? ":" : "", name);
    tl_sink_printf(state->sink, "<%s%s", tag, by_default ? " xmlns='urn:n'" : "");
    if (*name == 'v') {
        tl_sink_putc(state->sink, '>');
        write_number(state, branch(state, &seed, 8));
    } else if (*name == 'd') {
        write_attributes(state, &seed);
        tl_sink_putc(state->sink, '>');
        write_pairs(state, seed, depth);
    } else {
        write_attributes(state, &seed);
        tl_sink_putc(state->sink, '>');
        write_content(state, seed, *name == 'l', depth);
    }
    tl_sink_printf(state->sink, "</%s>", tag);
}

void prose_pair(gsl_rng *rng, unsigned changes, tl_sink documents[2])
{
    const uint64_t seed = gsl_rng_get(rng);
    for (int side = 0; side < 2; side++) {
        author state = {rng, side ? changes : 0, "p", &documents[side]};
        state.prefix = strays(&state, PROSE_PREFIXES, 1) ? "q" : "p";
        static const char *const doctypes[] = {"", "", "<!DOCTYPE r>\n",
                                               "<?xml-model href='m'?>\n<!DOCTYPE r SYSTEM 'r'>\n"};
        uint64_t own = strays(&state, PROSE_DOCTYPE, 1) ? gsl_rng_get(rng) : seed + 1;
        tl_sink_puts(state.sink, PICK(&own, doctypes));
        tl_sink_printf(state.sink, "%s<r xmlns:%s='urn:n'>",
                       strays(&state, PROSE_COMMENTS, 4) ? "<!--top-->\n" : "", state.prefix);
        write_content(&state, seed, false, 0);
        tl_sink_puts(state.sink, "</r>\n");
        tl_sink_text(state.sink);
    }
}
/* NOLINTEND(misc-no-recursion) */
