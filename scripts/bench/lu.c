/* Prints the unit of the benchmarks: the seconds of the best of five dgetrf calls at n = 1000. */
#include "base/clock.h"
#include "base/number.h"
#include "numerics/blas.h"
#include "numerics/random.h"

#include <lapack.h>
#include <stdio.h>

enum { N = 1000, RUNS = 5 };

int main(void) {
    static double a[N * N];
    static int pivots[N];
    Random random = random_stream(1, 0);
    double best = INFINITY;
    int n = N, info = 0;
    blas_init();
    for (int run = 0; run < RUNS && info == 0; run++) {
        for (int k = 0; k < N * N; k++)
            a[k] = random_uniform(&random);
        double start = clock_seconds();
        LAPACK_dgetrf(&n, &n, a, &n, pivots, &info);
        best = lesser(best, clock_seconds() - start);
    }
    printf("%.6f\n", best);
    return info;
}
