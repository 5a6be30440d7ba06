/* The captured region at one radius, made ready for the integral equation. Always u = U + v, where
 * U takes the jumps of the data on the outer curve, and v is 0 there and 1 - U on the holes. */
#ifndef GFUN_SOLVE_NEUMANN_REGION_H
#define GFUN_SOLVE_NEUMANN_REGION_H

#include "bie/border.h"
#include "geometry/set/domain.h"
#include "map/lens.h"
#include "map/mobius.h"
#include "map/notch.h"
#include "map/slit_disk.h"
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
    Complex base; /* for messages; all else is measured from it */
    Outer outer;
    Lens lens;
    SlitDisk slit_disk;
    Border curves;     /* the outer curve, but for OUTER_SLIT; then the holes that are not slits */
    Border slit_holes; /* the holes that are slits */
    Slits slits; /* the same; for OUTER_SLIT, their images under psi and then the mirror images */
    Border circles;  /* in the plane of the equation: the unit circle for OUTER_SLIT, then the
                        pre-images of the slits */
    Notches notches; /* of the holes; once the nodes are planned, in the plane of the equation */
    const Preimage *preimage;
    Preimage own;        /* that of the half-plane, which depends on r */
    Mobius to_disk;      /* for OUTER_SLIT, after the pre-image */
    Complex alpha;       /* the base, in the plane of the equation */
    double error;        /* of g, from moving slits and from the pre-image */
    double miss_at_base; /* the pre-image's miss, over the base's distance from the slits */
} Region;

/* The error of a region that the method does not cover names "green". */
bool region_build(Region *region, const Domain *domain, double r, double tol, Error *err);
void region_clear(Region *region);

/* Fails with the error for what the method does not cover, at a point of the user's plane. */
bool region_refuse(const char *what, Complex where, Error *err);

/* Moves each hole that is a slit from `curves` to `slit_holes`. One that all but reaches the
 * capture circle joins the outer curve instead, if that changes g by less than `allowed`. */
bool region_take_slits(Region *region, double allowed, Error *err);

/* Sets `branches` on the outer curve, for unfold. */
bool region_choose_branches(Region *region, Error *err);

/* Whether U is the whole answer, and known in closed form. */
static inline bool region_is_closed_form(const Region *region) {
    return region->outer == OUTER_WALL ||
           (region->outer != OUTER_GENERAL && region->curves.bounded &&
            region->curves.loops.n == 1 && region->slits.n == 0);
}

/* The error of g that no choice of nodes mends. Its last term is for a slit that is off by the
 * share s of its distance from the base. That moves the base by s in effect, and by Harnack's
 * inequality the positive function 1 - u then changes by at most about 2 s (1 - g). */
static inline double region_error(const Region *region, double g) {
    return region->error + region->curves.cut_measure +
           2 * region->miss_at_base * (fabs(1 - g) + region->miss_at_base);
}

static inline size_t region_curves(const Region *region) {
    return region->curves.loops.n + region->circles.loops.n;
}

static inline double region_nodes(const Region *region, int level) {
    return border_nodes(&region->curves, level) + border_nodes(&region->circles, level);
}

/* Finds the pre-image and the circles. */
bool region_transplant(Region *region, Preimages *preimages, int threads, Error *err);

/* From the user's plane to that of the equation; the context is the region. */
ConformalMap region_forward;

/* U in closed form: at a point of the user's plane, and at one of the equation's. */
double region_measure(const Region *region, Complex z);
double region_measure_at_preimage(const Region *region, Complex zeta);

/* Chooses the nodes: n on each curve, or if that is 0 enough for `tol`. */
bool region_plan(Region *region, double tol, size_t n, Error *err);

/* g from one level of refinement, and what its equations leave unsatisfied. */
typedef struct Approximation {
    double g, residual;
    size_t unknowns;
} Approximation;

bool region_solve(const Region *region, int level, double tol, int threads,
                  Approximation *approximation, Error *err);

#endif
