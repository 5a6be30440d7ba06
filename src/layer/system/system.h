/* Solving the collocation equations, by the fastest of LU, skeletons and GMRES, and summing the
 * potentials of the masses.
 */
#ifndef GFUN_LAYER_SYSTEM_SYSTEM_H
#define GFUN_LAYER_SYSTEM_SYSTEM_H

#include "layer/system/direct.h"

typedef struct System {
    Mesh *mesh;
    Collocation collocation;
    double *lu; /* once it is factored */
    int *pivots;
    Direct direct;   /* the factors of the direct solver, if that was used */
    double residual; /* the 2-norm of what an iterative solve left unsatisfied; 0 after LU */
    Arena factors;
} System;

/* About what a system of this size takes. */
double system_bytes(size_t unknowns);

/* Start from {0}; release with system_clear, also after an error. */
bool system_begin(System *system, Mesh *mesh, int threads, Error *err);
void system_clear(System *system);

/* Each overwrites columns of data at the nodes with their masses. The first picks the faster
 * method. The last gives about two digits, by the method that the system was last solved with. */
bool system_solve(System *system, int columns, double *data, Error *err);
bool system_solve_dense(System *system, int columns, double *data, Error *err);
bool system_solve_approximately(System *system, int columns, double *data, Error *err);

/* After a solve that rounding has kept from tol: whether LU can take the place of the direct solver
 * on this mesh, as it then will. */
bool system_prefer_dense(System *system);

/* Frees the factors, which only the solves above need. */
void system_drop_factors(System *system);

/* The potentials of columns of masses at any targets. */
bool system_evaluate(const System *system, const Points *targets, int columns, const double *masses,
                     double *out, Error *err);

#endif
