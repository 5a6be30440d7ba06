/* Boundary values that a user's function gives. */
#ifndef GFUN_SOLVE_FIELD_BOUNDARY_H
#define GFUN_SOLVE_FIELD_BOUNDARY_H

#include "layer/group/responses.h"

typedef bool BoundaryFunction(void *context, Complex z, double *value, Error *err);

typedef struct Boundary {
    BoundaryFunction *f;
    void *context;
    Complex base;
    double tol;
    Responses *responses;
    double total_mass;
} Boundary;

/* f at z, which is measured from the base. */
bool boundary_value(const Boundary *b, XComplex z, double *value, Error *err);

/* How near a point of a part of this size f can be asked, and still answer for the right side. */
double boundary_resolution(const Boundary *b, XComplex z, double size);

/* Splits the pieces where the values are singular; in boundary_survey.c. */
bool boundary_survey(const Boundary *b, Scene *scene, Error *err);

/* A SceneRequest.accept, for a Boundary; in boundary_cluster.c. */
bool boundary_accept(void *boundary, Group *group, Error *err);

#endif
