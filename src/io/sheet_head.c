#include "io/sheet_head.h"

#include <string.h>

enum { MOST_TITLES = 10000 };

/* In the order in which they are tried: 1,5;2,5 has decimal commas, and so has 1,5 2,5. */
static const char SEPARATORS[] = ";, ";

/* Unlike ctype.h, these do not depend on the locale. */
static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 128);
}

/* Compares a cell with a name, ignoring case, spaces and underscores. */
static bool spells(Span cell, const char *name) {
    for (; cell.at < cell.end; cell.at++)
        if (*cell.at != '_' && *cell.at != ' ' &&
            (*cell.at >= 'A' && *cell.at <= 'Z' ? *cell.at | 32 : *cell.at) != *name++)
            return false;
    return *name == '\0';
}

/* The column that a cell names, or layout->count. */
static size_t column_of(const Layout *layout, Span cell) {
    size_t k = 0;
    while (k < layout->count && !spells(cell, layout->names[k]) &&
           !(strcmp(layout->names[k], "r") == 0 && spells(cell, "radius")))
        k++;
    return k;
}

static bool is_name(const SheetFormat *format, Span cell) {
    for (const Layout *layout = format->layouts; layout->count; layout++)
        if (column_of(layout, cell) < layout->count)
            return true;
    return false;
}

/* A line as one separator cuts it. */
typedef struct Reading {
    char separator;
    Cells cells;
    size_t kept, numbers, names;
} Reading;

static Reading read_with(const SheetFormat *format, const Line *line, char separator) {
    Reading r = {.separator = separator};
    Numeral numeral;
    line_split(line, separator, &r.cells);
    for (; r.kept < r.cells.count && r.kept < MOST_CELLS; r.kept++) {
        r.numbers += span_is_numeral(r.cells.at[r.kept], &numeral);
        r.names += is_name(format, r.cells.at[r.kept]);
    }
    return r;
}

/* The reading that makes sense of the greatest share of the cells. */
static Reading read_best(const SheetFormat *format, const Line *line) {
    Reading best = {0};
    double best_score = -1;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        Reading r = read_with(format, line, *separator);
        double score = r.kept < 2 ? 0 : (double)(r.numbers + r.names) / r.kept + 1e-3;
        if (score > best_score) {
            best = r;
            best_score = score;
        }
    }
    return best;
}

static bool has_word(Span text) {
    for (int letters = 0; text.at < text.end; text.at++)
        if ((letters = is_letter(*text.at) ? letters + 1 : 0) == 3)
            return true;
    return false;
}

static bool has_digit(Span text) {
    while (text.at < text.end && !is_digit(*text.at))
        text.at++;
    return text.at < text.end;
}

static bool is_header(const Reading *r) {
    return r->names >= 2 && 2 * r->names > r->kept;
}

static bool fail_column(const SheetFormat *format, const Line *line, Span cell, Error *err) {
    return FAIL(err, "line %zu: unknown column '%s'; the columns must be %s%s", line->number,
                span_quote(cell).text, format->expected,
                line->kind == LINE_COMMENT ? "" : "; a title can be marked with #");
}

static bool fail_columns(const SheetFormat *format, const Line *line, Error *err) {
    return FAIL(err, "line %zu: the columns must be %s, not '%s'", line->number, format->expected,
                span_quote(line->text).text);
}

static bool match_layout(const Layout *layout, const Cells *cells, Head *head) {
    unsigned seen = 0;
    for (size_t k = 0; cells->count == layout->count && k < layout->count; k++)
        seen |= 1U << (head->order[k] = column_of(layout, cells->at[k]));
    head->layout = layout;
    return seen + 1 == 1U << layout->count;
}

static bool take_header(const SheetFormat *format, const Line *line, const Reading *r, Head *head,
                        Error *err) {
    head->named = true;
    for (size_t k = 0; k < r->kept; k++)
        if (!is_name(format, r->cells.at[k]))
            return fail_column(format, line, r->cells.at[k], err);
    for (const Layout *layout = format->layouts; layout->count; layout++)
        if (match_layout(layout, &r->cells, head))
            return true;
    return fail_columns(format, line, err);
}

/* Whether prose such as "columns: r, x, y" names all the columns, in an order of its own. */
static bool mentions_other_order(const Layout *layout, Span text) {
    unsigned seen = 0;
    bool in_order = true;
    for (Span word = {text.at, text.at}; word.end < text.end;
         word.at = word.end += word.end < text.end) {
        while (word.end < text.end &&
               (is_letter(*word.end) || is_digit(*word.end) || *word.end == '_'))
            word.end++;
        size_t column = column_of(layout, word);
        if (column < layout->count && !(seen >> column & 1)) {
            in_order = in_order && seen + 1 == 1U << column;
            seen |= 1U << column;
        }
    }
    return !in_order && seen + 1 == 1U << layout->count;
}

/* Whether a line, cut at one separator, looks like the table's rows or their header. */
static bool check_title_with(const SheetFormat *format, const Line *line, const Layout *layout,
                             char separator, bool last, Error *err) {
    Reading r = read_with(format, line, separator);
    bool fits = r.cells.count == layout->count, content = line->kind == LINE_CONTENT;
    if (content && ((r.numbers > 0 && (fits || 2 * r.numbers > r.kept)) ||
                    (has_digit(line->text) && !has_word(line->text) && r.names == 0)))
        return FAIL(err,
                    "line %zu: '%s' is not a row of %zu numbers (a title can be marked with #)",
                    line->number, span_quote(line->text).text, layout->count);
    for (size_t k = 0; fits && k < r.kept; k++)
        if ((content || (last && r.names > 0)) && !is_name(format, r.cells.at[k]))
            return fail_column(format, line, r.cells.at[k], err);
    return r.names == 0 || r.names < r.kept || fail_columns(format, line, err);
}

/* With no header, a line above the rows is passed over only if it can be neither a header with
 * names of its own nor a row with a slip in it. Words between spaces are prose, unless the rows too
 * are cut at spaces. */
static bool check_title(const SheetFormat *format, const Line *line, const Head *head, bool last,
                        Error *err) {
    for (const char *separator = SEPARATORS; *separator; separator++)
        if ((*separator != ' ' || head->separator == ' ' || line->kind == LINE_COMMENT) &&
            !check_title_with(format, line, head->layout, *separator, last, err))
            return false;
    return !mentions_other_order(head->layout, line->text) ||
           FAIL(err,
                "line %zu names the columns in an order of its own; add a header that "
                "holds their names alone",
                line->number);
}

static bool take_usual_order(const Text *text, const SheetFormat *format, const Line *first,
                             const Reading *row, Head *head, Error *err) {
    if (format->needs_header)
        return FAIL(err, "line %zu: a header must come before the rows: %s", first->number,
                    format->expected);
    for (head->layout = format->layouts; head->layout->count != row->cells.count; head->layout++)
        if (head->layout->count == 0)
            return FAIL(err, "line %zu: '%s' has %zu column%s, and they must be %s", first->number,
                        span_quote(first->text).text, row->cells.count,
                        row->cells.count == 1 ? "" : "s", format->expected);
    for (size_t k = 0; k < SHEET_COLUMNS; k++)
        head->order[k] = k;
    Line last = {0};
    for (Line line = {.next = text->at}; line_next(&line) && line.number < first->number;)
        if (line.kind != LINE_BLANK) {
            if (!check_title(format, &line, head, false, err))
                return false;
            last = line;
        }
    return last.number == 0 || check_title(format, &last, head, true, err);
}

/* The lines that matter at the top of a table. A number of 0 means that there is none. */
typedef struct Top {
    Line header, first, suspect; /* the last has digits, and is neither header nor row */
    Reading names, row;
} Top;

static bool has_plain_header(const Top *top) {
    return top->header.number && top->header.kind == LINE_CONTENT;
}

/* The rows begin after a header; or, if that is a comment or missing, at a line of numbers. */
static void look_at(const SheetFormat *format, const Line *line, Top *top) {
    Reading r = read_best(format, line);
    bool content = line->kind == LINE_CONTENT;
    bool exact = top->header.number && top->names.names == top->names.kept;
    if (!has_plain_header(top) && is_header(&r) && (content || !exact || r.names == r.kept)) {
        top->header = *line;
        top->names = r;
    } else if (content && (top->header.number || r.numbers == r.kept)) {
        top->first = *line;
        top->row = r;
    } else if (content && !top->suspect.number && has_digit(line->text)) {
        top->suspect = *line;
    }
}

bool sheet_head(const Text *text, const SheetFormat *format, Head *head, Error *err) {
    Top top = {0};
    *head = (Head){0};
    for (Line line = {.next = text->at}; !top.first.number;) {
        head->above = line;
        if (!line_next(&line))
            break;
        if (line.number > MOST_TITLES)
            return FAIL(err, "its first %d lines hold no row of numbers", MOST_TITLES);
        if (line.kind != LINE_BLANK)
            look_at(format, &line, &top);
    }
    /* A header says how cells are separated; but NumPy's comment is free text. */
    bool by_row = !top.header.number || (!has_plain_header(&top) && top.names.separator != ';' &&
                                         top.row.kept > 1 && top.row.numbers == top.row.kept);
    head->separator = by_row ? top.row.separator : top.names.separator;
    head->indent = has_plain_header(&top) ? top.names.cells.indent : top.row.cells.indent;
    if (top.header.number)
        return take_header(format, &top.header, &top.names, head, err);
    if (top.first.number)
        return take_usual_order(text, format, &top.first, &top.row, head, err);
    return top.suspect.number
               ? FAIL(err, "line %zu: '%s' is not a row of numbers, and none follows",
                      top.suspect.number, span_quote(top.suspect.text).text)
               : FAIL(err, "it has no rows of numbers");
}
