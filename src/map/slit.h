/* Straight slits. */
#ifndef GFUN_MAP_SLIT_H
#define GFUN_MAP_SLIT_H

#include "bie/border.h"

/* From centre - half to centre + half. */
typedef struct Slit {
    Complex centre, half;
} Slit;

typedef ARRAY(Slit) Slits;

/* Its direction, of modulus 1. */
static inline Complex slit_axis(const Slit *slit) {
    return slit->half / modulus(slit->half);
}

/* The point of a slit that is nearest to z, as a multiple of its `half`. */
static inline double slit_foot(const Slit *slit, Complex z) {
    return clamp(dot(slit->half, z - slit->centre) / norm2(slit->half), -1, 1);
}

static inline double slit_distance(const Slit *slit, Complex z) {
    return modulus(z - slit->centre - slit_foot(slit, z) * slit->half);
}

/* Whether the sides that are not on the capture circle are all slits on the line through `on`; if
 * so, how far they reach along its axis, which has modulus 1. */
bool slits_lie_on_line(const Loop *loop, XComplex on, XComplex axis, XReal reach[2]);

/* Whether a hole is one straight slit, perhaps made of several that touch. */
bool slit_of_loop(const Loop *loop, Slit *slit);

/* The ends of such a hole, centre + half and centre - half, without their rounding. */
void slit_precise_tips(const Loop *loop, const Slit *slit, PreciseComplex tips[2]);

/* Appends the mirror images in the line through `on` along `axis`. The pre-image of a half-plane
 * less slits is one half of that of the plane less them and these. */
bool slits_add_mirrors(Slits *slits, XComplex on, XComplex axis, Error *err);

#endif
