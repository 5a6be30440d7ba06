/* The adaptive solve that every question of the green method comes down to.
 *
 * There are two columns of data. The first gives the density that is wanted. The second is the
 * dual: the integral wanted is that of its data against the first density, and the error of that
 * integral is the first residual integrated against the second density. */
#ifndef GFUN_SOLVE_GREEN_SOLUTION_H
#define GFUN_SOLVE_GREEN_SOLUTION_H

#include "solve/green/system.h"

typedef struct Solution Solution;

/* Writes both columns at the points: in each pass first the nodes, then the checks. */
typedef bool ProblemData(Solution *solution, const Points *points, double *out, Error *err);

typedef struct Problem {
    SceneRequest request;
    double tol;
    int threads;
    bool pointwise; /* as in Mesh */
    ProblemData *data;
    void *context;
    /* In the plane: the first potential is the data less an unknown constant, and the masses sum to
     * `mass`. The second data must then be 1; its masses are scaled to sum to 1. */
    bool floating;
    double mass;
    double ceiling;       /* as in Kernel; 0 to have it chosen */
    size_t most_unknowns; /* if not 0, a larger mesh is a failure that sets `oversized` */
    bool (*survey)(Solution *solution, Error *err); /* may add to the scene; may be NULL */
} Problem;

struct Solution {
    Problem problem;
    Scene scene;
    Mesh mesh;
    System system;
    double *data, *masses; /* two columns at the nodes */
    double *residuals;     /* two columns at the checks */
    double constant;       /* of a floating problem; */
    double robin;          /* and the potential of the second density, log(ceiling / capacity) */
    double error;
    double fixed_error, dust_error; /* its parts from rounding and clusters, and from dust */
    bool oversized;
};

/* Set `problem` in a zeroed solution, which must then stay where it is. Not to reach `tol` is no
 * failure. Release with solution_clear, also after an error. */
bool solution_solve(Solution *solution, Error *err);
void solution_clear(Solution *solution);

/* Sets the errors of the elements and of the solution from the residuals; in solution_error.c. */
void solution_estimate(Solution *solution, const double *check_data);

#endif
