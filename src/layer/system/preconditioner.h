/* A sparse approximate inverse of the system. Elements are ordered from coarse to fine, and each is
 * eliminated against its nearest earlier neighbours alone. Those screen it from the rest, so the
 * steps of GMRES hardly grow with the size of the problem. This is Vecchia's approximation; see
 * Schaefer, Katzfuss and Owhadi, "Sparse Cholesky factorization by Kullback-Leibler minimization".
 */
#ifndef GFUN_LAYER_SYSTEM_PRECONDITIONER_H
#define GFUN_LAYER_SYSTEM_PRECONDITIONER_H

#include "layer/system/collocation.h"

/* The patches are inverted in this many tasks, each with an arena of its own. */
enum { PRECONDITIONER_SHARES = 16 };

typedef struct Preconditioner {
    const Collocation *collocation;
    size_t count;
    struct Patch *patches; /* from coarse to fine */
    Arena arena, stores[PRECONDITIONER_SHARES];
} Preconditioner;

/* Start from {0}; release with preconditioner_clear, also after an error. */
bool preconditioner_build(Preconditioner *p, const Collocation *collocation, Error *err);
void preconditioner_clear(Preconditioner *p);
bool preconditioner_apply(const Preconditioner *p, int columns, const double *in, double *out,
                          Error *err);

#endif
