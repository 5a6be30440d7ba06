/* cauchy circles|square POINTS THREADS
 * Times a Cauchy sum of a set of points on itself. Prints the best seconds with planning, the
 * relative 2-norm error at sampled targets, and the peak memory in MB. */
#include "base/clock.h"
#include "base/memory.h"
#include "numerics/fmm.h"
#include "numerics/parallel.h"
#include "numerics/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { GRID = 10, CIRCLES = GRID * GRID, SAMPLES = 40, LEAST_RUNS = 3 };
static const double TOL = 1e-13, LEAST_SECONDS = 2;

static Complex random_complex(Random *random) {
    double x = random_uniform(random);
    return CMPLX(x, random_uniform(random));
}

/* Point k of `count`, evenly spaced round circles that stand in a grid. */
static Complex circle_point(size_t k, size_t count) {
    size_t each = (count + CIRCLES - 1) / CIRCLES, circle = k / each, row = circle / GRID;
    return CMPLX(circle % GRID, row) + 0.4 * cis(2 * PI * (double)(k % each) / (double)each);
}

static double sampled_error(size_t count, const Complex *z, const Complex *q, const Complex *sums) {
    Random random = random_stream(2, 0);
    double error = 0, size = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
        size_t i = (size_t)(random_uniform(&random) * (double)count);
        XComplex exact = 0;
        for (size_t j = 0; j < count; j++) {
            XComplex d = (XComplex)z[i] - z[j];
            if (d != 0)
                exact += q[j] * xconj(d) / xdot(d, d);
        }
        error += norm2(sums[i] - exact);
        size += norm2(exact);
    }
    return sqrt(error / size);
}

static bool time_sum(FmmPoints points, const Complex *q, Complex *sums, int threads, double *best,
                     Error *err) {
    double until = clock_seconds() + LEAST_SECONDS;
    for (int run = 0; run < LEAST_RUNS || clock_seconds() < until; run++) {
        double start = clock_seconds();
        Fmm *fmm = fmm_new(points, points, TOL, threads, err);
        bool ok = fmm && fmm_cauchy(fmm, 1, q, sums, threads, err);
        *best = lesser(*best, clock_seconds() - start);
        fmm_free(fmm);
        if (!ok)
            return false;
    }
    return true;
}

static bool measure(bool circles, size_t count, int threads, Error *err) {
    Complex *z = memory_new(count, 3 * sizeof *z, err);
    if (!z)
        return false;
    Complex *q = z + count, *sums = q + count;
    Random random = random_stream(1, 0);
    for (size_t k = 0; k < count; k++) {
        z[k] = circles ? circle_point(k, count) : random_complex(&random);
        q[k] = random_complex(&random) - CMPLX(0.5, 0.5);
    }
    double seconds = INFINITY;
    struct rusage usage;
    bool ok = time_sum((FmmPoints){count, z, NULL}, q, sums, threads, &seconds, err);
    getrusage(RUSAGE_SELF, &usage);
    if (ok)
        printf("%.6f %.3g %.1f\n", seconds, sampled_error(count, z, q, sums),
               (double)usage.ru_maxrss * 1024 / 1e6);
    free(z);
    return ok;
}

int main(int argc, char **argv) {
    double count = argc == 4 ? strtod(argv[2], NULL) : 0;
    double threads = argc == 4 ? strtod(argv[3], NULL) : 0;
    if (!(count >= 2 && count <= 1e9 && threads >= 1 && threads <= MAX_THREADS) ||
        (strcmp(argv[1], "circles") != 0 && strcmp(argv[1], "square") != 0)) {
        fputs("usage: cauchy circles|square POINTS THREADS\n", stderr);
        return 2;
    }
    Error err;
    if (measure(strcmp(argv[1], "circles") == 0, (size_t)count, (int)threads, &err))
        return 0;
    fprintf(stderr, "cauchy: %s\n", err.message);
    return 1;
}
