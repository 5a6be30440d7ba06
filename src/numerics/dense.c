#include "numerics/dense.h"

#include "base/clock.h"
#include "numerics/parallel.h"
#include "numerics/small_lu.h"

#include <cblas.h>
#include <lapack.h>
#include <stdatomic.h>

enum { UNTILED = 1024, TILE = 192, FEW_COLUMNS = 2 };

static atomic_llong nanoseconds;

static void count_time_since(double start) {
    atomic_fetch_add(&nanoseconds, (long long)(1e9 * (clock_seconds() - start)));
}

double dense_seconds(void) {
    return 1e-9 * (double)atomic_load(&nanoseconds);
}

/* One step of the right-looking factorisation: columns `first` to first + TILE are factored. */
typedef struct Step {
    int n, first;
    double *a;
    int *pivots;
} Step;

static int tile_width(int n, int first) {
    return n - first < TILE ? n - first : TILE;
}

static bool factor_columns(const Step *s, int width, Error *err) {
    static const int SMALL[] = {
        [ISA_AVX2] = LARGEST_SMALL_LU_AVX2, [ISA_AVX512] = LARGEST_SMALL_LU};
    int rows = s->n - s->first, info;
    int *pivots = s->pivots + s->first;
    if (s->n <= SMALL[isa_in_use()])
        info = !ISA_PICK(small_lu)(s->n, s->a, pivots);
    else
        LAPACK_dgetrf(&rows, &width, s->a + (size_t)s->first * (s->n + 1), &s->n, pivots, &info);
    for (int k = 0; k < width; k++)
        pivots[k] += s->first;
    return info == 0 || FAIL(err, "the linear system is singular");
}

/* Brings one other tile of columns up to date. Task 0 takes the next tile and factors it as well,
 * so that this serial work overlaps the rest. */
static bool update_tile(void *context, size_t index, Error *err) {
    const Step *s = context;
    int n = s->n, tiles = (n + TILE - 1) / TILE, width = tile_width(n, s->first);
    int first = (s->first / TILE + 1 + (int)index) % tiles * TILE, count = tile_width(n, first);
    int from = s->first + 1, to = s->first + width, one = 1;
    double *tile = s->a + (size_t)first * n, *factors = s->a + (size_t)s->first * n;
    LAPACK_dlaswp(&count, tile, &n, &from, &to, s->pivots, &one);
    if (first < s->first)
        return true;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, width, count, 1,
                factors + s->first, n, tile + s->first, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n - to, count, width, -1, factors + to,
                n, tile + s->first, n, 1, tile + to, n);
    return index > 0 || factor_columns(&(Step){n, first, s->a, s->pivots}, count, err);
}

bool dense_factor(int n, double *a, int *pivots, int threads, Error *err) {
    double start = clock_seconds();
    Step step = {n, 0, a, pivots};
    bool ok = n == 0 || factor_columns(&step, n <= UNTILED ? n : TILE, err);
    for (; ok && n > UNTILED && step.first < n; step.first += TILE)
        ok = parallel_for(threads, (size_t)(n - 1) / TILE, update_tile, &step, err);
    count_time_since(start);
    return ok;
}

/* LAPACK copies the factors into blocks first, which takes longer than this does for FEW_COLUMNS.
 */
static void substitute(int n, const double *lu, const int *pivots, int count, double *b) {
    int one = 1;
    LAPACK_dlaswp(&count, b, &n, &one, &n, pivots, &one);
    for (double *column = b; column < b + (size_t)count * n; column += n) {
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, n, lu, n, column, 1);
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, lu, n, column, 1);
    }
}

void dense_solve(int n, const double *lu, const int *pivots, bool transposed, int count,
                 double *b) {
    double start = clock_seconds();
    int info; /* reports only illegal arguments */
    if (n > 0 && !transposed && count <= FEW_COLUMNS)
        substitute(n, lu, pivots, count, b);
    else if (n > 0)
        LAPACK_dgetrs(transposed ? "T" : "N", &n, &count, lu, &n, pivots, b, &n, &info);
    count_time_since(start);
}
