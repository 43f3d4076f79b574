/* A patch and its target may use different prefixes for one namespace (RFC 5261, section 4.2). */
#include "core/xmlpatch/operation.h"

#include <string.h>

tl_status tl_operation_namespace(const tl_operation *operation, const char *name, tl_kind kind,
                                 const char **uri)
{
    const tl_slice prefix = tl_name_prefix(name);
    *uri = prefix.length > 0 || kind == TL_ELEMENT
               ? tl_markup_namespace(operation->patch, operation->element, prefix)
               : "";
    return prefix.length == 0 || **uri
               ? TL_OK
               : TL_PATCH_FAIL(operation, "invalid-namespace-prefix",
                               "the patch does not declare the prefix of '%.200s'", name);
}

static bool stands_for(const tl_target *target, tl_index element, tl_slice prefix, const char *uri,
                       tl_kind kind)
{
    return (prefix.length > 0 || kind == TL_ELEMENT) &&
           strcmp(tl_target_namespace(target, element, prefix), uri) == 0;
}

/* Prefers the last in the alphabet that comes before `own`, and failing that the first. */
static bool is_better(const char *prefix, const char *best, tl_slice own)
{
    if (!best) {
        return true;
    }
    const bool precedes = strncmp(prefix, own.text, own.length) < 0;
    if (precedes != (strncmp(best, own.text, own.length) < 0)) {
        return precedes;
    }
    return precedes == (strcmp(prefix, best) > 0);
}

/* A prefix in scope that stands for the namespace, by the rules of section 4.2.3. Its text is NULL
 * if there is none. */
static tl_slice choose_prefix(const tl_target *target, tl_index element, tl_slice own,
                              const char *uri, tl_kind kind)
{
    const tl_draft *draft = &target->draft;
    if (stands_for(target, element, own, uri, kind)) {
        return own;
    }
    const tl_index context = kind == TL_ELEMENT ? draft->nodes.items[element].parent : element;
    const tl_slice contexts = tl_name_prefix(tl_draft_name(draft, context));
    if (*uri && stands_for(target, element, contexts, uri, kind)) {
        return contexts;
    }
    const char *best = NULL;
    for (tl_index above = element; above != 0; above = draft->nodes.items[above].parent) {
        for (tl_index at = above; (at = tl_target_next_attribute(target, at)) != TL_NONE;) {
            const char *prefix = tl_name_declares(tl_draft_name(draft, at));
            if (prefix && strcmp(tl_draft_value(draft, at), uri) == 0 &&
                stands_for(target, element, tl_slice_of(prefix), uri, kind) &&
                is_better(prefix, best, own)) {
                best = prefix;
            }
        }
    }
    return best ? tl_slice_of(best) : (tl_slice){0};
}

/* Declares the patch's own prefix, numbered if the target has another use for it, and writes it. */
static void declare(tl_target *target, tl_index element, tl_slice own, const char *uri,
                    tl_sink *prefix)
{
    tl_sink_write(prefix, own.text, own.length);
    for (unsigned number = 2;
         own.length > 0 && !prefix->failure &&
         *tl_target_namespace(target, element, tl_slice_of(tl_sink_text(prefix)));
         number++) {
        prefix->length = own.length;
        tl_sink_number(prefix, number);
    }
    tl_sink name = {0};
    tl_sink_printf(&name, "xmlns%s%s", own.length > 0 ? ":" : "", tl_sink_text(prefix));
    tl_target_add_attribute(target, element, tl_sink_text(&name), uri);
    target->draft.starved = target->draft.starved || name.failure;
    tl_sink_free(&name);
}

void tl_operation_translate(const tl_operation *operation, const char *name, const char *uri,
                            tl_kind kind, tl_index element, tl_sink *translated)
{
    tl_target *target = operation->target;
    const tl_slice own = tl_name_prefix(name);
    /* Names that belong to no namespace by their form, or by an undeclared prefix, stay as written.
     */
    const bool fixed = own.length > 0 ? !*uri : kind == TL_ATTRIBUTE;
    const tl_slice chosen = fixed ? own : choose_prefix(target, element, own, uri, kind);
    translated->length = 0;
    if (chosen.text) {
        tl_sink_write(translated, chosen.text, chosen.length);
    } else {
        declare(target, element, own, uri, translated);
    }
    tl_sink_puts(translated, translated->length > 0 ? ":" : "");
    tl_sink_puts(translated, tl_name_local(name));
    target->draft.starved = target->draft.starved || translated->failure;
}

void tl_operation_insert(const tl_operation *operation, tl_index source, tl_index parent,
                         tl_index before)
{
    const tl_tree *patch = operation->patch;
    tl_draft *draft = &operation->target->draft;
    const tl_index copy = tl_draft_add_copy(draft, patch, source);
    tl_target_insert(operation->target, copy, parent, before);
    if (parent == 0) {
        tl_draft_indent(draft, copy, "\n");
    }
    tl_sink translated = {0};
    for (tl_index node = source; !draft->starved && node < tl_tree_end(patch, source); node++) {
        const tl_kind kind = patch->nodes[node].kind;
        if (kind == TL_ELEMENT || kind == TL_ATTRIBUTE) {
            const tl_index element = kind == TL_ELEMENT ? node : patch->nodes[node].parent;
            const char *name = tl_tree_name(patch, node);
            tl_operation_translate(operation, name,
                                   tl_markup_namespace(patch, element, tl_name_prefix(name)), kind,
                                   copy + (element - source), &translated);
            tl_draft_rename(draft, copy + (node - source), tl_sink_text(&translated));
        }
    }
    tl_sink_free(&translated);
}
