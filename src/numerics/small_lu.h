/* LU factors of a small matrix, in the form of LAPACK's dgetrf. Most systems of a sweep, and all
 * the patches of a preconditioner, fit in the cache; there LAPACK spends half of its time on
 * copies. */
#ifndef GFUN_NUMERICS_SMALL_LU_H
#define GFUN_NUMERICS_SMALL_LU_H

#include "numerics/isa.h"

#include <stdbool.h>

/* As timed, LAPACK catches up at about these sizes: with AVX-512, and with AVX2. */
enum { LARGEST_SMALL_LU = 240, LARGEST_SMALL_LU_AVX2 = 72 };

/* Factors in place, with partial pivoting, for n <= LARGEST_SMALL_LU. Returns false if it is
 * singular. */
typedef bool SmallLu(int n, double *a, int *pivots);

ISA_DECLARE(SmallLu, small_lu);

#endif
