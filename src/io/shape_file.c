#include "io/shape_file.h"

#include "base/interrupt.h"
#include "io/decode.h"
#include "io/sheet.h"

#include <stdlib.h>
#include <string.h>

enum { DISKS, SLITS, POLYGON };
static const Layout layouts[] = {
    [DISKS] = {3, {"x", "y", "r"}},
    [SLITS] = {4, {"x1", "y1", "x2", "y2"}},
    [POLYGON] = {2, {"x", "y"}},
    {0},
};

static bool check_rows(const Sheet *sheet, Error *err) {
    for (size_t k = 0; k < sheet->rows.n; k++)
        for (size_t j = 0; j < sheet->layout->count; j++)
            if (fabs(sheet->rows.at[k].at[j]) > MAX_COORDINATE)
                return FAIL(err, "line %zu: %s must be at most %g in size", sheet->rows.at[k].line,
                            sheet->layout->names[j], MAX_COORDINATE);
    return (sheet->rows.n > 0 || FAIL(err, "it has a header, but no rows")) &&
           memory_admit((double)sheet->rows.n * SHAPE_ROW_BYTES, "the shape", err);
}

static bool make_member(const Layout *layout, const SheetRow *row, Shape **member, Error *err) {
    Complex z = CMPLX(row->at[0], row->at[1]);
    Error cause;
    *member = shape_of_part(layout == &layouts[DISKS]
                                ? part_disk(z, row->at[2], &cause)
                                : part_slit(z, CMPLX(row->at[2], row->at[3]), &cause),
                            &cause);
    return *member || FAIL(err, "line %zu: %s", row->line, cause.message);
}

static Shape *make_union(const Sheet *sheet, Error *err) {
    Shape **members = NEW(Shape *, sheet->rows.n, err);
    size_t made = 0;
    while (members && made < sheet->rows.n && interrupt_poll(err) &&
           make_member(sheet->layout, &sheet->rows.at[made], &members[made], err))
        made++;
    Shape *shape = members && made == sheet->rows.n ? shape_union(members, made, err) : NULL;
    while (made > 0)
        shape_release(members[--made]);
    free(members);
    return shape;
}

/* part_chain names two sides that cross as "sides j and k"; side k starts at row k. */
static void blame_lines(const Sheet *sheet, const Error *cause, Error *err) {
    const SheetRow *rows = sheet->rows.at;
    char *rest = strstr(cause->message, "sides ");
    size_t j = rest ? strtoul(rest + strlen("sides "), &rest, 10) : 0;
    size_t k = j && strncmp(rest, " and ", 5) == 0 ? strtoul(rest + 5, NULL, 10) : 0;
    if (k > 0 && j <= sheet->rows.n && k <= sheet->rows.n)
        error_set(err, "lines %zu and %zu: %s", rows[j - 1].line, rows[k - 1].line, cause->message);
    else
        error_set(err, "lines %zu to %zu: %s", rows[0].line, rows[sheet->rows.n - 1].line,
                  cause->message);
}

static Shape *make_polygon(const Sheet *sheet, Error *err) {
    Corner *corners = NEW(Corner, sheet->rows.n, err);
    if (!corners)
        return NULL;
    for (size_t k = 0; k < sheet->rows.n; k++)
        corners[k].z = CMPLX(sheet->rows.at[k].at[0], sheet->rows.at[k].at[1]);
    Error cause = {"two columns make a polygon, which needs at least 3 rows"};
    Shape *shape = sheet->rows.n < 3
                       ? NULL
                       : shape_of_part(part_chain(corners, sheet->rows.n, true, &cause), &cause);
    if (!shape)
        blame_lines(sheet, &cause, err);
    free(corners);
    return shape;
}

Shape *shape_parse(Text *bytes, char decimal, Error *err) {
    const SheetFormat format = {layouts, "x,y,r (disks), x1,y1,x2,y2 (slits) or x,y (a polygon)",
                                .decimal = decimal};
    Sheet sheet = {0};
    Shape *shape = NULL;
    if (decode_text(bytes, err) && sheet_parse(bytes, &format, &sheet, err) &&
        check_rows(&sheet, err))
        shape = (sheet.layout == &layouts[POLYGON] ? make_polygon : make_union)(&sheet, err);
    free(sheet.rows.at);
    return shape;
}
