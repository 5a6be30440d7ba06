#include "bie/contour.h"

#include "base/interrupt.h"

#include <stdlib.h>
#include <string.h>

static bool enlarge(Complex **array, size_t count, size_t room, Error *err) {
    Complex *larger = NEW(Complex, room, err);
    if (!larger)
        return false;
    if (count > 0)
        memcpy(larger, *array, count * sizeof *larger);
    free(*array);
    *array = larger;
    return true;
}

bool contour_admit(double count, Error *err) {
    return memory_admit(count * CONTOUR_NODE_BYTES, "the integral equation", err);
}

bool contour_extend(Contour *c, size_t n, Error *err) {
    size_t count = c->count + n, room = count + c->count;
    if (count > c->room) {
        if (!contour_admit((double)count, err) || !enlarge(&c->hi, c->count, room, err) ||
            !enlarge(&c->lo, c->count, room, err) || !enlarge(&c->dz, c->count, room, err))
            return false;
        c->room = room;
    }
    if (!PUSH(&c->curves, err, (Curve){c->count, n}))
        return false;
    c->count = count;
    return true;
}

void contour_clear(Contour *contour) {
    free(contour->hi);
    free(contour->lo);
    free(contour->dz);
    free(contour->curves.at);
    *contour = (Contour){0};
}

/* Counts the chords that cross the ray to the right of z. */
bool contour_surrounds(const Contour *contour, Curve curve, Complex z) {
    bool inside = false;
    Complex a = contour_from(contour, curve.first + curve.n - 1, z);
    for (size_t j = curve.first; j < curve.first + curve.n; j++) {
        Complex b = contour_from(contour, j, z);
        inside ^= (cimag(a) > 0) != (cimag(b) > 0) && (cross(a, b) > 0) == (cimag(b) > 0);
        a = b;
    }
    return inside;
}

static inline Complex node_less(const Contour *contour, size_t j, Anchored z) {
    return (contour->hi[j] - z.hi) + (contour->lo[j] - z.lo);
}

static size_t nearest_node(const Contour *contour, Anchored z) {
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t j = 0; j < contour->count; j++) {
        double square = norm2(node_less(contour, j, z));
        if (square < least) {
            least = square;
            nearest = j;
        }
    }
    return nearest;
}

Anchored contour_foot(const Contour *contour, Anchored z) {
    size_t n = contour->count, k = nearest_node(contour, z);
    const size_t neighbours[] = {(k + n - 1) % n, (k + 1) % n};
    Anchored node = {contour->hi[k], contour->lo[k]};
    Complex to_z = -node_less(contour, k, z), best = 0;
    for (int j = 0; j < 2; j++) {
        Complex chord = node_less(contour, neighbours[j], node);
        Complex step = chord * clamp(dot(chord, to_z) / (norm2(chord) + DBL_MIN), 0, 1);
        if (norm2(to_z - step) < norm2(to_z - best))
            best = step;
    }
    return (Anchored){node.hi, node.lo + best};
}

/* f(z) = sum f_j c_j / sum c_j with c_j = dz_j / (eta_j - z), and its derivative. Both sums are
 * multiplied by d = eta_k - z for the nearest node k, whose value is taken out, so nothing cancels
 * or overflows as z comes to that node. */
Jet contour_cauchy(const Contour *contour, const Complex *f, Anchored z, double *winding) {
    size_t k = nearest_node(contour, z);
    Complex above = 0, below = 0, above_slope = 0, below_slope = 0;
    for (size_t j = 0; j < contour->count; j++) {
        if (j == k)
            continue;
        Complex d = node_less(contour, j, z), inverse = conj(d) * (1 / norm2(d));
        Complex c = contour->dz[j] * inverse, term = c * (f[j] - f[k]);
        above += term;
        below += c;
        above_slope += term * inverse;
        below_slope += c * inverse;
    }
    Complex d = node_less(contour, k, z), total = contour->dz[k] + d * below;
    Complex change = d * above / total;
    *winding = modulus(total) / (2 * PI * modulus(d));
    return (Jet){f[k] + change,
                 (d * above_slope - above - change * (d * below_slope - below)) / total};
}

bool contour_cauchy_all(const Contour *contour, const Complex *f, FmmPoints points, Complex *values,
                        int threads, Error *err) {
    size_t n = contour->count;
    Complex *charges = NEW(Complex, 2 * (n + points.count), err);
    if (!charges)
        return false;
    Complex *sums = charges + 2 * n;
    for (size_t j = 0; j < n; j++) {
        charges[j] = contour->dz[j] * f[j];
        charges[n + j] = contour->dz[j];
    }
    Fmm *fmm = fmm_new(contour_points(contour), points, 1e-15, threads, err);
    bool ok = fmm && fmm_cauchy(fmm, 2, charges, sums, threads, err);
    for (size_t k = 0; ok && k < points.count; k++)
        values[k] = sums[k] / sums[points.count + k];
    fmm_free(fmm);
    free(charges);
    return ok;
}

/* An offset is small below this share of the length over which the map varies. It is about the
 * fifth root of DBL_EPSILON, at which Simpson's rule and the rounding of a difference err alike. */
#define SMALL_OFFSET 1e-3

/* The image of a node next to its anchor is held as f(hi), and the integral of f' over the offset
 * by Simpson's rule, since the difference f(hi + lo) - f(hi) would lose it. That needs f' to be
 * nearly constant there. */
bool contour_transplant(Contour *contour, ConformalMap *map, const void *context, double scale,
                        Error *err) {
    Complex last_anchor = NAN;
    Jet at, anchor = {0}, middle;
    for (size_t j = 0; j < contour->count; j++) {
        Complex hi = contour->hi[j], lo = contour->lo[j];
        if (!interrupt_poll(err) || !map(context, hi + lo, &at, err))
            return false;
        contour->dz[j] *= at.slope;
        contour->hi[j] = at.value;
        contour->lo[j] = 0;
        if (modulus(lo) > SMALL_OFFSET * scale)
            continue;
        if ((hi != last_anchor && !map(context, hi, &anchor, err)) ||
            !map(context, hi + lo / 2, &middle, err))
            return false;
        last_anchor = hi;
        if (modulus(at.slope - anchor.slope) > SMALL_OFFSET * modulus(anchor.slope))
            continue;
        contour->hi[j] = anchor.value;
        contour->lo[j] = lo * (anchor.slope + 4 * middle.slope + at.slope) / 6;
    }
    return true;
}
