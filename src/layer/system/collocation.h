/* The collocation equations of a mesh: the potential of the masses equals the data at the nodes.
 * This is the matrix alone; system.h solves with it. */
#ifndef GFUN_LAYER_SYSTEM_COLLOCATION_H
#define GFUN_LAYER_SYSTEM_COLLOCATION_H

#include "layer/system/hidden.h"
#include "layer/system/influence.h"

typedef struct Collocation {
    const Mesh *mesh;
    Kernel kernel; /* the mesh's, with its length chosen */
    Points nodes;
    Points checks; /* those of the elements' rules, and then the extra ones */
    ExtraChecks extra;
    int threads;
    double accuracy; /* asked of multipole sums */
    Arena arena;
} Collocation;

/* Places the nodes and the check points, and prepares the elements that have equations of their
 * own. Release with collocation_clear, also after an error. */
bool collocation_begin(Collocation *c, Mesh *mesh, int threads, Error *err);
void collocation_clear(Collocation *c);

/* The influence of the mesh on some targets, with no index or plan yet. */
static inline Influence collocation_influence(const Collocation *c, const Points *targets) {
    return (Influence){c->mesh, c->kernel, &c->nodes, .targets = targets};
}

/* The dense matrix of some elements, in the order given; `size` is their number of unknowns. */
bool collocation_block(const Collocation *c, const Element *const *elements, size_t count,
                       size_t size, double *out, Arena *arena, Error *err);

/* Adds a few roundings to the diagonal of the matrix of some nodes; collocation_block does so. */
void collocation_regularise(const Collocation *c, const Points *nodes, double *matrix);

/* OwnEquation.apply, on every element that has one and on each column. */
void collocation_apply_own(const Collocation *c, int columns, const double *masses, double *values);

#endif
