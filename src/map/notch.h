/* Widening the sharp notches of a Jordan curve: corners of nearly 2 pi, and inward cusps. The
 * trapezoidal rule cannot tell their two sides apart. An inverse Joukowski map about a short cut
 * inside each notch parts them, and halves the angle. */
#ifndef GFUN_MAP_NOTCH_H
#define GFUN_MAP_NOTCH_H

#include "bie/border.h"

/* The cut is the arc from `tip` to `far` on which turn (z - tip) / (z - far) is negative. */
typedef struct Notch {
    Complex tip, far, turn;
} Notch;

typedef ARRAY(Notch) Notches;

/* Appends the loop's notches, and splits its sides at the ends of their cuts. */
bool notches_find(Notches *notches, Loop *loop, Error *err);

/* The map that opens them all, at a point and on a contour. */
Jet notches_open(const Notches *notches, Complex z);
bool notches_open_contour(const Notches *notches, Contour *contour, Error *err);

#endif
