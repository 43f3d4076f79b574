/* A precedence-climbing parser. */
#include "harness/formula/formula.h"

#include <ctype.h>

/* These bound the recursion here and in evaluation. */
enum { MOST_NESTING = 50, MOST_PARTS = 1000 };

enum { BINDS_OR = 1, BINDS_AND, BINDS_COMPARE, BINDS_ADD, BINDS_MULTIPLY, BINDS_POWER };

typedef struct spelling {
    const char *text;
    formula_kind kind;
    int binding; /* of an operator; of a function, its number of arguments */
} spelling;

static const spelling operators[] = {{"or", FORMULA_OR, BINDS_OR},
                                     {"and", FORMULA_AND, BINDS_AND},
                                     {"==", FORMULA_EQUAL, BINDS_COMPARE},
                                     {"!=", FORMULA_UNEQUAL, BINDS_COMPARE},
                                     {"<=", FORMULA_AT_MOST, BINDS_COMPARE},
                                     {">=", FORMULA_AT_LEAST, BINDS_COMPARE},
                                     {"<", FORMULA_LESS, BINDS_COMPARE},
                                     {">", FORMULA_GREATER, BINDS_COMPARE},
                                     {"+", FORMULA_ADD, BINDS_ADD},
                                     {"-", FORMULA_SUBTRACT, BINDS_ADD},
                                     {"*", FORMULA_MULTIPLY, BINDS_MULTIPLY},
                                     {"/", FORMULA_DIVIDE, BINDS_MULTIPLY},
                                     {"%", FORMULA_REMAINDER, BINDS_MULTIPLY},
                                     {"^", FORMULA_POWER, BINDS_POWER}};

static const spelling functions[] = {
    {"abs", FORMULA_ABS, 1},           {"exp", FORMULA_EXP, 1},
    {"log", FORMULA_LOG, 1},           {"of", FORMULA_OF, 2},
    {"median", FORMULA_MEDIAN, 1},     {"mean", FORMULA_MEAN, 1},
    {"geomean", FORMULA_GEOMEAN, 1},   {"stddev", FORMULA_STDDEV, 1},
    {"quantile", FORMULA_QUANTILE, 2}, {"min", FORMULA_MIN, 1},
    {"max", FORMULA_MAX, 1},           {"sum", FORMULA_SUM, 1},
    {"count", FORMULA_COUNT, 1},       {"slope", FORMULA_SLOPE, 2},
    {"exponent", FORMULA_EXPONENT, 2}, {"lookup", FORMULA_LOOKUP, 1}};

typedef struct parser {
    formula_context *context;
    pool *memory;
    const char *next;
    uint32_t line;
    int nesting;
} parser;

/* Also skips the rest of the text, which ends every loop. */
static void refuse(parser *state, const char *cause)
{
    sections_complain(state->context->ini, state->line, "%s %s%.30s%s", cause,
                      *state->next ? "at '" : "at the end of the formula", state->next,
                      *state->next ? "'" : "");
    state->next = "";
}

static bool is_name_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

static bool accept(parser *state, const char *token)
{
    state->next += strspn(state->next, " \t");
    const char *rest = text_after(state->next, token);
    if (!rest || (is_name_byte(*token) && is_name_byte(*rest))) {
        return false;
    }
    state->next = rest;
    return true;
}

static void expect(parser *state, const char *token)
{
    if (!accept(state, token)) {
        refuse(state, pool_printf(state->memory, "expected '%s'", token));
    }
}

static const formula *make(parser *state, formula parts)
{
    const formula *operands[] = {parts.first, parts.second, parts.where};
    parts.size = 1;
    parts.summarises = parts.kind >= FORMULA_MEDIAN;
    for (size_t at = 0; at < TL_COUNT_OF(operands); at++) {
        parts.size += operands[at] ? operands[at]->size : 0;
        parts.summarises |= operands[at] && operands[at]->summarises && parts.kind != FORMULA_OF;
    }
    for (size_t at = 0; at < parts.by.count; at++) {
        parts.size += parts.by.items[at]->size;
    }
    for (size_t at = 0; at < parts.choices.count; at++) {
        parts.size += parts.choices.items[at]->size;
        parts.summarises |= parts.choices.items[at]->summarises;
    }
    if (parts.size > MOST_PARTS) {
        refuse(state, "the formula grows too long");
    }
    formula *made = pool_zero(state->memory, 1, sizeof *made);
    *made = parts;
    return made;
}

static const formula *resolve_name(parser *state, const char *name)
{
    formula_context *context = state->context;
    for (size_t at = context->definitions.count; at-- > 0;) {
        if (text_is(context->definitions.items[at].name, name)) {
            return context->definitions.items[at].formula;
        }
    }
    POOL_PUSH(state->memory, context->columns, (entry){.key = name, .line = state->line});
    return make(state, (formula){.kind = FORMULA_COLUMN, .text = name});
}

static const formula *parse_text(parser *state)
{
    const size_t length = strcspn(state->next, "'");
    const char *text = pool_copy(state->memory, state->next, length);
    state->next += length;
    expect(state, "'");
    return make(state, (formula){.kind = FORMULA_TEXT, .text = text});
}

static const formula *parse_number(parser *state)
{
    char *end = NULL;
    const double number = strtod(state->next, &end);
    const char *text = pool_copy(state->memory, state->next, (size_t)(end - state->next));
    if (end == state->next) {
        refuse(state, "expected a number, a 'text' or a column");
    } else {
        state->next = end;
    }
    return make(state, (formula){.kind = FORMULA_NUMBER, .number = number, .text = text});
}

/* NOLINTBEGIN(misc-no-recursion): MOST_NESTING bounds it */
static const formula *parse(parser *state, int least_binding);

static formulas parse_list(parser *state)
{
    formulas list = {0};
    do {
        const formula *item = parse(state, BINDS_OR);
        POOL_PUSH(state->memory, list, item);
    } while (accept(state, ","));
    return list;
}

/* ", KEY: VALUE", once or more. */
static formulas parse_choices(parser *state)
{
    formulas choices = {0};
    expect(state, ",");
    do {
        const formula *key = parse(state, BINDS_OR);
        expect(state, ":");
        const formula *value = parse(state, BINDS_OR);
        POOL_PUSH(state->memory, choices, key);
        POOL_PUSH(state->memory, choices, value);
    } while (accept(state, ","));
    return choices;
}

static const formula *parse_call(parser *state, const char *name)
{
    size_t at = 0;
    while (at < TL_COUNT_OF(functions) && !text_is(functions[at].text, name)) {
        at++;
    }
    if (at == TL_COUNT_OF(functions)) {
        refuse(state, pool_printf(state->memory, "unknown function '%s'", name));
        return make(state, (formula){0});
    }
    formula call = {.kind = functions[at].kind, .first = parse(state, BINDS_OR)};
    if (functions[at].binding == 2) {
        expect(state, ",");
        call.second = parse(state, BINDS_OR);
    }
    if (call.kind == FORMULA_QUANTILE &&
        !(call.second && call.second->kind == FORMULA_NUMBER && call.second->number <= 1)) {
        refuse(state, "a quantile needs a number from 0 to 1");
    }
    if (call.kind == FORMULA_LOOKUP) {
        call.choices = parse_choices(state);
    }
    if (call.kind >= FORMULA_MEDIAN && accept(state, "where")) {
        call.where = parse(state, BINDS_OR);
    }
    if (call.kind >= FORMULA_MEDIAN && accept(state, "by")) {
        call.by = parse_list(state);
    }
    expect(state, ")");
    return make(state, call);
}

static const formula *parse_operand(parser *state)
{
    if (accept(state, "not")) {
        return make(state, (formula){.kind = FORMULA_NOT, .first = parse(state, BINDS_COMPARE)});
    }
    if (accept(state, "-")) {
        return make(state, (formula){.kind = FORMULA_NEGATE, .first = parse(state, BINDS_POWER)});
    }
    if (accept(state, "(")) {
        const formula *inner = parse(state, BINDS_OR);
        expect(state, ")");
        return inner;
    }
    if (accept(state, "'")) {
        return parse_text(state);
    }
    if (!isalpha((unsigned char)*state->next)) {
        return parse_number(state);
    }
    const char *start = state->next;
    while (is_name_byte(*state->next)) {
        state->next++;
    }
    const char *name = pool_copy(state->memory, start, (size_t)(state->next - start));
    return accept(state, "(") ? parse_call(state, name) : resolve_name(state, name);
}

static const spelling *accept_operator(parser *state, int least_binding)
{
    for (size_t at = 0; at < TL_COUNT_OF(operators); at++) {
        if (operators[at].binding >= least_binding && accept(state, operators[at].text)) {
            return &operators[at];
        }
    }
    return NULL;
}

static const formula *parse(parser *state, int least_binding)
{
    if (++state->nesting > MOST_NESTING) {
        refuse(state, "the formula is nested too deeply");
    }
    const formula *left = parse_operand(state);
    for (const spelling *found = NULL; (found = accept_operator(state, least_binding));) {
        const formula *right = parse(state, found->binding + (found->kind != FORMULA_POWER));
        left = make(state, (formula){.kind = found->kind, .first = left, .second = right});
    }
    state->nesting--;
    return left;
}
/* NOLINTEND(misc-no-recursion) */

formulas formula_parse_list(formula_context *context, const char *text, uint32_t line)
{
    parser state = {context, context->ini->memory, text, line, 0};
    const formulas list = parse_list(&state);
    if (*state.next) {
        refuse(&state, "expected an operator");
    }
    return list;
}

const formula *formula_parse(formula_context *context, const char *text, uint32_t line)
{
    const formulas list = formula_parse_list(context, text, line);
    if (list.count > 1) {
        sections_complain(context->ini, line, "expected one formula, not a list");
    }
    return list.items[0];
}
