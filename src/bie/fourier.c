#include "bie/fourier.h"

#include "base/memory.h"

#include <fftw3.h>
#include <pthread.h>

enum { KEPT_BELOW = 1024 };

/* Only running a plan is thread-safe in FFTW. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;
static fftw_plan kept[KEPT_BELOW];

/* FFTW aborts when it runs out of memory, so more than a plan takes is first shown to be there. */
static bool has_room(size_t n, Error *err) {
    Arena arena = {0};
    bool ok = TAKE(&arena, Complex, 16 * n + (1 << 16), err) != NULL;
    arena_clear(&arena);
    return ok;
}

/* A plan that is not timed, and does not look at alignment, gives the same digits every time. */
static bool transform(size_t n, Complex *x, Error *err) {
    pthread_mutex_lock(&planner);
    fftw_plan plan = n < KEPT_BELOW ? kept[n] : NULL;
    bool ok = plan || has_room(n, err);
    if (ok && !plan)
        plan = fftw_plan_dft_1d((int)n, x, x, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_UNALIGNED);
    if (n < KEPT_BELOW)
        kept[n] = plan;
    pthread_mutex_unlock(&planner);
    if (!plan)
        return ok && FAIL(err, "FFTW has no plan for %zu points", n);
    fftw_execute_dft(plan, x, x);
    if (n >= KEPT_BELOW) {
        pthread_mutex_lock(&planner);
        fftw_destroy_plan(plan);
        pthread_mutex_unlock(&planner);
    }
    return true;
}

bool fourier_analyse(size_t n, Complex *x, Error *err) {
    if (!transform(n, x, err))
        return false;
    for (size_t k = 0; k < n; k++)
        x[k] /= (double)n;
    return true;
}

/* The inverse transform is the forward one between two conjugations. */
bool fourier_differentiate(size_t n, Complex *x, Error *err) {
    if (!fourier_analyse(n, x, err))
        return false;
    for (size_t k = 0; k < n; k++)
        x[k] = conj(x[k] * I * (2 * k < n ? (double)k : 2 * k > n ? -(double)(n - k) : 0));
    if (!transform(n, x, err))
        return false;
    for (size_t k = 0; k < n; k++)
        x[k] = conj(x[k]);
    return true;
}
