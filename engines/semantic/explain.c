#include "engines/semantic/explain.h"

#include "core/words/words.h"
#include "engines/semantic/identifiers.h"
#include "engines/semantic/xpath.h"

#include <treelab/toolkit/caption.h>

enum board { IDENTIFIER, TERRITORY, EVALUATED };
enum { MOST_ELEMENTS = 24, MOST_ROWS = 6, MOST_VALUES = 12, VALUE_BYTES = 32, LIST_BYTES = 120 };

void sem_introduce(tl_job *job)
{
    TL_IDEA(job, "When a document is regrouped, hardly a subtree survives, but the values that "
                 "tell its elements apart do. So each version first finds an identifier for each "
                 "type of element. An element's territory is all the text near it that belongs to "
                 "no other element of its name. An old and a new element match if each one's "
                 "identifying values lie in the other's territory, so one may match several.");
    TL_OUTLINE(job, "local", "Going up, identify each type by its values;");
    TL_OUTLINE(job, "context", "  if they repeat, add the parent's identifier.");
    TL_OUTLINE(job, "shortcut", "If an identifier is kept, compare its values.");
    TL_OUTLINE(job, "territory", "For each other name, find the territories.");
    TL_OUTLINE(job, "admit", "  q admits p if p's territory holds q's identifier.");
    TL_OUTLINE(job, "match", "  Two that admit each other match.");
    TL_OUTLINE(job, "pick", "For the script, pick one partner each.");
}

static void write_value(const tl_tree *tree, tl_index leaf, tl_sink *sink)
{
    size_t length = 0;
    const char *text = sem_value_text(tree, leaf, &length);
    const size_t shown = length > VALUE_BYTES ? tl_character_start(text, VALUE_BYTES) : length;
    tl_sink_quoted(sink, text, shown);
    tl_sink_puts(sink, shown < length ? "..." : "");
}

/* Eval(element, ID(element)), or its start. Free the result. */
static tl_indices identifying_leaves(const sem_version *version, tl_index element)
{
    tl_indices leaves = {0};
    for (bool more = true; more; element = version->tree->nodes[element].parent) {
        tl_index leaf = sem_next_identifying_leaf(version, element, element);
        while (leaf != TL_NONE && leaves.count < SEM_MOST_SHOWN / MOST_ELEMENTS &&
               TL_PUSH(leaves, leaf)) {
            leaf = sem_next_identifying_leaf(version, element, leaf + 1);
        }
        more = sem_type_of(version, element)->with_parent;
    }
    return leaves;
}

static void shade(tl_job *job, enum sem_side side, sem_list nodes, const char *name)
{
    for (uint32_t at = 0; TL_SHOWING(job) && at < nodes.count && at < SEM_MOST_SHOWN; at++) {
        TL_SHADE(job, TL_FOR_STEP, TL_ON_SIDE(side, nodes.items[at]), "%s", name);
    }
}

/* Whether no earlier leaf of the list has this one's value. */
static bool is_first_of_value(const sem_version *version, sem_list leaves, uint32_t at)
{
    uint32_t earlier = 0;
    while (version->value_of[leaves.items[earlier]] != version->value_of[leaves.items[at]]) {
        earlier++;
    }
    return earlier == at;
}

static const char *list_values(const sem_version *version, sem_list leaves, tl_sink *text)
{
    text->length = 0;
    for (uint32_t at = 0; at < leaves.count; at++) {
        if (text->length > LIST_BYTES) {
            tl_sink_puts(text, ", ...");
            break;
        }
        if (is_first_of_value(version, leaves, at)) {
            tl_sink_puts(text, at ? ", " : "");
            write_value(version->tree, leaves.items[at], text);
        }
    }
    return leaves.count ? tl_sink_text(text) : "nothing";
}

/* A column of the table EVALUATED. The elements are numbered, there and in their tree. */
static void show_evaluated(tl_job *job, const sem_version *version, enum sem_side side,
                           sem_list elements)
{
    tl_sink text = {0};
    TL_CELL(job, tl_cell_at(EVALUATED, 0, 1 + side), TL_NONE, TL_NONE, "%s <%s>",
            sem_side_name(side), tl_tree_name(version->tree, elements.items[0]));
    for (uint32_t at = 0; TL_SHOWING(job) && at < elements.count && at < MOST_ELEMENTS; at++) {
        const tl_index element = elements.items[at];
        const tl_indices leaves = identifying_leaves(version, element);
        shade(job, side, sem_list_of(&leaves), "identifier");
        TL_BADGE(job, TL_FOR_STEP, TL_ON_SIDE(side, element), "%u", at + 1);
        if (at < MOST_ROWS) {
            TL_CELL(job, tl_cell_at(EVALUATED, at + 1, 0), TL_NONE, TL_NONE, "%u", at + 1);
            TL_CELL(job, tl_cell_at(EVALUATED, at + 1, 1 + side), TL_ON_SIDE(side, element), "%s",
                    list_values(version, sem_list_of(&leaves), &text));
        }
        free(leaves.items);
    }
    if (elements.count > MOST_ROWS) {
        TL_CELL(job, tl_cell_at(EVALUATED, MOST_ROWS + 1, 1 + side), TL_NONE, TL_NONE, "(%u more)",
                elements.count - MOST_ROWS);
    }
    tl_sink_free(&text);
}

static const char *origin_of(const sem_version *version, uint32_t at)
{
    const sem_type *type = &version->types.items[at];
    if (type->with_parent) {
        return "Its own values repeat, so its parent's identifier is added";
    }
    if (!type->unique) {
        return "Its values repeat in one context, so some are redundant copies";
    }
    const bool from_below = type->source != at && version->types.items[type->source].parent != at;
    return from_below ? "A type below it hands its identifier up" : "Its own values tell it apart";
}

static const char *list_expressions(const sem_version *version, uint32_t type, tl_sink *text)
{
    tl_sink lines = {0};
    const bool whole = sem_xpath_of_identifier(version, type, LIST_BYTES, &lines);
    for (size_t at = 0; at + 1 < lines.length; at++) {
        if (lines.data[at] == '\n') {
            tl_sink_puts(text, ", ");
        } else {
            tl_sink_putc(text, lines.data[at]);
        }
    }
    tl_sink_puts(text, whole ? "" : ", ...");
    tl_sink_free(&lines);
    return text->length ? tl_sink_text(text) : "nothing";
}

static void show_identifier(tl_job *job, const sem_version *version, enum sem_side side,
                            uint32_t type)
{
    tl_sink path = {0};
    tl_sink expressions = {0};
    sem_xpath_of_type(version, type, &path);
    TL_STEP_AT(job, version->types.items[type].unique ? "local" : "context", TL_NONE, TL_NONE,
               "The %s %s is identified by %s. %s.", sem_side_name(side), tl_sink_text(&path),
               list_expressions(version, type, &expressions), origin_of(version, type));
    TL_TABLE(job, TL_FOR_STEP, EVALUATED, "The identifier's values");
    show_evaluated(job, version, side, sem_bucket(&version->by_type, type));
    tl_sink_free(&path);
    tl_sink_free(&expressions);
}

/* In the order of the two phases. */
void sem_show_identifiers(tl_job *job, const sem_version *version, enum sem_side side)
{
    const sem_type *types = version->types.items;
    TL_STAGE(job, "The identifiers of the %s version", sem_side_name(side));
    for (uint32_t type = (uint32_t)version->types.count; job->tracing && type-- > 1;) {
        if (types[type].unique && sem_is_element(version->tree, types[type].example)) {
            show_identifier(job, version, side, type);
        }
    }
    for (uint32_t type = 1; job->tracing && type < version->types.count; type++) {
        if (!types[type].unique && sem_is_element(version->tree, types[type].example)) {
            show_identifier(job, version, side, type);
        }
    }
}

/* Unlike sem_relation_holds, this reads a relation that is not finished. */
static void connect(tl_job *job, const sem_relation *relation, const sem_list elements[2])
{
    const sem_list ps = elements[SEM_OLD];
    const sem_list qs = elements[SEM_NEW];
    for (uint32_t j = 0; TL_SHOWING(job) && j < qs.count && j < MOST_ELEMENTS; j++) {
        const sem_list groups =
            sem_relation_partners(relation, relation->group_of[SEM_NEW][qs.items[j]]);
        uint32_t lines = 0;
        for (uint32_t at = 0; at < groups.count && at < MOST_ELEMENTS; at++) {
            for (uint32_t i = 0; i < ps.count && i < SEM_MOST_SHOWN && lines < MOST_ELEMENTS; i++) {
                if (relation->group_of[SEM_OLD][ps.items[i]] == groups.items[at]) {
                    TL_CONNECT(job, TL_FOR_STEP, ps.items[i], qs.items[j], "match");
                    lines++;
                }
            }
        }
    }
}

void sem_show_shortcut(tl_job *job, const sem_result *result, uint32_t old_type)
{
    const sem_version *versions = result->versions;
    const sem_list elements[] = {
        sem_bucket(&versions[SEM_OLD].by_type, old_type),
        sem_bucket(&versions[SEM_NEW].by_type, versions[SEM_OLD].types.items[old_type].unchanged)};
    tl_sink path = {0};
    sem_xpath_of_type(&versions[SEM_OLD], old_type, &path);
    TL_STEP_AT(job, "shortcut", TL_NONE, TL_NONE,
               "%s keeps its identifier, so two elements match just when its values agree.",
               tl_sink_text(&path));
    tl_sink_free(&path);
    TL_TABLE(job, TL_FOR_STEP, EVALUATED, "The identifier's values");
    for (enum sem_side side = SEM_OLD; side <= SEM_NEW; side++) {
        show_evaluated(job, &versions[side], side, elements[side]);
    }
    connect(job, &result->relations[SEM_BY_SHORTCUT], elements);
}

void sem_show_type_territory(tl_job *job, const sem_result *result, const sem_list elements[2],
                             const tl_index ancestors[2], const char *remark)
{
    const char *name = tl_tree_name(result->versions[SEM_OLD].tree, elements[SEM_OLD].items[0]);
    TL_STEP_AT(
        job, "territory", ancestors[SEM_OLD], ancestors[SEM_NEW],
        "The territory of each <%s> is the text under the least common ancestor of them all, "
        "less what any other <%s> holds. %s",
        name, name, remark);
    TL_SHADE_SUBTREES(job, TL_FOR_STEP, ancestors[SEM_OLD], ancestors[SEM_NEW], "outside them all");
    for (enum sem_side side = SEM_OLD; side <= SEM_NEW; side++) {
        for (uint32_t at = 0; TL_SHOWING(job) && at < elements[side].count && at < SEM_MOST_SHOWN;
             at++) {
            TL_SHADE_SUBTREES(job, TL_FOR_STEP, TL_ON_SIDE(side, elements[side].items[at]),
                              "inside one of them");
        }
    }
}

static bool has_value(const sem_version *version, sem_list leaves, uint32_t value)
{
    uint32_t at = 0;
    while (at < leaves.count && version->value_of[leaves.items[at]] != value) {
        at++;
    }
    return at < leaves.count;
}

/* Fills a strip with the distinct values of `leaves`, and marks those that `others` have too. */
static void show_values(tl_job *job, const sem_result *result, enum board strip, enum sem_side side,
                        sem_list leaves, sem_list others)
{
    const sem_version *version = &result->versions[side];
    tl_sink text = {0};
    uint32_t shown = 0;
    bool cut = false;
    for (uint32_t at = 0; TL_SHOWING(job) && at < leaves.count; at++) {
        const tl_index leaf = leaves.items[at];
        const bool shared = has_value(&result->versions[!side], others, version->value_of[leaf]);
        if (shown >= (shared ? 2 * MOST_VALUES : MOST_VALUES)) {
            cut = true;
        } else if (is_first_of_value(version, leaves, at)) {
            text.length = 0;
            write_value(version->tree, leaf, &text);
            TL_ITEM(job, strip, TL_ON_SIDE(side, leaf), "%s", tl_sink_text(&text));
            TL_RANGE(job, TL_FOR_STEP, TL_CHOSEN, tl_cell_at(strip, 0, shown++), shared);
        }
    }
    if (cut || shown == 0) {
        TL_ITEM(job, strip, TL_NONE, TL_NONE, "%s", cut ? "(and more)" : "(nothing)");
    }
    tl_sink_free(&text);
}

void sem_show_admission(tl_job *job, const sem_result *result, const sem_admission *admission)
{
    const enum sem_side side = admission->of_q;
    const sem_version *version = &result->versions[side];
    const tl_index x = side == SEM_OLD ? admission->q : admission->p;
    const tl_index y = side == SEM_OLD ? admission->p : admission->q;
    const bool admitted = admission->lacking == TL_NONE;
    const bool matched = admitted && side == SEM_NEW;
    const tl_indices leaves = identifying_leaves(version, admission->q);
    tl_sink text = {0};
    TL_STEP_AT(job, matched ? "match" : "admit", x, y,
               "The %s <%s> %s the %s one, whose territory %s %s.%s", sem_side_name(side),
               tl_tree_name(version->tree, admission->q), admitted ? "admits" : "does not admit",
               sem_side_name(!side), admitted ? "holds" : "lacks",
               list_values(version,
                           admitted ? sem_list_of(&leaves) : (sem_list){&admission->lacking, 1},
                           &text),
               matched ? " So they match." : "");
    shade(job, side, sem_list_of(&leaves), "identifier");
    shade(job, !side, admission->territory, "territory");
    TL_STRIP(job, TL_FOR_STEP, IDENTIFIER, "Identifier of the %s one", sem_side_name(side));
    show_values(job, result, IDENTIFIER, side, sem_list_of(&leaves), admission->territory);
    TL_STRIP(job, TL_FOR_STEP, TERRITORY, "Territory of the %s one", sem_side_name(!side));
    show_values(job, result, TERRITORY, !side, admission->territory, sem_list_of(&leaves));
    if (matched) {
        TL_CONNECT(job, TL_FOR_STEP, x, y, "match");
    }
    tl_sink_free(&text);
    free(leaves.items);
}

void sem_show_matches(tl_job *job, const sem_result *result, const sem_list elements[2])
{
    if (elements[SEM_OLD].count == 1 && elements[SEM_NEW].count == 1) {
        return; /* the last step has shown all there is */
    }
    uint32_t matched[2] = {0, 0};
    for (enum sem_side side = SEM_OLD; side <= SEM_NEW; side++) {
        for (uint32_t at = 0; at < elements[side].count; at++) {
            matched[side] += sem_has_partner(result, side, elements[side].items[at]);
        }
    }
    TL_STEP_AT(job, "match", TL_NONE, TL_NONE,
               "In all, %u of %u old and %u of %u new <%s> elements have a match.",
               matched[SEM_OLD], elements[SEM_OLD].count, matched[SEM_NEW], elements[SEM_NEW].count,
               tl_tree_name(job->old_tree, elements[SEM_OLD].items[0]));
    shade(job, SEM_OLD, elements[SEM_OLD], "of this name");
    shade(job, SEM_NEW, elements[SEM_NEW], "of this name");
    for (enum sem_way way = 0; way < SEM_WAYS; way++) {
        connect(job, &result->relations[way], elements);
    }
}

void sem_show_link(tl_job *job, const sem_result *result, tl_index x, tl_index y,
                   const char *reason)
{
    TL_STEP_AT(job, "pick", x, y, "The old %s and the new %s %s",
               tl_caption_of(job->old_tree, x).text, tl_caption_of(job->new_tree, y).text, reason);
    tl_index associates[MOST_ELEMENTS];
    const size_t count = sem_list_associates(result, y, associates, MOST_ELEMENTS);
    for (size_t at = 0; at < count; at++) {
        TL_CONNECT(job, TL_FOR_STEP, associates[at], y, "match");
    }
}
