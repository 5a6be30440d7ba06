/* What a plan holds. A box with centre c and radius r has two series of `terms` terms:
 *   its moments  a_k = sum_j q_j ((w_j - c) / r)^k, the same for both kernels, and
 *   its local series  sum_l b_l ((z - c) / r)^l, whose real part is taken for the logarithm. */
#ifndef GFUN_NUMERICS_FMM_PLAN_H
#define GFUN_NUMERICS_FMM_PLAN_H

#include "numerics/fmm/tree.h"

/* The number of terms is a multiple of FMM_TERM_STEP, and so of the length of any vector. */
enum { FMM_TERM_STEP = 8, FMM_MAX_TERMS = 56 };

typedef enum FmmRoute {
    FMM_MOMENTS_TO_LOCAL,
    FMM_POINTS_TO_LOCAL,
    FMM_MOMENTS_TO_POINTS,
    FMM_POINTS_TO_POINTS,
} FmmRoute;

/* How one source box acts on the target box that holds the link, and with how many terms. */
typedef struct FmmLink {
    uint32_t source;
    uint8_t route, moment_terms, local_terms;
} FmmLink;

struct Fmm {
    FmmTree trees[2], *sources, *targets; /* one tree serves as both if the sets are the same */
    int terms;                            /* 0 if every sum is direct */
    /* Square matrices of order `terms`, with entry (k, l) at k terms + l. */
    double *upward;    /* binomial(l, k) */
    double *downward;  /* binomial(k, l) */
    double *cauchy;    /* binomial(k + l, k) */
    double *logarithm; /* -binomial(k + l, k) / (k + l), and 0 at (0, 0) */
};

/* Gives each target box its links, so that every pair of points is covered once. Series are used
 * where they converge at least as fast as ratio^k, and are cut off where that reaches `tol`. */
bool fmm_link(Fmm *fmm, double ratio, double tol, int threads, Error *err);

#endif
