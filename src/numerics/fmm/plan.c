#include "numerics/fmm/plan.h"

#include "base/precise.h"

#include <stdlib.h>

enum { LEAF = 64, SMALLEST_LEAF = 16, LARGEST_DIRECT = 320, BYTES_PER_POINT = 80 };

/* Convergence ratios: the number of terms is chosen for the first, and rounded up; the spare terms
 * then allow closer boxes, up to the second. Shifts between parent and child may amplify rounding
 * by sqrt(2)^k, so the ratio has to stay below 1 / sqrt(2). */
static const double USUAL_RATIO = 0.5, LARGEST_RATIO = 0.6;

static bool make_matrices(Fmm *fmm, Error *err) {
    int n = fmm->terms;
    if (!(fmm->upward = TAKE(&fmm->targets->arena, double, 4 * n * n, err)))
        return false;
    fmm->downward = fmm->upward + n * n;
    fmm->cauchy = fmm->downward + n * n;
    fmm->logarithm = fmm->cauchy + n * n;
    Precise row[FMM_MAX_TERMS] = {precise(1)}; /* binomial(k + l, k), by Pascal's rule */
    for (int k = 0; k < n; k++)
        for (int l = 0; l < n; l++) {
            row[l] = l ? precise_add(row[l], row[l - 1]) : row[l];
            fmm->cauchy[k * n + l] = row[l].value;
            fmm->logarithm[k * n + l] = k + l ? -row[l].value / (k + l) : 0;
            fmm->upward[k * n + l] = fmm->downward[l * n + k] =
                l < k ? 0 : fmm->cauchy[k * n + l - k];
        }
    return true;
}

/* The sparser set gets smaller leaves, as each of them is near to many points of the other. */
static size_t leaf_size(const Fmm *fmm, size_t own, size_t other) {
    if (!fmm->terms)
        return own;
    return (size_t)clamp(LEAF * sqrt((double)own / (double)other), SMALLEST_LEAF, LEAF);
}

static bool build_trees(Fmm *fmm, FmmPoints sources, FmmPoints targets, int threads, Error *err) {
    bool with_lo = sources.lo || targets.lo;
    if (sources.count == targets.count && sources.hi == targets.hi && sources.lo == targets.lo)
        fmm->targets = fmm->sources;
    return fmm_tree_build(fmm->sources, sources, with_lo,
                          leaf_size(fmm, sources.count, targets.count), threads, err) &&
           (fmm->targets == fmm->sources ||
            fmm_tree_build(fmm->targets, targets, with_lo,
                           leaf_size(fmm, targets.count, sources.count), threads, err));
}

static bool plan(Fmm *fmm, FmmPoints sources, FmmPoints targets, double tol, int threads,
                 Error *err) {
    double points = (double)sources.count + (double)targets.count, ratio = 0;
    if (!(tol > 0))
        return FAIL(err, "the tolerance of a multipole sum must be positive, not %g", tol);
    if (points > INT32_MAX)
        return FAIL(err, "a multipole sum cannot take %.3g points", points);
    fmm->sources = fmm->trees;
    fmm->targets = fmm->trees + 1;
    fmm->sources->count = sources.count;
    fmm->targets->count = targets.count;
    if (!sources.count || !targets.count)
        return true;
    tol = clamp(tol, 1e-16, 1e-3) / 2; /* a link cuts off two series */
    if (sources.count > LARGEST_DIRECT || targets.count > LARGEST_DIRECT) {
        fmm->terms = FMM_TERM_STEP * (int)ceil(log(tol) / log(USUAL_RATIO) / FMM_TERM_STEP);
        ratio = lesser(pow(tol, 1.0 / fmm->terms), LARGEST_RATIO);
    }
    return memory_admit(BYTES_PER_POINT * points, "the multipole sum", err) &&
           build_trees(fmm, sources, targets, threads, err) && make_matrices(fmm, err) &&
           fmm_link(fmm, ratio, tol, threads, err);
}

Fmm *fmm_new(FmmPoints sources, FmmPoints targets, double tol, int threads, Error *err) {
    Fmm *fmm = NEW(Fmm, 1, err);
    if (fmm && plan(fmm, sources, targets, tol, threads, err))
        return fmm;
    fmm_free(fmm);
    return NULL;
}

void fmm_free(Fmm *fmm) {
    if (!fmm)
        return;
    fmm_tree_clear(fmm->trees);
    fmm_tree_clear(fmm->trees + 1);
    free(fmm);
}
