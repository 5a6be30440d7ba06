/* The error estimate of a whole solve, from those of its elements (element/residual.h). */
#ifndef GFUN_LAYER_ESTIMATE_H
#define GFUN_LAYER_ESTIMATE_H

#include "layer/problem.h"
#include "layer/system/system.h"

/* What a solve on one mesh gives: an array for each column, one after another. */
typedef struct Columns {
    double *data, *masses;          /* at the nodes */
    double *check_data, *residuals; /* at the check points */
    double *constants;              /* Problem.constant_count values */
} Columns;

typedef struct ErrorEstimate {
    double total;
    double irreducible, omitted; /* the parts of it that ElementError describes */
    ElementError *elements;      /* one for each element of the mesh */
} ErrorEstimate;

/* The elements' errors go in the arena. */
bool estimate_error(ErrorEstimate *estimate, const Problem *problem, const System *system,
                    const Columns *columns, Arena *arena, Error *err);

/* The error to which the worst elements must be refined, for the total to be well within tol. */
double estimate_allowance(const ErrorEstimate *estimate, const Mesh *mesh);

#endif
