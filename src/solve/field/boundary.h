/* Boundary values that a user's function gives. They are known only where they have been read. */
#ifndef GFUN_SOLVE_FIELD_BOUNDARY_H
#define GFUN_SOLVE_FIELD_BOUNDARY_H

#include "layer/group/responses.h"

typedef bool BoundaryFunction(void *context, Complex z, double *value, Error *err);

/* Set the fields up to `responses`, and leave the rest zero. Release with boundary_clear. */
typedef struct Boundary {
    BoundaryFunction *f;
    void *context;
    Complex base;
    double tol;
    double edges; /* of the whole boundary */
    Responses *responses;
    double least, greatest; /* of the values read so far */
    bool has_values;
    double unread; /* the edges of the groups that were taken whole without reading every edge */
    /* clearance[2 k + end] is how far from that end of piece k a jump lay that belongs to the
     * vertex. The values within that distance are not used. */
    double *clearance;
    double total_mass; /* for the density, given those of the jumps */
} Boundary;

void boundary_clear(Boundary *b);

/* f at z, which is measured from the base. */
bool boundary_value(Boundary *b, PreciseComplex z, double *value, Error *err);

/* How near to a point z, of a part of this size, f can be read and still answer for the right side
 * of a jump there. */
double boundary_resolution(const Boundary *b, XComplex z, double size);

/* The value at an offset from an element's anchor. Next to a vertex where the values are singular,
 * it is read no nearer than they can be told. */
bool boundary_value_on(Boundary *b, const Scene *scene, const Element *e, Complex offset,
                       double *value, Error *err);

/* A Problem.survey; in boundary_survey.c. */
bool boundary_survey(Boundary *b, Scene *scene, double *data_error, Error *err);

/* A SceneRequest.accept, for a Boundary; in boundary_group.c. */
bool boundary_accept(void *boundary, Group *group, Error *err);

#endif
