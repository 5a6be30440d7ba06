/* A domain: the component, around a base, of what is inside one filled part and outside a set. */
#ifndef GFUN_GEOMETRY_DOMAIN_H
#define GFUN_GEOMETRY_DOMAIN_H

#include "geometry/faces.h"
#include "geometry/shape.h"

enum { MAX_BREAKPOINTS = 4000000, MAX_FRONTIER = 400000 };

typedef struct Domain {
    Shape *outside, *inside; /* either may be NULL */
    Complex base;
    int root_count;
    Placed roots[2]; /* the whole boundary, moved so that the base is at 0 */
    double distance; /* from the base to the boundary */
    double reach;    /* from this radius on the whole domain is captured; may be INFINITY */
    Scene scene;     /* with the faces, made by the first domain_contains */
    Faces faces;
} Domain;

/* Keeps its own references to the shapes. Release with domain_free. */
Domain *domain_new(Shape *outside, Shape *inside, Complex base, Error *err);
void domain_free(Domain *domain);

/* What to open for the capture radius r, which may be INFINITY: everything, until the caller allows
 * groups. */
Opening domain_opening(const Domain *domain, double r);

/* The domain is open: it does not contain its boundary. For one thread at a time. */
bool domain_contains(Domain *domain, Complex z, bool *contains, Error *err);

/* The numbers of parts within the closed capture disk, and of others that meet it. */
bool domain_regime(const Domain *domain, double r, double *enclosed, double *crossed, Error *err);

typedef ARRAY(double) Radii;

/* Appends, sorted and without repeats, the radii at which the regime changes. */
bool domain_breakpoints(const Domain *domain, Radii *radii, Error *err);

/* The same for the radii in [from, to] at which g or h may have a kink: where the circle touches an
 * edge or passes a vertex. A group smaller than `resolution` gives only its first and last.
 * `jumps` gets those at which boundary lies on the circle. */
bool domain_kinks(const Domain *domain, double from, double to, double resolution, Radii *kinks,
                  Radii *jumps, Error *err);

#endif
