/* Gaussian elimination, PANEL columns at a time. */
#include "numerics/simd.h"
#include "numerics/small_lu.h"

/* This many other columns are updated together, with their multipliers in registers. */
enum { PANEL = 8, TOGETHER = LANES == 8 ? 3 : 1 };

/* The panel's eliminations, as one matrix W: a column x, from the panel's first row on, becomes
 * x - W x[0 .. PANEL). Column k of W is in at[][k], a vector of rows at a time. */
typedef struct Eliminations {
    Vec at[LARGEST_SMALL_LU / LANES][PANEL];
} Eliminations;

/* The first place of the greatest size. A NaN is passed over. */
static int greatest_at(int count, const double *x) {
    Vec sizes = {0};
    for (int i = 0; i < count; i += LANES) {
        Vec size = (Vec)((Mask)vec_load_some(x + i, count - i) & INT64_MAX);
        sizes = vec_select(size > sizes, size, sizes);
    }
    double greatest = 0;
    for (int k = 0; k < LANES; k++)
        greatest = sizes[k] > greatest ? sizes[k] : greatest;
    for (int i = 0; i < count; i++)
        if (fabs(x[i]) == greatest)
            return i;
    return 0;
}

static void swap_rows(int n, double *a, int i, int k) {
    for (double *column = a; i != k && column < a + n * n; column += n) {
        double held = column[i];
        column[i] = column[k];
        column[k] = held;
    }
}

/* Factors the `width` columns from `first` on. Their rows are swapped across the whole matrix. */
static bool factor_panel(int n, double *a, int first, int width, int *pivots) {
    for (int k = first; k < first + width; k++) {
        double *column = a + k * n;
        int pivot = k + greatest_at(n - k, column + k);
        pivots[k] = pivot + 1;
        swap_rows(n, a, pivot, k);
        if (column[k] == 0)
            return false;
        for (int i = k + 1; i < n; i += LANES) {
            Vec multipliers = vec_load_some(column + i, n - i) / column[k];
            vec_store_some(column + i, multipliers, n - i);
            for (double *later = column + n; later < a + (first + width) * n; later += n)
                vec_store_some(later + i, vec_load_some(later + i, n - i) - multipliers * later[k],
                               n - i);
        }
    }
    return true;
}

/* Let L be the multipliers below the panel's diagonal, and T their first PANEL rows. The column
 * becomes x - L u, where (I + T) u = x[0 .. PANEL). So W = L (I + T)^-1, or W = L - W T. */
static void combine_eliminations(int n, const double *panel, int rows, Eliminations *w) {
    Vec lanes;
    for (int k = 0; k < LANES; k++)
        lanes[k] = k;
    for (int i = 0; i < rows; i += LANES) {
        Vec *row = w->at[i / LANES];
        for (int k = PANEL - 1; k >= 0; k--) {
            Vec sum = vec_select(lanes > (double)(k - i),
                                 vec_load_some(panel + k * n + i, rows - i), vec_all(0));
            for (int j = k + 1; j < PANEL; j++)
                sum -= row[j] * panel[k * n + j];
            row[k] = sum;
        }
    }
}

/* Applies W to `count` columns. It is called with a constant count. */
static inline __attribute__((always_inline)) void eliminate(int count, int n, double *x, int rows,
                                                            const Eliminations *w) {
    Vec tops[TOGETHER][PANEL];
    for (int j = 0; j < count; j++) {
        for (int k = 0; k < PANEL; k++)
            tops[j][k] = vec_all(x[j * n + k]);
    }
    for (int i = 0; i < rows; i += LANES) {
        Vec sums[TOGETHER];
        for (int j = 0; j < count; j++)
            sums[j] = vec_load_some(x + j * n + i, rows - i);
        for (int k = 0; k < PANEL; k++) {
            for (int j = 0; j < count; j++)
                sums[j] -= w->at[i / LANES][k] * tops[j][k];
        }
        for (int j = 0; j < count; j++)
            vec_store_some(x + j * n + i, sums[j], rows - i);
    }
}

bool SIMD_NAME(small_lu)(int n, double *a, int *pivots) {
    Eliminations w;
    int first = 0;
    for (; first + PANEL < n; first += PANEL) {
        if (!factor_panel(n, a, first, PANEL, pivots))
            return false;
        combine_eliminations(n, a + first * (n + 1), n - first, &w);
        int j = first + PANEL;
        for (; j + TOGETHER <= n; j += TOGETHER)
            eliminate(TOGETHER, n, a + j * n + first, n - first, &w);
        for (; j < n; j++)
            eliminate(1, n, a + j * n + first, n - first, &w);
    }
    return factor_panel(n, a, first, n - first, pivots);
}
