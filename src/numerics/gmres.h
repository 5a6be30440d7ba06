/* Restarted GMRES for real systems, on several right-hand sides in lockstep. */
#ifndef GFUN_NUMERICS_GMRES_H
#define GFUN_NUMERICS_GMRES_H

#include "base/error.h"

#include <stddef.h>

/* out = A in, for column-major n x columns matrices that do not overlap. It is given the columns
 * that are still being solved, packed together, and must treat them all alike. */
typedef bool GmresMap(void *context, int columns, const double *in, double *out, Error *err);

typedef struct Gmres {
    size_t n;
    GmresMap *apply;
    GmresMap *precondition; /* a linear map near the inverse, applied on the right; or NULL */
    void *context;
    double tol;    /* on |b - A x| / |b|, in the 2-norm */
    int restart;   /* steps between restarts; 0 means 100 */
    int max_steps; /* for each column; 0 means 500 */
} Gmres;

typedef struct GmresResult {
    double residual; /* |b - A x| / |b|, computed afresh from the x returned */
    int steps;
    bool converged; /* residual <= tol */
} GmresResult;

/* Solves A x = b for n x columns matrices, with one result for each column. `x` holds the first
 * guess: zeros will do, and save a product. Stagnation and the cap on steps give a result that has
 * not converged. Only a failed callback, a value that is not finite, lack of memory and an
 * interrupt are errors. */
bool gmres_solve(const Gmres *gmres, int columns, const double *b, double *x, GmresResult *results,
                 Error *err);

#endif
