/* A density on a solution's mesh, through which a question can go down into the groups. */
#ifndef GFUN_LAYER_GROUP_DENSITY_H
#define GFUN_LAYER_GROUP_DENSITY_H

#include "layer/group/responses.h"

typedef struct Density {
    const Solution *solution;
    Similarity place; /* from the solution's frame to that of the outermost one */
    const double *masses;
    /* In the outermost solution, the residuals at the checks. Inside a group these are NULL, and
     * the data are known by their modes. */
    const double *residuals, *modes;
    const Response *response; /* of that group */
    double *owned;
} Density;

/* The density of one column of a solution. */
Density density_of(const Solution *solution, int column);

/* The density inside a cluster, for GOAL_POTENTIALS. Release with free(inner->owned). */
bool density_inside(const Density *outer, const Element *cluster, Density *inner, Error *err);

#endif
