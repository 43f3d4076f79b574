/* Text as LaTeX. A character that pdflatex has no letter for is written as its number, [U+65E5]. */
#include "core/encoding/encoding.h"
#include "harness/report/latex.h"

#include <ctype.h>

enum { LONGEST_UNBROKEN = 16, FIRST_ACCENT = 0x300 };

/* The letters of Latin-1 and Latin Extended-A, and the punctuation, that both encodings have. */
#define SET_AS_THEY_ARE                                                                                                                                                    \
    "¡¢£¥§©ª¬®°±²³µ¶·¹º¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖ×ØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõö÷øùúûüýÿ" \
    "ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţ" \
    "ŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžȘșȚț–—‘’“”†‡•…‰€"

#define ONLY_IN_T1 "«»ÐÞðþĄąĐđĘęĮįŊŋŲų‚„"

/* A space, a character, and its command in mathematics. */
#define MATHEMATICS                                                                                        \
    " α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa" \
    " λ\\lambda μ\\mu ν\\nu ξ\\xi π\\pi ρ\\rho σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi"     \
    " ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Φ\\Phi Ψ\\Psi"  \
    " Ω\\Omega ≤\\leq ≥\\geq ≠\\neq ≈\\approx ∞\\infty →\\rightarrow ←\\leftarrow −- "

/* NULL for one that stands for itself. OT1 has other signs in the places of < > | and ". */
static const char *ascii_command(char sign)
{
    static const char *const commands[128] = {
        ['#'] = "\\#",
        ['$'] = "\\$",
        ['%'] = "\\%",
        ['&'] = "\\&",
        ['_'] = "\\_",
        ['{'] = "\\{",
        ['}'] = "\\}",
        ['~'] = "\\textasciitilde{}",
        ['^'] = "\\textasciicircum{}",
        ['\\'] = "\\textbackslash{}",
        ['<'] = "\\textless{}",
        ['>'] = "\\textgreater{}",
        ['|'] = "\\textbar{}",
        ['"'] = "\\texttt{\\char34}",
        ['\''] = "\\textquotesingle{}",
        ['`'] = "\\textasciigrave{}",
        ['['] = "{[}", /* after the end of a row, these two would be its options */
        ['*'] = "{*}",
        ['\n'] = " ",
        ['\r'] = " ",
        ['\t'] = " "};
    return commands[(unsigned char)sign];
}

static void write_unicode(tl_sink *out, const char *text, size_t size, uint32_t code)
{
    char character[5] = {0};
    memcpy(character, text, size);
    const char *mathematics = strstr(MATHEMATICS, character);
    if (strstr(SET_AS_THEY_ARE, character)) {
        tl_sink_printf(out, "{%s}", character); /* a dash would join the hyphen after it */
    } else if (strstr(ONLY_IN_T1, character)) {
        tl_sink_printf(out, "{\\fontencoding{T1}\\selectfont %s}", character);
    } else if (mathematics) {
        tl_sink_printf(out, "$%.*s$", (int)strcspn(mathematics + size, " "), mathematics + size);
    } else if (code == 0xA0) {
        tl_sink_putc(out, '~');
    } else {
        tl_sink_printf(out, "{[}U+%04X]\\allowbreak{}", code);
    }
}

/* macOS spells é as e and a combining accent. Returns that accent's command, or 0. */
static char accent_after(const char *letter, size_t length)
{
    static const char commands[] = {
        [0x00] = '`', [0x01] = '\'', [0x02] = '^', [0x03] = '~', [0x04] = '=', [0x06] = 'u',
        [0x07] = '.', [0x08] = '"',  [0x0A] = 'r', [0x0B] = 'H', [0x0C] = 'v', [0x27] = 'c'};
    uint32_t code = 0;
    if (length < 3 || !isalpha((unsigned char)*letter) ||
        tl_utf8_next(letter + 1, length - 1, &code) != 2 || code < FIRST_ACCENT ||
        code - FIRST_ACCENT >= sizeof commands) {
        return 0;
    }
    return commands[code - FIRST_ACCENT];
}

static bool is_apostrophe(const char *text, size_t at)
{
    return text[at] == '\'' && at > 0 && isalnum((unsigned char)text[at - 1]) &&
           (isalpha((unsigned char)text[at + 1]) || (text[at - 1] == 's' && text[at + 1] != '\''));
}

static void write_text(tl_sink *out, const char *text, size_t length)
{
    size_t unbroken = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        const size_t size = tl_utf8_next(text + at, length - at, &code);
        unbroken = text[at] == ' ' ? 0 : unbroken + 1;
        if (unbroken > LONGEST_UNBROKEN) {
            tl_sink_puts(out, "\\allowbreak{}");
            unbroken = 1;
        }
        const char accent = accent_after(text + at, length - at);
        if (accent) {
            tl_sink_printf(out, "\\%c{%c}", accent, text[at]);
            at += 2;
        } else if (size == 0) {
            tl_sink_printf(out, "\\textbackslash{}x%02x", (unsigned char)text[at]);
        } else if (size == 1 && ascii_command(text[at]) && !is_apostrophe(text, at)) {
            tl_sink_puts(out, ascii_command(text[at]));
        } else if (size == 1 && !iscntrl((unsigned char)text[at])) {
            tl_sink_putc(out, text[at]);
            /* No ligature may make a dash of -- or a quotation mark of ,, */
            tl_sink_puts(out, strchr("-,", text[at]) && text[at + 1] == text[at] ? "\\/" : "");
        } else {
            write_unicode(out, text + at, size, code);
        }
        at += size > 0 ? size : 1;
    }
}

void latex_text(tl_sink *out, const char *text)
{
    write_text(out, text, strlen(text));
}

void latex_prose(tl_sink *out, const char *text)
{
    for (const char *start = NULL, *end = NULL;
         (start = strchr(text, '`')) && (end = strchr(start + 1, '`')); text = end + 1) {
        write_text(out, text, (size_t)(start - text));
        tl_sink_puts(out, "\\texttt{");
        write_text(out, start + 1, (size_t)(end - start) - 1);
        tl_sink_putc(out, '}');
    }
    latex_text(out, text);
}

double latex_width(const char *text, size_t length)
{
    double width = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        const size_t size = tl_utf8_next(text + at, length - at, &code);
        char character[5] = {0};
        memcpy(character, text + at, size);
        if (size == 1) {
            const bool broad = isupper((unsigned char)text[at]) || strchr("mw%+=<>&#@", text[at]);
            width += strchr(" .,:;'![]fijlt", text[at]) ? 0.36 : broad ? 0.85 : 0.54;
        } else if (size == 0) {
            width += 2.2;
        } else {
            width += strstr(SET_AS_THEY_ARE ONLY_IN_T1 MATHEMATICS, character) ? 0.7 : 4.8;
        }
        at += size > 0 ? size : 1;
    }
    return width;
}
