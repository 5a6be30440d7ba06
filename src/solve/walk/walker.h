/* One Brownian path from the base, by Muller's walk on spheres: from a point, the path leaves any
 * empty disk about it at a uniform angle. */
#ifndef GFUN_SOLVE_WALK_WALKER_H
#define GFUN_SOLVE_WALK_WALKER_H

#include "geometry/set/domain.h"
#include "solve/walk/clearance.h"

/* What all the walks in one domain share. Any thread may read it. */
typedef struct Course {
    const Cell *boundary;
    int64_t seed;
    /* A walk ends at this share of the distance within which the boundary is a plain line. The
     * share of the walks that would have ended otherwise is of the same order. */
    double shell;
    Arena arena;
} Course;

/* Borrows the domain. Release with course_clear, also after an error. */
bool course_init(Course *course, const Domain *domain, int64_t seed, double shell, Error *err);
void course_clear(Course *course);

/* The points of a walk, relative to the base, about `step` apart. Release with free(points.at). */
typedef struct Trail {
    double step;
    ARRAY(Complex) points;
} Trail;

/* Runs the walk of the given number inside the capture radius r, which may be INFINITY, and appends
 * it to `trail` unless that is NULL. *radius is the least that holds the point at which it met the
 * boundary; INFINITY if the circle came first. */
bool walker_run(const Course *course, uint64_t number, double r, Trail *trail, double *radius,
                Error *err);

#endif
