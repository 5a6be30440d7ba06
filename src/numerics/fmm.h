/* The fast multipole method in the plane, for the Cauchy and logarithmic kernels: docs/fmm.md. */
#ifndef GFUN_NUMERICS_FMM_H
#define GFUN_NUMERICS_FMM_H

#include "base/error.h"
#include "base/number.h"

#include <stddef.h>

/* Point k lies at hi[k] + lo[k], exactly; `lo` may be NULL. The two need not be normalised: hi may
 * be an anchor, such as a corner, and lo an offset far below its rounding. */
typedef struct FmmPoints {
    size_t count;
    const Complex *hi, *lo;
} FmmPoints;

typedef struct Fmm Fmm;

/* Plans sums from the sources w_j to the targets z_i, copying both; passing the same arrays twice
 * saves work. The error of a sum is at most about `tol` (1e-3 to 1e-15) times the sum of the sizes
 * of its terms, or of its charges for the logarithm. Returns NULL on failure. Release with
 * fmm_free, which accepts NULL. */
Fmm *fmm_new(FmmPoints sources, FmmPoints targets, double tol, int threads, Error *err);
void fmm_free(Fmm *fmm);

/* In both sums, `charges` is sources x columns and `out` is targets x columns, column-major; `out`
 * is overwritten. Pairs at zero distance are skipped. Several threads may apply one plan at once.
 * The digits do not depend on `threads`. */

/* out_i = sum_j q_j / (z_i - w_j) */
bool fmm_cauchy(const Fmm *fmm, int columns, const Complex *charges, Complex *out, int threads,
                Error *err);

/* out_i = sum_j q_j log|z_i - w_j| */
bool fmm_log(const Fmm *fmm, int columns, const double *charges, double *out, int threads,
             Error *err);

#endif
