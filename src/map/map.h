/* A conformal map of one domain onto another. Maps are counted references, to be made, used and
 * released on one thread. A kind of map is one file, map_<kind>.c, which holds its state, its
 * MapKind and its constructor. */
#ifndef GFUN_MAP_MAP_H
#define GFUN_MAP_MAP_H

#include "bie/contour.h"
#include "geometry/set/domain.h"

typedef struct Map Map;

/* Each function is given a point of the closed domain, and may return what is not finite. */
typedef struct MapKind {
    const char *name;
    size_t size; /* of the state, which starts as zeros */
    bool (*forward)(const Map *map, Complex z, Jet *jet, Error *err);
    /* It may set *uncertainty: how far the result may be off, as a share of the domain's size. */
    bool (*backward)(const Map *map, Complex w, Jet *jet, double *uncertainty, Error *err);
    double (*measure)(const Map *map, Complex z); /* the paper's U_r or V_r; may be NULL */
    void (*clear)(void *state);                   /* releases what the state holds; may be NULL */
} MapKind;

struct Map {
    const MapKind *kind;
    void *state;
    size_t references;
    Domain *source, *target;
    double tol, error; /* asked for, and reached; both 0 for a closed form */
    size_t unknowns;
};

/* Each returns a new reference, or NULL. */
Map *map_lens(Complex centre, double radius, double r, Error *err);
Map *map_slit_disk(double a, double r, Error *err);
Map *map_riemann(const Domain *domain, double tol, int threads, Error *err);
Map *map_circular(const Domain *domain, double tol, int threads, Error *err);

void map_release(Map *map);

/* A constructor starts with this. The map takes over `source`; if that is NULL, the error that made
 * it so is passed on. */
Map *map_begin(const MapKind *kind, Domain *source, Error *err);

/* A constructor ends with this. It returns the map if that has a target and `ok` holds, and
 * otherwise releases it and returns NULL. */
Map *map_finish(Map *map, bool ok);

/* The same two steps for a map of the disk |z| < r, less a part that it takes over, onto the upper
 * half-plane. The second finds the target. */
Map *map_begin_in_disk(const MapKind *kind, Part *part, double r, Complex base, Error *err);
Map *map_finish_in_half_plane(Map *map, Error *err);

/* The domain inside one part and outside another, which may be NULL. It takes both over. If
 * `inside` is NULL, the error that made it so is passed on. */
Domain *domain_of_parts(Part *inside, Part *outside, Complex base, Error *err);

/* The point of a domain's boundary that is nearest to z, and the noise of the boundary there. */
bool boundary_foot(const Domain *domain, Complex z, Complex *foot, double *noise, Error *err);

#endif
