#include "io/sheet.h"

#include "base/interrupt.h"
#include "io/sheet_head.h"

#include <math.h>
#include <string.h>

enum { LONGEST_LINE = 10000 };

/* A cell, and where it stands; line 0 if there is none. */
typedef struct Witness {
    size_t line;
    Span cell;
} Witness;

typedef struct Parser {
    const SheetFormat *format;
    Head head;
    Witness marked; /* the first number with a point or a comma */
    char mark;
    bool mark_is_decimal;
} Parser;

static bool check_limits(const Text *text, Error *err) {
    size_t lines = 0;
    for (const char *at = text->at; *at; at += *at == '\n') {
        size_t length = strcspn(at, "\n");
        if (++lines > MAX_LINES)
            return FAIL(err, "it has too many lines: the limit is %d", MAX_LINES);
        if (length > LONGEST_LINE)
            return FAIL(err, "line %zu is too long: the limit is %d bytes", lines, LONGEST_LINE);
        at += length;
    }
    return true;
}

/* A table has one decimal mark. A point may group thousands only in a table that is separated by
 * semicolons, as those of the countries with a decimal comma are. */
static bool note_mark(Parser *p, Witness here, const Numeral *numeral, Error *err) {
    if (p->format->decimal && numeral->mark != p->format->decimal)
        return FAIL(err, "line %zu: '%s' is not a number with the decimal mark '%c'", here.line,
                    span_quote(here.cell).text, p->format->decimal);
    if (!p->mark) {
        p->mark = numeral->mark;
        p->marked = here;
    }
    if (numeral->mark != p->mark)
        return FAIL(err,
                    "line %zu: '%s' does not go with '%s' on line %zu: use one decimal mark, "
                    "and no thousands separators",
                    here.line, span_quote(here.cell).text, span_quote(p->marked.cell).text,
                    p->marked.line);
    if (!numeral->grouped || p->format->decimal || (p->mark == '.' && p->head.separator != ';'))
        p->mark_is_decimal = true;
    return true;
}

static bool read_cell(Parser *p, Witness here, const char *name, double *value, Error *err) {
    Numeral numeral;
    if (here.cell.at == here.cell.end)
        return FAIL(err, "line %zu: %s is missing", here.line, name);
    if (!span_is_numeral(here.cell, &numeral))
        return FAIL(err, "line %zu: %s is '%s', which is not a plain number", here.line, name,
                    span_quote(here.cell).text);
    if (numeral.padded && !p->head.named && p->head.separator != ';')
        return FAIL(err,
                    "line %zu: '%s' may be the rest of the number before it; if it is a "
                    "column, add a header",
                    here.line, span_quote(here.cell).text);
    *value = span_value(here.cell);
    if (!isfinite(*value))
        return FAIL(err, "line %zu: %s is '%s', which is too large", here.line, name,
                    span_quote(here.cell).text);
    return !numeral.mark || note_mark(p, here, &numeral, err);
}

static bool read_row(Parser *p, const Line *line, SheetRow *row, Error *err) {
    const Head *head = &p->head;
    const char *model = head->named ? "the header" : "the first row";
    Cells cells;
    line_split(line, head->separator, &cells);
    if (cells.indent < head->indent)
        return FAIL(err, "line %zu: '%s' begins in a column that is empty in %s", line->number,
                    span_quote(line->text).text, model);
    if (cells.indent > head->indent)
        return FAIL(err, "line %zu: %s is missing", line->number,
                    head->layout->names[head->order[0]]);
    if (cells.count != head->layout->count)
        return FAIL(err, "line %zu: '%s' has %zu column%s, and %s has %zu%s", line->number,
                    span_quote(line->text).text, cells.count, cells.count == 1 ? "" : "s", model,
                    head->layout->count,
                    head->separator == ',' && cells.count > head->layout->count
                        ? " (a comma inside a number?)"
                        : "");
    *row = (SheetRow){.line = line->number};
    for (size_t k = 0; k < cells.count; k++)
        if (!read_cell(p, (Witness){line->number, cells.at[k]}, head->layout->names[head->order[k]],
                       &row->at[head->order[k]], err))
            return false;
    return true;
}

bool sheet_parse(const Text *text, const SheetFormat *format, Sheet *sheet, Error *err) {
    Parser p = {.format = format};
    if (!check_limits(text, err) || !sheet_head(text, format, &p.head, err))
        return false;
    sheet->layout = p.head.layout;
    SheetRow row;
    for (Line line = p.head.above; line_next(&line);)
        if (line.kind == LINE_CONTENT && !(interrupt_poll(err) && read_row(&p, &line, &row, err) &&
                                           PUSH(&sheet->rows, err, row)))
            return false;
    return !p.mark || p.mark_is_decimal ||
           FAIL(err,
                "line %zu: the '%c' in '%s' may mark decimals or thousands; if decimals, give "
                "the option decimal = \"%c\"",
                p.marked.line, p.mark, span_quote(p.marked.cell).text, p.mark);
}
