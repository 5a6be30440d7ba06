#include "base/number.h"
#include "numerics/potential.h"
#include "numerics/simd.h"

static bool any(Mask mask) {
    int64_t all = 0;
    for (int k = 0; k < LANES; k++)
        all |= mask[k];
    return all != 0;
}

static bool far(bool disk, const Points *targets, const Points *sources, size_t first, int n,
                double *out, size_t stride) {
    Mask coincide = {0};
    for (size_t i = 0; i < targets->count; i += LANES) {
        size_t left = targets->count - i;
        Vec x = vec_load_some(targets->x + i, left), dx = vec_load_some(targets->dx + i, left);
        Vec y = vec_load_some(targets->y + i, left), dy = vec_load_some(targets->dy + i, left);
        Vec depth = vec_load_some(targets->depth + i, left);
        for (size_t j = first; j < first + n; j++) {
            Vec re = (x - sources->x[j]) + (dx - sources->dx[j]);
            Vec im = (y - sources->y[j]) + (dy - sources->dy[j]);
            Vec square = re * re + im * im, base = disk ? square : vec_all(0);
            coincide |= square == 0;
            Vec value = vec_half_log_ratio(depth * sources->depth[j], base, square);
            vec_store_some(out + (j - first) * stride + i,
                           vec_select(square == 0, vec_all(INFINITY), value), left);
        }
    }
    return any(coincide);
}

static void combine(int count, int n, const double *columns, const double *weights, double *out) {
    for (int i = 0; i < count; i += LANES) {
        Vec sum = {0};
        for (int j = 0; j < n; j++)
            sum += weights[j] * vec_load_some(columns + j * count + i, count - i);
        vec_store(out + i, sum);
    }
}

/* out[j] += sum_k moments[k] phi_k(node j), four nodes at a time. */
static void add_modes(const Rule *rule, const Vec *moments, double *out) {
    int n = rule->n;
    for (int j = 0; j < n; j += 4) {
        Vec sums[4] = {0};
        for (int k = n - 1; k >= 0; k--)
            for (int step = 0; step < 4; step++) /* the rule's next table absorbs the overrun */
                sums[step] += moments[k] * rule->modes[k * n + j + step];
        for (int step = 0; step < 4 && j + step < n; step++)
            vec_store(out + (j + step) * BATCH, vec_load(out + (j + step) * BATCH) + sums[step]);
    }
}

/* log|z - exp(i a)| = log|z| - sum Re(exp(i a) / z)^k / k, and
 * log|z - cos a| = log|w / 2| - 2 sum Re(w^-k) cos(k a) / k. */
static void series(const Rule *rule, int count, const double *v_re, const double *v_im,
                   const double *mean, double *out) {
    Vec moments[MAX_NODES];
    for (int i = 0; i < count; i += LANES) {
        Vec x = vec_load_some(v_re + i, count - i), y = vec_load_some(v_im + i, count - i), re = x,
            im = y;
        moments[0] = vec_load_some(mean + i, count - i);
        for (int k = 1; k < rule->order; k++) {
            if (rule->basis == FOURIER) {
                moments[2 * k - 1] = re * (-1.0 / k);
                moments[2 * k] = im * (1.0 / k);
            } else {
                moments[k] = re * (-2.0 / k);
            }
            Vec next = re * x - im * y;
            im = re * y + im * x;
            re = next;
        }
        for (int j = 0; j < rule->n; j++)
            vec_store(out + j * BATCH + i, vec_all(0));
        add_modes(rule, moments, out + i);
    }
}

/* Adds (k + 1/2) times the integral of P_k(x) log|x - x0| / 2, which is Re(Q_{k+1} - Q_{k-1}) at
 * x0. The upward recurrence loses digits as the Bernstein radius to the power k, but a resolved
 * density's moments fall faster than that. u0 = (1 + x0) / 2. */
static void add_log_moments(int n, Mask near, Vec u_re, Vec u_im, Vec *moments) {
    const Vec zero = {0};
    u_im = vec_select(u_im * u_im < 1e-40, vec_all(1e-20), u_im); /* off the ends themselves */
    Vec x = 2 * u_re - 1, y = 2 * u_im;
    Vec log_start = vec_half_log(u_re * u_re + u_im * u_im),
        log_end = vec_half_log((u_re - 1) * (u_re - 1) + u_im * u_im);
    Vec last_re = 0.5 * (log_start - log_end);
    Vec last_im = 0.5 * vec_atan2(-u_im, u_re * (u_re - 1) + u_im * u_im);
    Vec re = x * last_re - y * last_im - 1, im = x * last_im + y * last_re;
    moments[0] += vec_select(near, re + 0.5 * (log_start + log_end), zero);
    for (int k = 1; k < n; k++) {
        double a = (2.0 * k + 1) / (k + 1), b = (double)k / (k + 1);
        Vec next_re = a * (x * re - y * im) - b * last_re,
            next_im = a * (x * im + y * re) - b * last_im;
        moments[k] += vec_select(near, next_re - last_re, zero);
        last_re = re;
        last_im = im;
        re = next_re;
        im = next_im;
    }
}

/* log|s - s0| is the sum of log|u - u0| over the roots. */
static void panel(const Rule *rule, int power, double semi_axis, int count, const double *u_re,
                  const double *u_im, double *out) {
    static const double turns[MAX_POWER + 1][2] = {{0},
                                                   {1, 0},
                                                   {-1, 0},
                                                   {-0.5, 0.86602540378443865},
                                                   {0, 1},
                                                   {0.30901699437494742, 0.95105651629515357},
                                                   {0.5, 0.86602540378443865},
                                                   {0.62348980185873353, 0.78183148246802981},
                                                   {0.70710678118654752, 0.70710678118654752}};
    int n = rule->n;
    for (int i = 0; i < count; i += LANES) {
        Vec re = vec_load_some(u_re + i, count - i), im = vec_load_some(u_im + i, count - i);
        Vec moments[MAX_PANEL_ORDER], products[MAX_PANEL_ORDER];
        for (int j = 0; j < n; j++) {
            moments[j] = vec_all(0);
            products[j] = vec_load_some(out + j * BATCH + i, count - i);
        }
        for (int root = 0; root < power; root++) {
            Vec x2 = (2 * re - 1) * (2 * re - 1), y2 = 4 * im * im;
            Vec excess = x2 / (semi_axis * semi_axis) + y2 / (semi_axis * semi_axis - 1);
            Mask near = excess < 1, beyond = excess >= 1; /* a NaN is neither */
            if (any(near))
                add_log_moments(n, near, re, im, moments);
            for (int j = 0; any(beyond) && j < n; j++) {
                Vec apart = re - (1 + rule->x[j]) / 2;
                products[j] *= vec_select(beyond, apart * apart + im * im, vec_all(1));
            }
            Vec turned = re * turns[power][0] - im * turns[power][1];
            im = re * turns[power][1] + im * turns[power][0];
            re = turned;
        }
        for (int j = 0; j < n; j++)
            vec_store(out + j * BATCH + i, vec_half_log(products[j]));
        add_modes(rule, moments, out + i);
    }
}

extern const Potentials SIMD_NAME(potentials);
const Potentials SIMD_NAME(potentials) = {far, combine, series, panel};
