/* Where the boundary values jump, as they do where an edge meets the capture circle, the density is
 * like c / s in the distance s. No polynomial can follow that, so on each panel that ends there
 * this much of the density is taken in closed form. */
#ifndef GFUN_SOLVE_GREEN_JUMP_H
#define GFUN_SOLVE_GREEN_JUMP_H

#include "solve/green/solution.h"

typedef struct Jump {
    const Vertex *vertex;
    size_t element;
    double heading;  /* from the vertex */
    double value;    /* the limit of the boundary values along it */
    double strength; /* c */
} Jump;

typedef ARRAY(Jump) Jumps;

typedef bool JumpLimit(const Solution *solution, const Element *e, double *value, Error *err);

/* Lists the jumps of the present mesh, at the vertices that are rough or on the circle. Release
 * with free(jumps->at). */
bool jumps_find(Jumps *jumps, const Solution *solution, JumpLimit *limit, Error *err);

/* In the plane, their total mass; it is finite, for the strengths at a vertex sum to 0. */
double jumps_mass(const Jumps *jumps, const Solution *solution);

/* Adds `factor` times their potential to out[k], at each point; in the plane, up to a constant. */
bool jumps_add(const Jumps *jumps, const Solution *solution, const Points *points, double factor,
               double *out, Error *err);

#endif
