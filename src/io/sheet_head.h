/* What stands above the numbers of a table: titles, comments and a header. */
#ifndef GFUN_IO_SHEET_HEAD_H
#define GFUN_IO_SHEET_HEAD_H

#include "io/line.h"
#include "io/sheet.h"

typedef struct Head {
    const Layout *layout;
    size_t order[SHEET_COLUMNS]; /* where each column of the file goes in the layout */
    bool named;                  /* whether there is a header */
    char separator;
    size_t indent;
    Line above; /* the line before the first row */
} Head;

bool sheet_head(const Text *text, const SheetFormat *format, Head *head, Error *err);

#endif
