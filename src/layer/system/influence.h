/* The potential of a mesh's densities at a set of targets: as columns of a matrix, or through the
 * fast multipole method. */
#ifndef GFUN_LAYER_SYSTEM_INFLUENCE_H
#define GFUN_LAYER_SYSTEM_INFLUENCE_H

#include "geometry/curve/boxes.h"
#include "layer/mesh/mesh.h"
#include "layer/system/corrections.h"
#include "numerics/fmm.h"

typedef struct Influence {
    const Mesh *mesh;
    Kernel kernel;
    const Points *nodes, *targets;
    Boxes index; /* over the targets, if they are many */
    /* Set by influence_plan: */
    Fmm *fmm;
    Corrections *corrections;
} Influence;

/* Indexes the targets in the arena, once the first four fields are set. */
bool influence_index(Influence *influence, Arena *arena, Error *err);

/* The exact kernel of an element at some targets that are near it: out[j BATCH + i]. */
typedef bool NearVisit(void *context, int count, const size_t *targets, const double *out);

/* Visits all the targets near an element, a batch at a time, until a visit returns false. */
bool influence_near(const Influence *influence, const Element *e, NearVisit *visit, void *context);

/* The element's columns of the matrix, `stride` apart. */
void influence_columns(const Influence *influence, const Element *e, double *out, size_t stride);

/* Prepares influence_apply to use the fast multipole method. Release with influence_clear. */
bool influence_plan(Influence *influence, double tol, int threads, Error *err);
void influence_clear(Influence *influence);

/* out = the potentials of `columns` sets of masses. */
bool influence_apply(const Influence *influence, int columns, const double *masses, double *out,
                     int threads, Error *err);

/* What influence_apply calls once there is a plan; in influence_fast.c. */
bool influence_apply_plan(const Influence *influence, int columns, const double *masses,
                          double *out, int threads, Error *err);

/* In influence_corrections.c. Release with corrections_free. */
Corrections *corrections_find(const Influence *influence, int threads, Error *err);
void corrections_free(Corrections *corrections);

/* Adds their product with one column of masses to `out`. */
void corrections_apply(const Corrections *corrections, const Mesh *mesh, const double *masses,
                       double *out);

#endif
