#include "io/line.h"

#include "io/text.h"

#include <string.h>

enum { LONGEST_NUMERAL = 400 };

static const char DIGITS[] = "0123456789", NO_BREAK_SPACE[] = "\xc2\xa0";

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f';
}

static Span trimmed(Span s) {
    while (s.at < s.end) {
        bool two = s.end - s.at >= 2;
        if (is_blank(*s.at))
            s.at++;
        else if (is_blank(s.end[-1]))
            s.end--;
        else if (two && memcmp(s.at, NO_BREAK_SPACE, 2) == 0)
            s.at += 2;
        else if (two && memcmp(s.end - 2, NO_BREAK_SPACE, 2) == 0)
            s.end -= 2;
        else
            break;
    }
    return s;
}

/* A row whose first cell is #N/A, #DIV/0!, #NAME? or ### must not pass for a comment. */
static bool is_failed_cell(const char *at) {
    size_t length = strcspn(at, ",;\t\n\" "), capitals = 1;
    while (capitals < length && !(at[capitals] >= 'a' && at[capitals] <= 'z'))
        capitals++;
    if (length < 3 || capitals < length)
        return false;
    if (strspn(at, "#") == length)
        return at[length] && strchr(",;\t", at[length]) && strspn(at + length + 1, "-.0123456789");
    return at[length - 1] == '!' || at[length - 1] == '?' ||
           (at[1] == 'N' && (length == 3 || at[2] == '/'));
}

bool line_next(Line *line) {
    if (!*line->next)
        return false;
    Span text = {line->next, line->next + strcspn(line->next, "\n")};
    line->next = text.end + (*text.end == '\n');
    line->number++;
    Span bare = trimmed(text);
    const char *mark = bare.at + (*bare.at == '"'); /* a spreadsheet quotes a comment's commas */
    if (bare.at + strspn(bare.at, ",;\t \"") >= bare.end) {
        line->kind = LINE_BLANK;
    } else if (*mark == '%' || (*mark == '#' && !is_failed_cell(mark))) {
        line->kind = LINE_COMMENT;
        text = trimmed((Span){mark + strspn(mark, "#%"), text.end});
    } else {
        line->kind = LINE_CONTENT;
        for (const char *at = bare.at + 1; at + 1 < text.end; at++)
            if (at[0] == '#' && is_blank(at[-1]) && at[1] == ' ')
                text.end = at;
    }
    line->text = text;
    return true;
}

static void add_cell(Cells *cells, size_t *place, Span cell) {
    cell = trimmed(cell);
    if (cell.end - cell.at >= 2 && cell.at[0] == '"' && cell.end[-1] == '"')
        cell = trimmed((Span){cell.at + 1, cell.end - 1});
    if (*place == 0 && cell.at == cell.end) {
        cells->indent++;
        return;
    }
    if (*place < MOST_CELLS)
        cells->at[*place] = cell;
    ++*place;
    cells->count = cell.at < cell.end ? *place : cells->count;
}

void line_split(const Line *line, char separator, Cells *cells) {
    Span text = line->text, bare = trimmed(text);
    if (separator == ' ' && memchr(bare.at, '\t', (size_t)(bare.end - bare.at)))
        separator = '\t';
    else if (separator == ' ')
        text = bare;
    size_t place = 0;
    bool quoted = false;
    cells->indent = cells->count = 0;
    for (const char *at = text.at, *start = at; at <= text.end; at++)
        if (at == text.end || (*at == separator && !quoted)) {
            if (separator != ' ' || at > start)
                add_cell(cells, &place, (Span){start, at});
            start = at + 1;
        } else {
            quoted ^= *at == '"';
        }
}

/* Each skips what it names, and counts it. */
static size_t skip_digits(Span *s) {
    size_t count = strspn(s->at, DIGITS), left = (size_t)(s->end - s->at);
    count = count < left ? count : left;
    s->at += count;
    return count;
}

static size_t skip_one_of(Span *s, const char *characters) {
    bool found = s->at < s->end && strchr(characters, *s->at);
    s->at += found;
    return found;
}

bool span_is_numeral(Span span, Numeral *numeral) {
    if (span.end - span.at >= LONGEST_NUMERAL)
        return false;
    skip_one_of(&span, "+-");
    bool zero = *span.at == '0';
    size_t whole = skip_digits(&span), fraction = 0;
    *numeral = (Numeral){.padded = zero && whole > 1};
    if (skip_one_of(&span, ".,")) {
        numeral->mark = span.at[-1];
        fraction = skip_digits(&span);
    }
    if (whole + fraction == 0 || (numeral->mark == ',' && (whole == 0 || fraction == 0)))
        return false;
    if (skip_one_of(&span, "eEdD")) { /* Fortran writes 1.0D+00 */
        skip_one_of(&span, "+-");
        return skip_digits(&span) > 0 && span.at == span.end;
    }
    numeral->grouped = !zero && whole >= 1 && whole <= 3 && fraction == 3;
    return span.at == span.end;
}

double span_value(Span span) {
    char plain[LONGEST_NUMERAL], *out = plain;
    for (const char *at = span.at; at < span.end; at++)
        *out++ = *at == ',' ? '.' : *at == 'd' || *at == 'D' ? 'e' : *at;
    *out = '\0';
    return text_number(plain, NULL);
}

Quote span_quote(Span span) {
    Quote quote = {{0}};
    size_t n = 0;
    for (span = trimmed(span); span.at < span.end && n < sizeof quote.text - 4; span.at++)
        quote.text[n++] = *span.at == '\t'                     ? ' '
                          : *span.at >= ' ' && *span.at <= '~' ? *span.at
                                                               : '?';
    if (span.at < span.end)
        memcpy(quote.text + n, "...", 4);
    return quote;
}
