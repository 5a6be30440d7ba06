/* Harmonic functions on a domain, to be read anywhere in it. Each is the potential of a solved
 * density and of its jumps, plus what its kind adds in closed form. */
#ifndef GFUN_SOLVE_FIELD_FIELD_H
#define GFUN_SOLVE_FIELD_FIELD_H

#include "layer/group/responses.h"
#include "layer/jump.h"
#include "solve/field/boundary.h"
#include "solve/solver.h"

typedef struct Field Field;

typedef struct FieldKind {
    const char *name;
    /* States the problem in field->solution.problem, or sets field->is_one. */
    bool (*pose)(Field *field, const SolveOptions *options, Error *err);
    /* The field at point k, given the potential there. */
    double (*value)(const Field *field, const Points *points, size_t k, double potential);
} FieldKind;

extern const FieldKind capture_field;   /* 1 on the boundary and 0 on the capture circle */
extern const FieldKind dirichlet_field; /* given boundary values */
extern const FieldKind green_field;     /* Green's function with its pole at the base */

typedef struct FieldQuestion {
    const FieldKind *kind;
    const Domain *domain;
    double r;            /* for capture_field */
    BoundaryFunction *f; /* for dirichlet_field: called within field_new, on the same thread */
    void *context;
} FieldQuestion;

struct Field {
    FieldQuestion question;
    bool is_one; /* it is 1 all over the domain, and only the scene is built */
    Responses responses;
    Solution solution;
    Jumps jumps;
    Boundary boundary; /* for dirichlet_field */
    Faces faces;
    uint64_t home; /* the face of the base */
    Estimate estimate;
};

/* Borrows the domain. Release with field_free, which accepts NULL. */
Field *field_new(const FieldQuestion *question, const SolveOptions *options, Error *err);
void field_free(Field *field);
size_t field_bytes(const Field *field);

/* The values at the points, NaN at those outside; on the boundary, the boundary values. For one
 * thread at a time. */
bool field_values(Field *field, size_t count, const Complex *z, double *values, Error *err);

#endif
