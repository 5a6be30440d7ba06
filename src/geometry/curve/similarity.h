/* The maps z -> a z + b and z -> a conj(z) + b. They are composed and applied in precise
 * arithmetic, so a part 32 copies deep, or a hair's breadth from the base, lies where the user put
 * it. */
#ifndef GFUN_GEOMETRY_CURVE_SIMILARITY_H
#define GFUN_GEOMETRY_CURVE_SIMILARITY_H

#include "base/precise.h"

/* Coordinates and radii stay below this and sizes above its inverse, so no square overflows. */
#define MAX_COORDINATE 1e60

typedef struct Similarity {
    XComplex a, b;
    bool reflects;
    Complex a_rest, b_rest;
} Similarity;

static inline Similarity similarity_of_precise(PreciseComplex a, PreciseComplex b, bool reflects) {
    return (Similarity){a.value, b.value, reflects, a.rest, b.rest};
}

static inline Similarity similarity_of(XComplex a, XComplex b, bool reflects) {
    return similarity_of_precise(cprecise(a), cprecise(b), reflects);
}

static inline Similarity similarity_shift(XComplex b) {
    return similarity_of(1, b, false);
}

static inline PreciseComplex similarity_a(const Similarity *s) {
    return (PreciseComplex){s->a, s->a_rest};
}

static inline PreciseComplex similarity_b(const Similarity *s) {
    return (PreciseComplex){s->b, s->b_rest};
}

/* The map that takes z to 0 by a shift. */
static inline Similarity similarity_centring(PreciseComplex z) {
    return (Similarity){1, -z.value, false, 0, -z.rest};
}

/* The image of a difference of points, and of a point. Most maps are shifts, and need no product.
 */
static ALWAYS_INLINE PreciseComplex similarity_precise_turn(const Similarity *s, PreciseComplex v) {
    v = s->reflects ? cprecise_conj(v) : v;
    return s->a == 1 && s->a_rest == 0 ? v : cprecise_mul(similarity_a(s), v);
}

static ALWAYS_INLINE PreciseComplex similarity_precise_apply(const Similarity *s,
                                                             PreciseComplex z) {
    return cprecise_add(similarity_precise_turn(s, z), similarity_b(s));
}

/* The same, each to within a rounding of its own size. */
static inline XComplex similarity_turn(const Similarity *s, XComplex v) {
    return s->a * (s->reflects ? xconj(v) : v);
}

static inline XComplex similarity_apply(const Similarity *s, XComplex z) {
    return similarity_precise_apply(s, cprecise(z)).value;
}

/* s after t. */
static inline Similarity similarity_compose(const Similarity *s, const Similarity *t) {
    return similarity_of_precise(similarity_precise_turn(s, similarity_a(t)),
                                 similarity_precise_apply(s, similarity_b(t)),
                                 s->reflects != t->reflects);
}

/* w = a z + b gives z = (w - b) / a, and w = a conj(z) + b gives z = conj(w - b) / conj(a). */
static inline Similarity similarity_inverse(const Similarity *s) {
    PreciseComplex a = similarity_a(s);
    Similarity back =
        similarity_of_precise(cprecise_over(s->reflects ? a : cprecise_conj(a), cprecise_dot(a, a)),
                              cprecise(0), s->reflects);
    PreciseComplex shift = similarity_precise_turn(&back, similarity_b(s));
    back.b = -shift.value;
    back.b_rest = -shift.rest;
    return back;
}

static inline XReal similarity_scale(const Similarity *s) {
    return xmodulus(s->a);
}

#endif
