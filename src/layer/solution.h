/* The engine's entry: it builds the scene of a problem and lays a mesh on it, and then solves,
 * estimates the error and refines, until the error is within tol or refinement stops paying. */
#ifndef GFUN_LAYER_SOLUTION_H
#define GFUN_LAYER_SOLUTION_H

#include "layer/estimate.h"

typedef struct Solution {
    Problem problem;
    Scene scene;
    Mesh mesh;
    Exposure *exposures;      /* from a pilot solve, or NULL */
    double screening_allowed; /* the error that the boundary which is left out aims at */
    System system;
    Constants constants;
    Columns columns;
    double data_error; /* from the survey; it is part of error.total */
    ErrorEstimate error;
    bool oversized; /* the cause of a failure was `most_unknowns`, or the request's `most_items` */
} Solution;

/* Set `problem` in a zeroed solution, which must then stay where it is. Not to reach `tol` is no
 * failure. Release with solution_clear, also after an error. */
bool solution_solve(Solution *solution, Error *err);
void solution_clear(Solution *solution);

/* The sum over the nodes of the dual column's data times the primal column's masses. */
XReal solution_integral(const Solution *solution, Integral integral);

/* About how much memory it holds. */
size_t solution_bytes(const Solution *solution);

#endif
