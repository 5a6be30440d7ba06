/* A conformal map of one domain onto another. Maps are counted references, to be made, used and
 * released on one thread. Constructors return a new reference, or NULL. */
#ifndef GFUN_MAP_MAP_H
#define GFUN_MAP_MAP_H

#include "map/lens.h"
#include "map/mobius.h"
#include "map/preimage.h"
#include "map/riemann.h"

typedef struct Map Map;

/* Each is given a point of the closed domain, and may return what is not finite. */
typedef struct MapKind {
    const char *name;
    bool (*forward)(const Map *map, Complex z, Jet *jet, Error *err);
    /* May raise *doubt: how far the result may be off, for the size of the domain. */
    bool (*backward)(const Map *map, Complex w, Jet *jet, double *doubt, Error *err);
    double (*measure)(const Map *map, Complex z); /* may be NULL */
} MapKind;

struct Map {
    const MapKind *kind;
    size_t references;
    Domain *source, *target;
    double tol, error; /* asked for, and reached; both 0 for a closed form */
    size_t unknowns;
    Lens lens;
    SlitDisk slit_disk;
    Riemann riemann;
    Preimage preimage;
    Mobius finish; /* what follows the pre-image */
};

Map *map_lens(Complex centre, double radius, double r, Error *err);
Map *map_slit_disk(double a, double r, Error *err);
Map *map_riemann(const Domain *domain, double tol, int threads, Error *err);
Map *map_circular(const Domain *domain, double tol, int threads, Error *err);

void map_release(Map *map);

/* For constructors: a map that takes its source over, which may be NULL after an error; and the
 * map itself if it is complete and `ok`, else NULL after releasing it. */
Map *map_begin(const MapKind *kind, Domain *source, Error *err);
Map *map_finish(Map *map, bool ok);

/* The point of a domain's boundary that is nearest to z, and the noise of the boundary there. */
bool map_foot(const Domain *domain, Complex z, Complex *foot, double *noise, Error *err);

#endif
