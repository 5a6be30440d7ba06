/* The vector kernels of the multipole method. A series is stored as its real parts and then its
 * imaginary parts, `terms` of each, for one column after another. All kernels add to their output.
 */
#ifndef GFUN_NUMERICS_FMM_KERNELS_H
#define GFUN_NUMERICS_FMM_KERNELS_H

#include "numerics/fmm/plan.h"
#include "numerics/isa.h"

enum { FMM_MAX_COLUMNS = 4, FMM_RUN = 64 };

/* The columns that go through the trees together. */
typedef struct FmmBatch {
    const Fmm *fmm;
    bool logarithm;
    int columns;
    int planes;      /* real numbers for each point: 1 a column for the logarithm, else 2 */
    double *charges; /* sources x planes, with the planes of a source together, in tree order */
} FmmBatch;

/* Up to FMM_RUN consecutive targets, and their sums. */
typedef struct FmmRun {
    double sums[2 * FMM_MAX_COLUMNS][FMM_RUN];
    size_t first, count;
} FmmRun;

/* out_l += factor beta^l sum_k matrix(k, l) alpha^k in_k: every change of centre has this form. */
typedef struct FmmShift {
    const double *matrix;
    Complex alpha, beta, factor;
    int in_terms, out_terms;
} FmmShift;

typedef struct FmmSeriesKernels {
    void (*shift)(const FmmBatch *batch, const FmmShift *shift, const double *in, double *out);
    void (*points_to_moments)(const FmmBatch *batch, const FmmBox *source, double *moments);
    void (*points_to_local)(const FmmBatch *batch, const FmmBox *source, const FmmBox *target,
                            int terms, double *local);
    void (*moments_to_points)(const FmmBatch *batch, const FmmBox *source, const double *moments,
                              int terms, FmmRun *run);
    void (*local_to_points)(const FmmBatch *batch, const FmmBox *target, const double *local,
                            FmmRun *run);
} FmmSeriesKernels;

typedef void FmmDirect(const FmmBatch *batch, const FmmBox *source, FmmRun *run);

ISA_DECLARE(const FmmSeriesKernels, fmm_series);
ISA_DECLARE(FmmDirect, fmm_direct);

#endif
