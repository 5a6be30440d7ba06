/* The maps z -> a z + b and z -> a conj(z) + b. */
#ifndef GFUN_GEOMETRY_CURVE_SIMILARITY_H
#define GFUN_GEOMETRY_CURVE_SIMILARITY_H

#include "base/number.h"

#include <stdbool.h>

/* Coordinates and radii stay below this and sizes above its inverse, so no square overflows. */
#define MAX_COORDINATE 1e60

typedef struct Similarity {
    XComplex a, b;
    bool reflects;
} Similarity;

static inline Similarity similarity_shift(XComplex b) {
    return (Similarity){1, b, false};
}

/* The image of a difference of points. */
static inline XComplex similarity_turn(const Similarity *s, XComplex v) {
    return s->a * (s->reflects ? xconj(v) : v);
}

static inline XComplex similarity_apply(const Similarity *s, XComplex z) {
    return similarity_turn(s, z) + s->b;
}

/* s after t. */
static inline Similarity similarity_compose(const Similarity *s, const Similarity *t) {
    return (Similarity){similarity_turn(s, t->a), similarity_apply(s, t->b),
                        s->reflects != t->reflects};
}

static inline Similarity similarity_inverse(const Similarity *s) {
    Similarity inverse = {(s->reflects ? s->a : xconj(s->a)) / xdot(s->a, s->a), 0, s->reflects};
    inverse.b = -similarity_turn(&inverse, s->b);
    return inverse;
}

static inline XReal similarity_scale(const Similarity *s) {
    return xmodulus(s->a);
}

#endif
