/* Dense algebra on column-major matrices, over LAPACK. */
#ifndef GFUN_NUMERICS_DENSE_H
#define GFUN_NUMERICS_DENSE_H

#include "base/error.h"

/* Overwrites the n x n matrix `a` with its LU factors, as dgetrf does. A large one is shared among
 * `threads` in fixed tiles, so the digits do not depend on their number, and can be interrupted.
 * An exactly zero pivot is an error. */
bool dense_factor(int n, double *a, int *pivots, int threads, Error *err);

/* Overwrites the n x count matrix `b` with the solution of A x = b, or of its transpose. */
void dense_solve(int n, const double *lu, const int *pivots, bool transposed, int count, double *b);

/* The time that all threads together have spent factoring and solving, for the benchmarks. */
double dense_seconds(void);

#endif
