/* A density on a solution's mesh, through which one can go down into the clusters. */
#ifndef GFUN_SOLVE_GREEN_DENSITY_H
#define GFUN_SOLVE_GREEN_DENSITY_H

#include "solve/green/cluster.h"

typedef struct Density {
    const Solution *solution;
    Similarity place; /* from the solution's frame to that of the outermost one */
    const double *masses;
    const double *modes; /* of the data, inside a cluster; NULL in the outermost solution */
    const Response *response;
    double *owned;
} Density;

/* The first density of a solution. */
Density density_of(const Solution *solution);

/* The density inside a cluster of a pointwise solution. Release with free(inner->owned). */
bool density_inside(const Density *outer, const Element *cluster, Density *inner, Error *err);

#endif
