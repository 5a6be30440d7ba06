/* The Riemann map of the inside of a Jordan curve onto the unit disk. */
#ifndef GFUN_MAP_RIEMANN_H
#define GFUN_MAP_RIEMANN_H

#include "geometry/set/domain.h"
#include "map/notch.h"

/* The images w of a curve's nodes under the map with f(alpha) = 0 and f'(alpha) > 0. *residual is
 * what the equation leaves unsatisfied. */
bool riemann_boundary(const Contour *curve, Complex alpha, double tol, int threads, Complex *w,
                      double *residual, Error *err);

/* The map of a domain, with its base moved to 0. Start from {0}; release with riemann_clear, also
 * after an error. */
typedef struct Riemann {
    Contour contour, opened; /* the nodes, and their images once the notches are opened */
    Notches notches;
    Complex *w;
    Border border;        /* each of its horns and pockets goes to one point, within the error */
    Complex *horn_images; /* those points */
    double error;         /* of the values, all over the closed domain */
    double size;          /* the distance to the farthest node */
} Riemann;

bool riemann_build(Riemann *map, const Domain *domain, double tol, int threads, Error *err);
void riemann_clear(Riemann *map);

/* z is measured from the base. It is precise, since next to a reentrant corner the map is like a
 * root, and would magnify its rounding. */
Jet riemann_map(const Riemann *map, PreciseComplex z);

/* *uncertainty is how far the result may be off, as a share of the domain's size. It fails, naming
 * crowding, if rounding alone leaves the point unknown. */
bool riemann_inverse(const Riemann *map, Complex w, Jet *inverse, double *uncertainty, Error *err);

/* The values of the nodes' interpolant, which are the map's wherever nothing was cut off; *winding
 * is as in contour_cauchy. */
Jet riemann_interpolant(const Riemann *map, Anchored z, double *winding);

#endif
