/* Boundary values that a user's function gives. */
#ifndef GFUN_SOLVE_GREEN_BOUNDARY_DATA_H
#define GFUN_SOLVE_GREEN_BOUNDARY_DATA_H

#include "solve/green/cluster.h"
#include "solve/green/jump.h"

typedef bool BoundaryFunction(void *context, Complex z, double *value, Error *err);

typedef struct BoundaryData {
    BoundaryFunction *f;
    void *context;
    Complex base;
    Jumps *jumps;
    Clusters *clusters;
} BoundaryData;

/* f at z, which is measured from the base. */
bool boundary_value(const BoundaryData *d, XComplex z, double *value, Error *err);

/* How near a point of a part of this size f can be asked, and still answer for the right side. */
double boundary_resolution(const BoundaryData *d, XComplex z, double size);

/* The two hooks of a floating Problem whose context is a BoundaryData. The first is in
 * boundary_survey.c. */
bool boundary_survey(Solution *solution, Error *err);
ProblemData boundary_data;

/* An SceneRequest's `accept`, for a BoundaryData; in boundary_cluster.c. */
bool boundary_accept(void *data, Group *group, Error *err);

#endif
