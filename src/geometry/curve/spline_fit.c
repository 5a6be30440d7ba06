/* Sampling a user's curve, and checking that it is one that the solver can follow. */
#include "geometry/curve/spline.h"
#include "numerics/chebyshev.h"

#include <stdlib.h>

enum { FIRST_SPANS = 32, MARKS_A_SPAN = 4, MAX_SPANS = 20000, MAX_MARKS = 400000 };
static const double NARROWEST_SPAN = 0x1p-28, NARROWEST_MARK = 0x1p-34;

typedef struct Fit {
    Spline *spline;
    CurveFunction *f;
    void *context;
    double magnitude; /* of the largest coordinate */
    Error *err;
} Fit;

static bool sample(const Fit *fit, double t, Complex *z) {
    return fit->f(fit->context, t, z, fit->err) &&
           (cabs(*z) <= MAX_COORDINATE ||
            FAIL(fit->err, "the curve is not finite, or beyond %g, at t = %.12g", MAX_COORDINATE,
                 t));
}

static bool fit_spans(const Fit *fit, double begin, double end) {
    Complex z[SPLINE_TERMS];
    SplineSpan span = {begin, end, .terms = SPLINE_TERMS};
    double middle = (begin + end) / 2;
    if (!sample(fit, middle, &span.origin))
        return false;
    for (int j = 0; j < SPLINE_TERMS; j++) {
        if (!sample(fit, middle + (end - begin) / 2 * chebyshev_point(SPLINE_TERMS, j), &z[j]))
            return false;
        z[j] -= span.origin;
    }
    chebyshev_fit(SPLINE_TERMS, z, span.c);
    /* Both z and t are rounded. The speed of a jump must not pass for noise, hence the cap. */
    double speed = 2 * (modulus(span.c[1]) + 4 * modulus(span.c[2])) / (end - begin);
    double noise = DBL_EPSILON * (4 * fit->magnitude + lesser(speed, 1e4 * fit->magnitude));
    if (chebyshev_chop(SPLINE_TERMS, span.c, 2, noise) <= SPLINE_TERMS - 4) {
        span.terms = chebyshev_chop(SPLINE_TERMS, span.c, 2, noise / 16);
        fit->spline->noise = greater(fit->spline->noise, 2 * noise);
        return PUSH(&fit->spline->spans, fit->err, span);
    }
    if (end - begin <= NARROWEST_SPAN || fit->spline->spans.n >= MAX_SPANS)
        return FAIL(fit->err,
                    "the curve is not smooth near t = %.7g: it has a kink, a jump or noise there "
                    "(join smooth curves with |)",
                    middle);
    return fit_spans(fit, begin, middle) && fit_spans(fit, middle, end);
}

static SplineMark mark_at(const SplineSpan *span, double t) {
    XComplex velocity, z = spline_span_point(span, t, &velocity);
    return (SplineMark){t, 0, z, velocity};
}

/* Appends marks, after the last one, up to `mark`. */
static bool add_marks(const Fit *fit, const SplineSpan *span, SplineMark mark) {
    Spline *spline = fit->spline;
    SplineMark last = spline->marks.at[spline->marks.n - 1];
    Complex chord = mark.z - last.z;
    double width = mark.t - last.t;
    double wobble = modulus(width * last.velocity - chord) + modulus(width * mark.velocity - chord);
    if (wobble < 0.1 * modulus(chord)) {
        mark.along = last.along + modulus(chord);
        return PUSH(&spline->marks, fit->err, mark);
    }
    if (width <= NARROWEST_MARK || spline->marks.n >= MAX_MARKS)
        return FAIL(fit->err, "the curve stops, or has a cusp, near t = %.7g",
                    round(mark.t * 1e7) / 1e7);
    return add_marks(fit, span, mark_at(span, last.t + width / 2)) && add_marks(fit, span, mark);
}

static bool mark_span(const Fit *fit, const SplineSpan *span) {
    Spline *spline = fit->spline;
    SplineMark first = mark_at(span, span->begin);
    if (spline->marks.n == 0 && !PUSH(&spline->marks, fit->err, first))
        return false;
    Complex before = spline->marks.at[spline->marks.n - 1].velocity;
    double narrowest =
        lesser(span->end - span->begin, span->begin > 0 ? span[-1].end - span[-1].begin : 1);
    if (modulus(first.velocity - before) > 1e-6 * modulus(before) + 500 * spline->noise / narrowest)
        return FAIL(fit->err, "the curve has a kink at t = %.7g (join smooth curves with |)",
                    span->begin);
    for (int k = 1; k <= MARKS_A_SPAN; k++)
        if (!add_marks(fit, span,
                       mark_at(span, span->begin + (span->end - span->begin) * k / MARKS_A_SPAN)))
            return false;
    return true;
}

bool spline_fit(Spline *spline, CurveFunction *f, void *context, Error *err) {
    Fit fit = {spline, f, context, 0, err};
    for (int k = 0; k < 2 * FIRST_SPANS; k++) { /* at irregular steps, which no period hides from */
        Complex z;
        if (!sample(&fit, fmod(k * 0.6180339887498949, 1), &z))
            return false;
        fit.magnitude = greater(fit.magnitude, modulus(z));
    }
    for (int k = 0; k < FIRST_SPANS; k++)
        if (!fit_spans(&fit, (double)k / FIRST_SPANS, (k + 1.0) / FIRST_SPANS))
            return false;
    for (size_t k = 0; k < spline->spans.n; k++)
        if (!mark_span(&fit, &spline->spans.at[k]))
            return false;
    return true;
}

void spline_clear(Spline *spline) {
    free(spline->spans.at);
    free(spline->marks.at);
}

/* Whether the chord from a[0] to a[1] meets, or runs along, that from b[0] to b[1]. */
static bool chords_meet(const SplineMark *a, const SplineMark *b) {
    Complex u = a[1].z - a->z, v = b[1].z - b->z, w = b->z - a->z;
    double slack = 1e-9 * modulus(u) * modulus(v);
    if (lesser(cross(u, w), cross(u, w + v)) > slack ||
        greater(cross(u, w), cross(u, w + v)) < -slack ||
        lesser(cross(v, w), cross(v, w - u)) > slack ||
        greater(cross(v, w), cross(v, w - u)) < -slack)
        return false;
    return greater(dot(u, w), dot(u, w + v)) >= 0 && lesser(dot(u, w), dot(u, w + v)) <= norm2(u);
}

/* The first mark from `low` on that is at least `along` from the start, or `high`. */
static size_t mark_along(const SplineMark *marks, size_t low, size_t high, double along) {
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (marks[middle].along >= along)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

bool spline_find_loop(const Spline *spline, size_t first, size_t last, size_t loop[2]) {
    const SplineMark *marks = spline->marks.at;
    for (size_t j = first + 2; j < last; j++)
        for (size_t i = first; i + 1 < j;) {
            if (chords_meet(&marks[i], &marks[j])) {
                loop[0] = i;
                loop[1] = j;
                return true;
            }
            /* The curve cannot reach chord j in less than its distance from it. */
            double clear = modulus(marks[i].z - marks[j].z) - (marks[j + 1].along - marks[j].along);
            i = mark_along(marks, i + 2, j, marks[i].along + clear) - 1;
        }
    return false;
}
