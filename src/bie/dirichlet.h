/* The value of a harmonic function at one point of a bounded domain with holes. */
#ifndef GFUN_BIE_DIRICHLET_H
#define GFUN_BIE_DIRICHLET_H

#include "bie/contour.h"

typedef struct Dirichlet {
    const Contour *contour;
    const double *gamma;  /* the boundary values, which are continuous */
    const Complex *poles; /* a point inside each hole: alpha_j */
    size_t holes;         /* one less than the curves */
    Complex alpha;
    double tol;
    int threads;
} Dirichlet;

/* u(alpha); *residual is what the equation leaves unsatisfied. */
bool dirichlet_value(const Dirichlet *problem, double *value, double *residual, Error *err);

#endif
