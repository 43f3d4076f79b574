#include "core/filter/numbers.h"

#include "core/tree/draft.h"
#include "core/util/system.h"
#include "core/xml/xml.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A decimal number and nothing else. Longer ones, such as identifiers, would lose digits. */
static bool read_number(const tl_tree *tree, tl_index node, long double *number)
{
    const char *text = tl_tree_value(tree, node);
    text += strspn(text, TL_XML_SPACE);
    const size_t length = strspn(text, "+-.0123456789eE");
    const bool valued = tree->nodes[node].kind == TL_TEXT || tree->nodes[node].kind == TL_ATTRIBUTE;
    if (!valued || length == 0 || !tl_xml_is_blank(text + length, strlen(text + length))) {
        return false;
    }
    size_t digits = 0;
    for (const char *at = text + strspn(text, "+-.0"); *at == '.' || (*at >= '0' && *at <= '9');
         at++) {
        digits += *at != '.';
    }
    char *end = NULL;
    *number = tl_parse_real(text, &end);
    return end == text + length && digits <= LDBL_DIG && isfinite(*number);
}

tl_status tl_numbers_round(const tl_tree *tree, double tolerance, tl_tree **rounded,
                           tl_error *error)
{
    tl_draft draft;
    tl_draft_start(&draft, tree, NULL);
    for (tl_index node = 0; node < tree->count; node++) {
        long double number = 0;
        if (read_number(tree, node, &number)) {
            char text[48];
            /* Adding 0 makes -0 into 0. */
            snprintf(text, sizeof text, "%.18Lg",
                     (tolerance > 0 ? roundl(number / tolerance) * tolerance : number) + 0);
            tl_draft_update(&draft, node, text);
        }
    }
    const tl_status status = tl_draft_finish(&draft, rounded, NULL, error);
    tl_draft_free(&draft);
    return status;
}

static bool are_near(long double a, long double b, double tolerance)
{
    /* The slack lets 1.1 and 1.0 be within 0.1, though none of the three is exact in binary. */
    return fabsl(a - b) <=
           tolerance * (1 + (long double)DBL_EPSILON) + (fabsl(a) + fabsl(b)) * LDBL_EPSILON;
}

tl_status tl_numbers_settle(const tl_tree *old_tree, const tl_tree *new_tree,
                            const tl_index *old_of, double tolerance, tl_tree **settled,
                            tl_error *error)
{
    tl_draft draft;
    tl_draft_start(&draft, new_tree, NULL);
    for (tl_index y = 0; y < new_tree->count; y++) {
        const tl_index x = old_of[y];
        long double before = 0;
        long double after = 0;
        if (x != TL_NONE && !tl_tree_same_value(old_tree, x, new_tree, y) &&
            read_number(old_tree, x, &before) && read_number(new_tree, y, &after) &&
            are_near(before, after, tolerance)) {
            tl_draft_update(&draft, y, tl_tree_value(old_tree, x));
        }
    }
    const tl_status status = tl_draft_finish(&draft, settled, NULL, error);
    tl_draft_free(&draft);
    return status;
}
