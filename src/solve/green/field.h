/* Harmonic functions on a domain, to be read anywhere in it. */
#ifndef GFUN_SOLVE_GREEN_FIELD_H
#define GFUN_SOLVE_GREEN_FIELD_H

#include "solve/green/boundary_data.h"
#include "solve/green/cluster.h"
#include "solve/solver.h"

typedef enum FieldKind {
    FIELD_CAPTURE,   /* 1 on the boundary and 0 on the capture circle */
    FIELD_DIRICHLET, /* given boundary values */
    FIELD_GREEN,     /* Green's function with its pole at the base */
} FieldKind;

typedef struct FieldProblem {
    FieldKind kind;
    const Domain *domain;
    double r;
    BoundaryFunction *f; /* called on the thread that called field_new, and not afterwards */
    void *context;
} FieldProblem;

typedef struct Field {
    FieldProblem problem;
    bool whole; /* the capture circle holds the whole domain, so the field is 1 */
    Clusters clusters;
    Solution solution;
    BoundaryData boundary;
    Jumps jumps;
    Faces faces;
    uint64_t home; /* the face of the base */
    Estimate estimate;
} Field;

/* Borrows the domain. Release with field_free, which accepts NULL. */
Field *field_new(const FieldProblem *problem, const SolveOptions *options, Error *err);
void field_free(Field *field);

/* The values at the points, NaN at those outside; on the boundary, the boundary values. For one
 * thread at a time. */
bool field_values(Field *field, size_t count, const Complex *z, double *values, Error *err);

#endif
