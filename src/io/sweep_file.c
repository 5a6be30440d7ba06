#include "io/sweep_file.h"

#include "base/interrupt.h"
#include "io/decode.h"
#include "io/sheet.h"

#include <stdlib.h>
#include <string.h>

const Column sweep_columns[] = {
    {"r", offsetof(Row, r), MAX_COORDINATE},
    {"g", offsetof(Row, g), 1},
    {"h", offsetof(Row, h), 1},
    {"error", offsetof(Row, error), 1},
};

void sweep_file_clear(SweepFile *file) {
    free(file->rows.at);
    arena_clear(&file->strings);
}

bool row_check(Row *row, Error *err) {
    for (const Column *column = sweep_columns; column < sweep_columns + SWEEP_COLUMNS; column++) {
        double x = *column_cell(column, row);
        if (!(x >= 0 && x <= column->greatest))
            return FAIL(err, "%s must be from 0 to %g, not %.17g", column->name, column->greatest,
                        x);
    }
    return true;
}

bool sweep_write_csv(const SweepFile *file, Text *text, Error *err) {
    bool ok = text_print(text, err, file->with_h ? "r,g,h,error\n" : "r,g,error\n");
    for (size_t k = 0; ok && k < file->rows.n; k++) {
        const Row *row = &file->rows.at[k];
        ok = interrupt_poll(err) && text_print(text, err, "%.17g,%.17g,", row->r, row->g) &&
             (!file->with_h || text_print(text, err, "%.17g,", row->h)) &&
             text_print(text, err, "%.17g\n", row->error);
    }
    return ok;
}

static bool parse_csv(const Text *text, char decimal, SweepFile *file, Error *err) {
    static const Layout layouts[] = {{3, {"r", "g", "error"}}, {4, {"r", "g", "h", "error"}}, {0}};
    const SheetFormat format = {layouts, "r,g,error or r,g,h,error", true, decimal};
    Sheet sheet = {0};
    Error cause;
    bool ok = sheet_parse(text, &format, &sheet, err);
    file->with_h = sheet.layout == &layouts[1];
    for (size_t k = 0; ok && k < sheet.rows.n; k++) {
        const double *at = sheet.rows.at[k].at;
        Row row = {at[0], at[1], file->with_h ? at[2] : 0, .error = at[2 + file->with_h]};
        ok = (row_check(&row, &cause) ||
              FAIL(err, "line %zu: %s", sheet.rows.at[k].line, cause.message)) &&
             PUSH(&file->rows, err, row);
    }
    free(sheet.rows.at);
    return ok;
}

bool sweep_parse(Text *bytes, char decimal, SweepFile *file, Error *err) {
    if (!decode_text(bytes, err))
        return false;
    if (bytes->at[strspn(bytes->at, " \t\n")] == '{')
        return sweep_parse_json(bytes, file, err);
    return parse_csv(bytes, decimal, file, err);
}
