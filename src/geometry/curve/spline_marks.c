#include "geometry/curve/spline_marks.h"

/* Each span has at least MARKS_A_SPAN marks. The limit allows 20 for each of the most spans. */
enum { MARKS_A_SPAN = 4, MAX_MARKS = 400000 };

/* A stretch of width w is nearly straight if its chord c and its end velocities have
 *     |w z'(start) - c| + |w z'(end) - c| < STRAIGHTNESS |c|.
 * It then turns by less than about 0.1, and is within 1.3% of its length from the chord. */
static const double STRAIGHTNESS = 0.1;

/* Where a stretch this narrow is not yet straight, the curve stops. In a span that is itself nearly
 * as narrow, at a singular end, the limit is the second share of its width. */
static const double NARROWEST_MARK = 0x1p-40, NARROWEST_SHARE = 0x1p-6;

/* Two spans meet in a kink if their velocities differ by this share of the speed, besides their
 * noise. Smooth curves that were joined from rounded coefficients differ by less. */
static const double KINK_SHARE = 1e-6;

/* A series is continued by this share of its span, which magnifies its noise about 1e4 times. At a
 * seam it then misses the curve by more than SEAM_NOISES times the noise. */
static const double SEAM_STEP = 0.1, SEAM_NOISES = 1e5;

/* Chords at a smaller angle than this that touch are taken to run along each other. */
static const double COLLINEAR_ANGLE = 1e-9;

static SplineMark mark_at(const SplineSpan *span, double t) {
    XComplex velocity, z = spline_span_point(span, t, &velocity);
    return (SplineMark){t, 0, z, velocity};
}

/* Appends marks, after the last one, up to `mark`. */
static bool add_marks(Spline *spline, const SplineSpan *span, SplineMark mark, Error *err) {
    SplineMark last = spline->marks.at[spline->marks.n - 1];
    Complex chord = spline_span_point(span, mark.t, NULL) - spline_span_point(span, last.t, NULL);
    double width = mark.t - last.t;
    double bend = modulus(width * last.velocity - chord) + modulus(width * mark.velocity - chord);
    if (bend < STRAIGHTNESS * modulus(chord)) {
        mark.along = last.along + modulus(chord);
        return PUSH(&spline->marks, err, mark);
    }
    if (width <= lesser(NARROWEST_MARK, NARROWEST_SHARE * (span->end - span->begin)) ||
        spline->marks.n >= MAX_MARKS)
        return FAIL(err,
                    "the curve stops, or has a cusp, near t = %.7g (give the t of each cusp in the "
                    "option 'breaks')",
                    spline_user_parameter(spline, mark.t));
    return add_marks(spline, span, mark_at(span, last.t + width / 2), err) &&
           add_marks(spline, span, mark, err);
}

/* A kink at the very end of a span leaves both spans smooth, and shows only in their velocities. */
static bool check_joint(const Spline *spline, const SplineSpan *span, Error *err) {
    Complex before = spline->marks.at[spline->marks.n - 1].velocity;
    Complex after = mark_at(span, span->begin).velocity;
    double width = lesser(span->end - span->begin, span[-1].end - span[-1].begin);
    return modulus(after - before) <=
               KINK_SHARE * modulus(before) + SPLINE_MARKOV * spline->noise / width ||
           FAIL(err,
                "the curve has a kink at t = %.7g (give the t of each corner in the option "
                "'breaks')",
                spline_user_parameter(spline, span->begin));
}

bool spline_has_seam(const Spline *spline, size_t k) {
    const SplineSpan *span = &spline->spans.at[k];
    double t =
        span->begin + SEAM_STEP * lesser(span->end - span->begin, span[-1].end - span[-1].begin);
    XComplex miss = spline_span_point(span - 1, t, NULL) - spline_span_point(span, t, NULL);
    return modulus(miss) > SEAM_NOISES * spline->noise;
}

bool spline_mark(Spline *spline, Error *err) {
    bool ok = PUSH(&spline->marks, err, mark_at(spline->spans.at, 0));
    for (size_t k = 0; ok && k < spline->spans.n; k++) {
        const SplineSpan *span = &spline->spans.at[k];
        ok = k == 0 || check_joint(spline, span, err);
        for (int j = 1; ok && j <= MARKS_A_SPAN; j++) {
            double t = span->begin + (span->end - span->begin) * j / MARKS_A_SPAN;
            ok = add_marks(spline, span, mark_at(span, t), err);
        }
    }
    return ok;
}

/* The triangle on each chord c, and the area between that and the cubic whose end velocities, times
 * the width of the stretch, are a and b: (a - b) x c / 10 - a x b / 60. Without this second part a
 * thin crescent could get the wrong sign. */
double spline_swept_area(const Spline *spline, Complex origin) {
    double area = 0;
    for (const SplineMark *m = spline->marks.at; m + 1 < spline->marks.at + spline->marks.n; m++) {
        double width = m[1].t - m->t;
        Complex c = m[1].z - m->z, a = width * m->velocity, b = width * m[1].velocity;
        area += cross(m->z - origin, c) / 2 + cross(a - b, c) / 10 - cross(a, b) / 60;
    }
    return area;
}

/* Whether the chord from a[0] to a[1] meets, or runs along, that from b[0] to b[1]. Neither may lie
 * wholly on one side of the other, and their shadows on the first must overlap. */
static bool chords_meet(const SplineMark *a, const SplineMark *b) {
    Complex u = a[1].z - a->z, v = b[1].z - b->z, w = b->z - a->z;
    double slack = COLLINEAR_ANGLE * modulus(u) * modulus(v);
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

bool marks_find_loop(const SplineMark *marks, size_t first, size_t last, LoopTest *test,
                     void *context, size_t loop[2]) {
    for (size_t j = first + 2; j < last; j++)
        for (size_t i = first; i + 1 < j;) {
            if (chords_meet(&marks[i], &marks[j]) && (!test || test(context, i, j))) {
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
