/* The one kind of problem that the engine solves. For each column of data f, it finds a density
 * sigma on the boundary, and free constants c_k, such that
 *
 *     int K(z, w) dsigma(w) + (the sum of the c_k that act at z) = f(z)   on the boundary,
 *     the mass of sigma on the boundary where c_k acts = a given total,   for each k.
 *
 * A question (src/solve) states such a problem, and reads its answer off the solution. */
#ifndef GFUN_LAYER_PROBLEM_H
#define GFUN_LAYER_PROBLEM_H

#include "layer/system/collocation.h"
#include "layer/system/constants.h"

/* The integral of the dual column's data against the primal column's density. The kernel is
 * symmetric, so the two could change places; that is why the dual density weighs the error. */
typedef struct Integral {
    int primal, dual;
} Integral;

/* Writes the data at points of the mesh, one column after another. Each point knows its element,
 * and so its label. */
typedef bool ProblemData(void *context, const Collocation *c, const Points *points, double *out,
                         Error *err);

typedef struct Problem {
    SceneRequest request; /* the boundary. A disk kernel needs the radius of this */
    Kernel kernel;
    BoundaryLabel *label; /* may be NULL */

    int columns;
    ProblemData *data;

    int constant_count;
    const int *constant_labels; /* where each acts: a label, or EVERY_LABEL */
    const double *totals;       /* constant_count for each column; NULL if all are 0 */

    Goal goal;
    int integral_count; /* for GOAL_INTEGRALS: each must be within tol */
    const Integral *integrals;
    /* For GOAL_POTENTIALS: the masses will be summed over parts of the boundary, so the mesh must
     * also resolve each narrow gap in which they could pass from one part to another. */
    bool bounds_masses;
    /* For one integral whose data are harmonic off the request's points, and whose residuals are
     * Green's functions: boundary that is screened may be left out (mesh/screening.h). */
    bool screens;
    double tol;

    /* These may be NULL. `survey` may split the pieces of a new scene, where the data are singular;
     * if it cannot resolve them, it sets *data_error to what they may differ by from what it saw.
     * `prepare` is called for each new mesh, before `data` is called or `totals` is read. */
    bool (*survey)(void *context, Scene *scene, double *data_error, Error *err);
    bool (*prepare)(void *context, const Collocation *c, Error *err);
    void *context; /* of all four functions */

    int threads;
    size_t most_unknowns; /* if not 0, a larger mesh is a failure that sets Solution.oversized */
} Problem;

#endif
