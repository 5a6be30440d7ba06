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

/* A notch is a corner within this angle, in radians, of 2 pi. The nodes that an unopened one needs
 * grow like 1 / angle, and here come to about what its two extra splits cost. */
#define SHARP_ANGLE 0.6

/* Appends the loop's notches, and splits its sides at the ends of their cuts. It leaves out one
 * that is close to a notch of an earlier loop; and one close to any of `slits`, which may be NULL,
 * since mapping those away would bend its cut. */
bool notches_find(Notches *notches, Loop *loop, const Border *slits, Error *err);

/* The singular points that nodes must allow for: the base, and the far ends of the cuts. There are
 * notches->n + 1 of them, in memory to free. */
Complex *notches_singular_points(const Notches *notches, Error *err);

/* The same notch after a map that is conformal about its cut. */
bool notch_transplant(Notch *notch, ConformalMap *map, const void *context, Error *err);

/* The map that opens them all, at a point and on a contour. The first also gives its derivative. */
Anchored notches_open(const Notches *notches, Anchored z, Complex *slope);
bool notches_open_contour(const Notches *notches, Contour *contour, Error *err);

#endif
