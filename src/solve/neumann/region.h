/* The captured region at one radius, made ready for the integral equation. Always u = U + v, where
 * U takes the jumps of the data on the outer curve, and v is 0 there and 1 - U on the holes. */
#ifndef GFUN_SOLVE_NEUMANN_REGION_H
#define GFUN_SOLVE_NEUMANN_REGION_H

#include "bie/border.h"
#include "geometry/set/domain.h"
#include "map/lens.h"
#include "map/mobius.h"
#include "solve/neumann/preimages.h"

/* What the outer curve is, and so what U is. */
typedef enum Outer {
    OUTER_WALL,    /* all boundary: u = 1 */
    OUTER_CIRCLE,  /* the capture circle: U = 0 (sections 3.1 and 4.1) */
    OUTER_LENS,    /* one circle crossed: U_r (section 3.2) */
    OUTER_SLIT,    /* one radial slit crossed, with any others on its line: V_r (section 4.2) */
    OUTER_GENERAL, /* U from the Riemann map (section 5) */
} Outer;

/* Start from {0}; release with region_clear, also after an error. */
typedef struct Region {
    double r;
    Outer outer;
    Lens lens;
    SlitDisk slit_disk;
    Border curves; /* the outer curve, but for OUTER_SLIT; then the holes that are not slits */
    Border flats;  /* the holes that are slits */
    Slits slits;   /* the same; for OUTER_SLIT, their images under psi and then the mirror images */
    Border circles; /* in the plane of the equation: the unit circle for OUTER_SLIT; the slits' */
    const Preimage *preimage;
    Preimage own;      /* that of the half-plane, which depends on r */
    Mobius to_disk;    /* for OUTER_SLIT, after the pre-image */
    Complex alpha;     /* the base, in the plane of the equation */
    double error;      /* of g, from moving slits and from the pre-image */
    double base_shift; /* the pre-image's miss, over the base's distance from the slits */
} Region;

/* The error of a region that the method does not cover names "green". */
bool region_build(Region *region, const Domain *domain, double r, double tol, Error *err);
void region_clear(Region *region);

/* For region_build: the error for what is not covered; and moving the holes that are slits from
 * the curves to the flats, or to the outer curve where that changes g by less than `allowed`. */
bool region_refuse(const char *what, Complex where, Error *err);
bool region_take_slits(Region *region, Complex base, double allowed, Error *err);

/* Sets `branches` on the outer curve, for unfold. */
bool region_choose_branches(Region *region, Error *err);

/* Whether U is the whole answer, and known in closed form. */
static inline bool region_is_closed_form(const Region *region) {
    return region->outer == OUTER_WALL ||
           (region->outer != OUTER_GENERAL && region->curves.bounded &&
            region->curves.loops.n == 1 && region->slits.n == 0);
}

/* The error of g that no choice of nodes mends. By Harnack's inequality, a slit near the base
 * matters in proportion to 1 - g. */
static inline double region_error(const Region *region, double g) {
    return region->error + region->curves.leak +
           2 * region->base_shift * (fabs(1 - g) + region->base_shift);
}

static inline size_t region_curves(const Region *region) {
    return region->curves.loops.n + region->circles.loops.n;
}

static inline double region_nodes(const Region *region, int level) {
    return border_nodes(&region->curves, level) + border_nodes(&region->circles, level);
}

/* Finds the pre-image and the circles. */
bool region_transplant(Region *region, Preimages *preimages, Error *err);

/* From the user's plane to that of the equation; the context is the region. */
Conformal region_forward;

/* U in closed form: at a point of the user's plane, and at one of the equation's. */
double region_measure(const Region *region, Complex z);
double region_measure_behind(const Region *region, Complex zeta);

/* Chooses the nodes: n on each curve, or if that is 0 enough for `tol`. */
bool region_plan(Region *region, double tol, size_t n, Error *err);

typedef struct Attempt {
    double g, residual;
    size_t unknowns;
} Attempt;

bool region_solve(const Region *region, int level, double tol, int threads, Attempt *attempt,
                  Error *err);

#endif
