/* A domain: the component, around a base, of what is inside one filled part and outside a set. */
#ifndef GFUN_GEOMETRY_SET_DOMAIN_H
#define GFUN_GEOMETRY_SET_DOMAIN_H

#include "geometry/set/shape.h"

enum { MAX_BREAKPOINTS = 4000000 };

/* A domain keeps what has been computed from it, such as its faces or a solved density, and frees
 * that with itself. Each user of this declares one static KeptKind. */
typedef struct KeptKind {
    size_t size;                /* of the state, which starts as zeros */
    void (*clear)(void *state); /* releases what the state holds */
} KeptKind;

typedef struct Kept {
    const KeptKind *kind;
    void *state;
} Kept;

typedef struct Domain {
    Shape *outside, *inside; /* either may be NULL */
    Complex base;
    int root_count;
    /* The whole boundary, moved so that the base is at 0: as the user wrote it; and with simpler
     * parts in place of some, which leave the base's face as it is. */
    Placed written[2], roots[2];
    double distance; /* from the base to the boundary */
    double reach;    /* from this radius on the whole domain is captured; may be INFINITY */
    ARRAY(Kept) kept;
} Domain;

/* The two ends of domain_new, between which the roots may be simplified. The second checks the base
 * and measures its distances. */
Domain *domain_begin(Shape *outside, Shape *inside, Complex base, Error *err);
bool domain_finish(Domain *domain, Error *err);

void domain_free(Domain *domain);

/* The state of one kind. The first gives NULL if there is none yet; the second makes it then, and
 * gives NULL only if there is no memory. For one thread at a time. */
void *domain_kept(const Domain *domain, const KeptKind *kind);
void *domain_keep(Domain *domain, const KeptKind *kind, Error *err);

/* Finds the part that z, measured from the base, lies on or in. part->node is NULL if there is
 * none. */
bool domain_covering(const Domain *domain, XComplex z, Placed *part, Error *err);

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
