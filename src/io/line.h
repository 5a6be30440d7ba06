/* The lines of a table, and the cells of a line. */
#ifndef GFUN_IO_LINE_H
#define GFUN_IO_LINE_H

#include "base/error.h"

#include <stddef.h>

enum { MOST_CELLS = 16 };

/* Part of a text that ends with a zero byte. */
typedef struct Span {
    const char *at, *end;
} Span;

typedef enum LineKind { LINE_BLANK, LINE_COMMENT, LINE_CONTENT } LineKind;

typedef struct Line {
    LineKind kind;
    size_t number;
    Span text; /* without a comment's mark, or the comment that follows content */
    const char *next;
} Line;

/* Moves on to the next line; false after the last. Start from {.next = text}. */
bool line_next(Line *line);

/* The cells from the first that is not empty to the last, trimmed and without their quotes. */
typedef struct Cells {
    size_t indent; /* the empty cells before them */
    size_t count;  /* may be more than are kept */
    Span at[MOST_CELLS];
} Cells;

/* The separator ' ' means tabs if any stand between the cells, and otherwise runs of spaces. */
void line_split(const Line *line, char separator, Cells *cells);

/* How a cell is written, if it is a decimal number. */
typedef struct Numeral {
    char mark;    /* '.', ',' or none */
    bool grouped; /* like 1,234: the mark may separate thousands */
    bool padded;  /* like 050: it may be the tail of another number */
} Numeral;

bool span_is_numeral(Span span, Numeral *numeral);

/* The value of a numeral. */
double span_value(Span span);

/* A span for a message: short, and with no control characters. */
typedef struct Quote {
    char text[48];
} Quote;

Quote span_quote(Span span);

#endif
