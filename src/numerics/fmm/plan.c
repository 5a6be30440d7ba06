/* Direct sums. */
#include "numerics/fmm.h"

#include "base/interrupt.h"
#include "base/memory.h"

#include <stdlib.h>

struct Fmm {
    size_t sources, targets;
    Complex (*at)[2];
};

Fmm *fmm_new(FmmPoints sources, FmmPoints targets, double tol, int threads, Error *err) {
    (void)tol, (void)threads;
    Fmm *fmm = NEW(Fmm, 1, err);
    if (!fmm || !(fmm->at = memory_new(sources.count + targets.count, sizeof *fmm->at, err))) {
        free(fmm);
        return NULL;
    }
    fmm->sources = sources.count, fmm->targets = targets.count;
    for (size_t k = 0; k < sources.count + targets.count; k++) {
        FmmPoints set = k < sources.count ? sources : targets;
        size_t j = k < sources.count ? k : k - sources.count;
        fmm->at[k][0] = set.hi[j], fmm->at[k][1] = set.lo ? set.lo[j] : 0;
    }
    return fmm;
}

void fmm_free(Fmm *fmm) {
    if (fmm)
        free(fmm->at);
    free(fmm);
}

static Complex difference(const Fmm *fmm, size_t i, size_t j) {
    const Complex *z = fmm->at[fmm->sources + i], *w = fmm->at[j];
    return (z[0] - w[0]) + (z[1] - w[1]);
}

bool fmm_cauchy(const Fmm *fmm, int columns, const Complex *charges, Complex *out, int threads,
                Error *err) {
    (void)threads;
    for (int c = 0; c < columns; c++, charges += fmm->sources)
        for (size_t i = 0; i < fmm->targets; i++) {
            Complex sum = 0;
            for (size_t j = 0; j < fmm->sources; j++) {
                Complex d = difference(fmm, i, j);
                sum += d == 0 ? 0 : charges[j] * (conj(d) * (1 / norm2(d)));
            }
            *out++ = sum;
        }
    return interrupt_poll(err);
}

bool fmm_log(const Fmm *fmm, int columns, const double *charges, double *out, int threads,
             Error *err) {
    (void)threads;
    for (int c = 0; c < columns; c++, charges += fmm->sources)
        for (size_t i = 0; i < fmm->targets; i++) {
            double sum = 0;
            for (size_t j = 0; j < fmm->sources; j++) {
                Complex d = difference(fmm, i, j);
                sum += d == 0 ? 0 : charges[j] * log(norm2(d)) / 2;
            }
            *out++ = sum;
        }
    return interrupt_poll(err);
}
