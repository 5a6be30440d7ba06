/* Boundary values that a user's function gives. */
#ifndef GFUN_SOLVE_GREEN_DIRICHLET_H
#define GFUN_SOLVE_GREEN_DIRICHLET_H

#include "solve/green/jump.h"

typedef bool BoundaryFunction(void *context, Complex z, double *value, Error *err);

typedef struct Dirichlet {
    BoundaryFunction *f;
    void *context;
    Complex base;
    Jumps *jumps;
} Dirichlet;

/* The two hooks of a floating Problem whose context is a Dirichlet. The first cuts the pieces where
 * the values jump or have a kink, and marks those vertices rough. */
bool dirichlet_survey(Solution *solution, Error *err);
ProblemData dirichlet_data;

#endif
