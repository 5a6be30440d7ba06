/* A table of disks, of slits, or of one polygon's vertices. */
#ifndef GFUN_IO_SHAPE_FILE_H
#define GFUN_IO_SHAPE_FILE_H

#include "geometry/set/shape.h"
#include "io/text.h"

/* A new reference, or NULL. Decodes the bytes in place. `decimal` is as in SheetFormat. */
Shape *shape_parse(Text *bytes, char decimal, Error *err);

/* About the memory that a shape from shape_parse holds for each row. */
enum { SHAPE_ROW_BYTES = sizeof(Shape) + sizeof(Part) + sizeof(Edge) };

#endif
