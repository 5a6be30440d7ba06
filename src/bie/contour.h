/* Closed curves, known at equal steps of their parameters: the nodes of the trapezoidal rule. The
 * domain lies on their left. */
#ifndef GFUN_BIE_CONTOUR_H
#define GFUN_BIE_CONTOUR_H

#include "base/memory.h"
#include "numerics/fmm.h"

typedef struct Curve {
    size_t first, n; /* its nodes */
} Curve;

/* Node j lies at hi[j] + lo[j]: a corner or a centre, and an offset that may be far below its
 * rounding. dz[j] is the node's velocity times the step. Start from {0}; release with
 * contour_clear. */
typedef struct Contour {
    size_t count, room;
    Complex *hi, *lo, *dz;
    ARRAY(Curve) curves;
} Contour;

/* The most memory that a solve takes for each node, with its multipole plan and its Krylov
 * vectors. */
enum { CONTOUR_NODE_BYTES = 1500 };

/* Refuses a contour of this many nodes if solving on it would take too much memory. */
bool contour_admit(double count, Error *err);

/* Appends a curve of n nodes, which the caller sets. */
bool contour_extend(Contour *contour, size_t n, Error *err);
void contour_clear(Contour *contour);

/* Node j, less z. */
static inline Complex contour_from(const Contour *contour, size_t j, Complex z) {
    return (contour->hi[j] - z) + contour->lo[j];
}

/* A point hi + lo, held as a node is. */
typedef struct Anchored {
    Complex hi, lo;
} Anchored;

static inline FmmPoints contour_points(const Contour *contour) {
    return (FmmPoints){contour->count, contour->hi, contour->lo};
}

/* Whether the polygon of a curve's nodes goes round z. */
bool contour_surrounds(const Contour *contour, Curve curve, Complex z);

/* The first curve alone, sharing the contour's memory. */
static inline Contour contour_outer(const Contour *contour) {
    Contour outer = *contour;
    outer.count = contour->curves.at[0].n;
    outer.curves.n = 1;
    return outer;
}

/* The point nearest to z on the chords of a contour of one curve, among the two at its nearest
 * node. */
Anchored contour_foot(const Contour *contour, Anchored z);

/* The value and the derivative of an analytic function. */
typedef struct Jet {
    Complex value, slope;
} Jet;

/* Below this winding number a point is more than a quarter of a step outside the nodes, where the
 * barycentric formula no longer follows the function. */
#define LEAST_WINDING 0.25

/* Cauchy's integral in barycentric form, for a function with the boundary values f on a bounded
 * domain. It is accurate up to and on the boundary. *winding is the modulus of the rule's winding
 * number about z: at least 1/2 in the closed domain, and falling to 0 within a few steps outside
 * it. */
Jet contour_cauchy(const Contour *contour, const Complex *f, Anchored z, double *winding);

/* The values alone at many points, none of which may be a node. */
bool contour_cauchy_all(const Contour *contour, const Complex *f, FmmPoints points, Complex *values,
                        int threads, Error *err);

/* Replaces the curves by their images under a map that is conformal on them. `scale` is the size of
 * the whole. */
typedef bool ConformalMap(const void *context, Complex z, Jet *jet, Error *err);
bool contour_transplant(Contour *contour, ConformalMap *map, const void *context, double scale,
                        Error *err);

#endif
