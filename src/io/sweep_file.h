/* A sweep as CSV or JSON. Both give the numbers back exactly; JSON also says how they were made. */
#ifndef GFUN_IO_SWEEP_FILE_H
#define GFUN_IO_SWEEP_FILE_H

#include "io/settings.h"
#include "io/text.h"
#include "solve/sweep.h"

/* Start from {0}; release with sweep_file_clear, also after an error. */
typedef struct SweepFile {
    Rows rows; /* without settings, `converged` means nothing */
    bool with_h;
    Settings settings;
    const char *version; /* of the gfun that solved it, or NULL */
    Arena strings;
} SweepFile;

void sweep_file_clear(SweepFile *file);

/* The arrays of a sweep, in the order of a file's columns. */
enum { SWEEP_COLUMNS = 4 };
typedef struct Column {
    const char *name;
    size_t offset; /* in a Row */
    double greatest;
} Column;
extern const Column sweep_columns[SWEEP_COLUMNS];

static inline bool column_is_used(const Column *column, bool with_h) {
    return with_h || column->offset != offsetof(Row, h);
}

static inline double *column_cell(const Column *column, Row *row) {
    return (double *)((char *)row + column->offset);
}

/* A sweep lists the rows that follow a jump, and those that missed tol. */
typedef enum Mark { MARK_JUMP, MARK_MISSED } Mark;

static inline const char *mark_name(Mark mark) {
    return mark == MARK_JUMP ? "jumps" : "missed";
}

static inline bool row_has_mark(const Row *row, Mark mark) {
    return mark == MARK_JUMP ? row->jump : !row->converged;
}

static inline void row_set_mark(Row *row, Mark mark) {
    if (mark == MARK_JUMP)
        row->jump = true;
    else
        row->converged = false;
}

/* Refuses numbers that no sweep has. */
bool row_check(Row *row, Error *err);

/* Each appends to a text. */
bool sweep_write_csv(const SweepFile *file, Text *text, Error *err);
bool sweep_write_json(const SweepFile *file, Text *text, Error *err);

/* Decodes the bytes in place, and tells the format from them. */
bool sweep_parse(Text *bytes, char decimal, SweepFile *file, Error *err);

/* For sweep_parse. */
bool sweep_parse_json(const Text *text, SweepFile *file, Error *err);

#endif
