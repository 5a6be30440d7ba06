/* The collocation system of a mesh: the potential of the masses equals the data at the nodes. */
#ifndef GFUN_SOLVE_GREEN_SYSTEM_H
#define GFUN_SOLVE_GREEN_SYSTEM_H

#include "solve/green/influence.h"

typedef struct System {
    const Mesh *mesh;
    Kernel kernel;
    Points nodes, checks;
    int threads;
    double *lu; /* once it is factored */
    int *pivots;
    double accuracy; /* asked of the multipole sums */
    double slack;    /* the 2-norm of what an iterative solve left of its residuals */
    Arena arena, factors;
} System;

/* Places the points, and forms the clusters' responses. A ceiling of 0 is chosen here. Start from
 * {0}; release with system_clear, also after an error. */
bool system_begin(System *system, Mesh *mesh, Kernel kernel, int threads, Error *err);
void system_clear(System *system);

/* Overwrites columns of data at the nodes with the masses. */
bool system_solve(System *system, int columns, double *data, Error *err);
bool system_solve_dense(System *system, int columns, double *data, Error *err);

/* The same to two digits or so, by the method that the system was last solved with. */
bool system_solve_roughly(System *system, int columns, double *data, Error *err);

/* Frees the dense matrix, which only the solves above need. */
void system_drop_factors(System *system);

/* The potentials of columns of masses at any targets. */
bool system_evaluate(const System *system, const Points *targets, int columns, const double *masses,
                     double *out, Error *err);

/* The dense matrix of some elements, in the order given; `size` is their number of unknowns. */
bool system_block(const System *system, const Element *const *elements, size_t count, size_t size,
                  double *out, Arena *arena, Error *err);

/* By GMRES, in system_iterative.c: until the 2-norms of the residuals are `relative` times the
 * data's, or if that is 0 as small as tol needs. *slack gets the largest. `masses` may be `data`.
 */
bool system_iterate(const System *system, int columns, const double *data, double relative,
                    double *masses, double *slack, Error *err);

/* About what a system of this size takes. */
double system_bytes(size_t unknowns);

#endif
