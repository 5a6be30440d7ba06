/* Where the boundary values jump, as they do where an edge meets the capture circle, the density is
 * like c / s in the distance s from the vertex. No polynomial can follow that. So on each panel
 * that is anchored there, the density c ds / s, in the chart's s, is taken in closed form. A
 * problem subtracts the potential of these terms from its data, and adds it to its result. */
#ifndef GFUN_LAYER_JUMP_H
#define GFUN_LAYER_JUMP_H

#include "layer/system/collocation.h"

typedef struct Jump {
    const Element *panel;
    double value;    /* the limit of the boundary values along it */
    double strength; /* c */
} Jump;

typedef ARRAY(Jump) Jumps;

/* The limit of the boundary values at a panel's anchor. */
typedef bool JumpLimit(void *context, const Element *panel, double *value, Error *err);

/* Lists the jumps of a mesh, at the vertices where the data are singular and at those on the
 * capture circle, where the values are 0. Release with free(jumps->at). */
bool jumps_find(Jumps *jumps, const Mesh *mesh, JumpLimit *limit, void *context, Error *err);

/* In the plane, their total mass. It is finite, since the strengths at a vertex sum to 0. */
double jumps_mass(const Jumps *jumps);

/* Adds `factor` times their potential to out[k], at each point; in the plane, up to a constant. */
bool jumps_add(const Jumps *jumps, const Collocation *c, const Points *points, double factor,
               double *out, Error *err);

#endif
