/* The disk |z| < r less a disk that crosses it, and its map onto the upper half-plane: section 3.2
 * of Green and Nasser. */
#ifndef GFUN_MAP_LENS_H
#define GFUN_MAP_LENS_H

#include "bie/contour.h"

typedef struct Lens {
    Complex axis;     /* r times the direction of the disk */
    double k2, width; /* k^2 and W(s1), as defined in lens.c */
} Lens;

/* The other circle crosses the axis, of modulus 1, at `near` < r. Its curvature is 1 / R for a disk
 * that is taken away, and -1 / R for one that the region lies inside. It crosses the capture circle
 * if k2 < 0, and touches it if k2 = 0. `depth` is r - near, which the caller forms without
 * cancellation. */
Lens lens_of(XReal r, XComplex axis, XReal near, XReal depth, XReal curvature);

/* U_r: 1 on the other circle and 0 on the capture circle, whether they meet or not. */
double lens_measure(const Lens *lens, Complex z);

/* These need k2 <= 0. */
Jet lens_map(const Lens *lens, Complex z);
Complex lens_inverse(const Lens *lens, Complex w);

#endif
