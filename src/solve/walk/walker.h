/* One Brownian path from the base, by Muller's walk on spheres: from a point, the path leaves any
 * empty disk about it at a uniform angle. */
#ifndef GFUN_SOLVE_WALK_WALKER_H
#define GFUN_SOLVE_WALK_WALKER_H

#include "geometry/set/domain.h"
#include "solve/walk/clearance.h"

/* What all the walks in one domain share. Any thread may read it. */
typedef struct WalkDomain {
    const Cell *boundary;
    int64_t seed;
    /* A walk ends within shell * L of the boundary, where L is the length over which the boundary
     * is like one straight line. About this share of the walks would have ended otherwise. */
    double shell;
    Arena arena;
} WalkDomain;

/* Borrows the domain. Release with walk_domain_clear, also after an error. */
bool walk_domain_init(WalkDomain *setting, const Domain *domain, int64_t seed, double shell,
                      Error *err);
void walk_domain_clear(WalkDomain *setting);

/* The points of a walk, relative to the base, about `step` apart. Release with free(points.at). */
typedef struct Trail {
    double step;
    ARRAY(Complex) points;
} Trail;

/* Runs the walk of the given number inside the capture radius r, which may be INFINITY, and appends
 * it to `trail` unless that is NULL. *radius is the least that holds the point at which it met the
 * boundary; INFINITY if the circle came first. */
bool walker_run(const WalkDomain *setting, uint64_t number, double r, Trail *trail, double *radius,
                Error *err);

#endif
