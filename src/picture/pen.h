/* Turning edges into polylines that are right to a pixel inside a view, and short outside it. */
#ifndef GFUN_PICTURE_PEN_H
#define GFUN_PICTURE_PEN_H

#include "base/table.h"
#include "geometry/curve/boxes.h"
#include "geometry/set/node.h"

/* Points, with a NaN after each polyline. */
typedef ARRAY(Complex) Strokes;

/* What lies outside the box is moved to the nearest point of its border, which changes no winding
 * number inside. After a failure `ok` is false, and the pen draws nothing more. */
typedef struct Pen {
    Strokes *strokes;
    Box box;
    double pixel; /* the side of one */
    Error *err;
    bool ok;
    bool down;             /* a polyline has been begun */
    XComplex at;           /* its last point, before that was moved into the box */
    unsigned char *dotted; /* a flag for each pixel, made on demand */
    Table stroked;         /* the strokes so far */
} Pen;

/* Releases all but the strokes. */
void pen_clear(Pen *pen);

/* Whether a set within this hull may reach into the box. */
bool pen_sees(const Pen *pen, const Hull *hull);

/* Enters a stretch of an edge in `seen`, and counts those before it that would look the same. */
double pen_count_alike(Pen *pen, Table *seen, const Edge *edge, XReal t0, XReal t1);

/* A polyline of its own along an edge from t0 to t1, which may be the end of a ray; but not
 * if it would look like one that the pen has drawn. */
void pen_stroke(Pen *pen, const Edge *edge, XReal t0, XReal t1);

/* A short stroke for a set of about a pixel, unless that pixel has one already. */
void pen_dot(Pen *pen, const Hull *hull);

/* The polygon that covers a filled part, or its complement if the part is inverted. */
void pen_fill(Pen *pen, const Placed *part);

#endif
