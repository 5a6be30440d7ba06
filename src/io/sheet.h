/* A table of numbers, as people save it from a spreadsheet, MATLAB or NumPy. Whatever could be read
 * in two ways is refused; errors give the line. */
#ifndef GFUN_IO_SHEET_H
#define GFUN_IO_SHEET_H

#include "io/text.h"

enum { SHEET_COLUMNS = 4, MAX_LINES = 2000000 };

/* The names of a kind of table's columns, in their usual order. */
typedef struct Layout {
    size_t count;
    const char *names[SHEET_COLUMNS];
} Layout;

typedef struct SheetFormat {
    const Layout *layouts; /* ends with {0} */
    const char *expected;  /* the layouts in words, for errors */
    bool needs_header;     /* otherwise the number of columns tells the layouts apart */
    char decimal;          /* '.' or ','; or none, to tell it from the numbers */
} SheetFormat;

typedef struct SheetRow {
    size_t line;
    double at[SHEET_COLUMNS]; /* finite, and in the layout's order */
} SheetRow;

/* Start from {0}; release with free(sheet.rows.at), also after an error. */
typedef struct Sheet {
    const Layout *layout;
    ARRAY(SheetRow) rows;
} Sheet;

/* Reads a text that has been through decode_text. With a header, there may be no rows. */
bool sheet_parse(const Text *text, const SheetFormat *format, Sheet *sheet, Error *err);

#endif
