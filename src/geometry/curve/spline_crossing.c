/* The chords between the marks show where a curve may cross itself. In a thin part, such as a cusp,
 * they can cross where the curve does not, so there the curve itself decides. */
#include "geometry/curve/spline_crossing.h"

#include "geometry/curve/meeting.h"
#include "geometry/curve/spline_marks.h"

#include <stdlib.h>

/* Each chord is within 0.1 of the curve's direction. So chords can cross by mistake only if they
 * run opposite ways to within about 0.2, and the cosine of their angle is then well below this. */
static const double OPPOSITE_COSINE = -0.9;

/* The two sides of a cusp are one to rounding near its tip: for 1e-7 of their length if they differ
 * in curvature, and for 1e-3 if only in the fifth derivative. Sides that stay together for more
 * than this share of their parameters retrace each other. */
static const double LONGEST_CUSP = 0.01;

/* Chord k of the whole curve runs from a mark of one of its splines to the next. */
typedef struct Chord {
    const Spline *spline;
    const SplineMark *mark;
} Chord;

typedef struct Polygon {
    const Spline *splines;
    size_t spline_count, count; /* `count` is that of the chords */
    SplineMark *marks;          /* of all the splines, with `along` running on */
    Chord *chords;
} Polygon;

/* The stretch of a spline along a chord and its two neighbours. */
static Edge edge_around(Chord chord) {
    const SplineMark *first = chord.spline->marks.at, *last = first + chord.spline->marks.n - 1;
    const SplineMark *from = chord.mark - (chord.mark > first);
    const SplineMark *to = chord.mark + 1 + (chord.mark + 1 < last);
    return spline_edge(chord.spline, from->t, to->t);
}

/* Whether a meeting at the parameter `in` of one spline, and `out` of the next, belongs to the cusp
 * between them. It does if the two are still together half-way from there to the tip; at a true
 * crossing they would enclose a loop. */
static bool is_in_cusp(const Polygon *p, const Spline *before, XReal in, const Spline *after,
                       XReal out) {
    size_t next = (size_t)(before - p->splines + 1) % p->spline_count;
    if (after != &p->splines[next] || 1 - in > LONGEST_CUSP || out > LONGEST_CUSP)
        return false;
    Edge a = spline_edge(before, 0, 1), b = spline_edge(after, 0, 1);
    XReal t;
    return meeting_on_edge(&b, 0, out, edge_quick_point(&a, (1 + in) / 2), 2 * meeting_snap(&a, &b),
                           &t);
}

typedef struct Strait {
    const Polygon *polygon;
    Edge a, b;
    bool crosses;
} Strait;

static void judge_meeting(void *context, XReal on_a, XReal on_b) {
    Strait *s = context;
    XReal ta = s->a.begin + on_a, tb = s->b.begin + on_b;
    if (!is_in_cusp(s->polygon, s->a.spline, ta, s->b.spline, tb) &&
        !is_in_cusp(s->polygon, s->b.spline, tb, s->a.spline, ta))
        s->crosses = true;
}

/* Whether the curve crosses itself where these two chords meet. */
static bool is_crossing(void *context, size_t earlier, size_t later) {
    const Polygon *p = context;
    if (earlier == 0 && later + 1 == p->count) /* they are neighbours round the curve */
        return false;
    Complex u = p->marks[earlier + 1].z - p->marks[earlier].z;
    Complex v = p->marks[later + 1].z - p->marks[later].z;
    if (dot(u, v) > OPPOSITE_COSINE * modulus(u) * modulus(v))
        return true;
    Strait strait = {p, edge_around(p->chords[earlier]), edge_around(p->chords[later]), false};
    meeting_visit(&strait.a, &strait.b, judge_meeting, &strait);
    return strait.crosses;
}

/* The last mark of each spline gives way to the first of the next. */
static void list_chords(Polygon *p) {
    size_t n = 0;
    for (const Spline *spline = p->splines; spline < p->splines + p->spline_count; spline++) {
        double along = p->marks[n].along;
        for (size_t k = 0; k < spline->marks.n; k++) {
            p->chords[n + k] = (Chord){spline, &spline->marks.at[k]};
            p->marks[n + k] = spline->marks.at[k];
            p->marks[n + k].along += along;
        }
        n += spline->marks.n - 1;
    }
}

static double user_parameter(Chord chord) {
    return spline_user_parameter(chord.spline, chord.mark->t);
}

bool spline_check_simple(const Spline *splines, size_t count, Error *err) {
    Polygon p = {splines, .spline_count = count};
    for (size_t k = 0; k < count; k++)
        p.count += splines[k].marks.n - 1;
    p.marks = NEW(SplineMark, p.count + 1, err);
    p.chords = p.marks ? NEW(Chord, p.count + 1, err) : NULL;
    bool ok = p.chords != NULL;
    size_t loop[2];
    if (ok)
        list_chords(&p);
    if (ok && marks_find_loop(p.marks, 0, p.count, is_crossing, &p, loop))
        ok = FAIL(err, "the closed curve crosses itself, near t = %.3g and t = %.3g",
                  user_parameter(p.chords[loop[0]]), user_parameter(p.chords[loop[1]]));
    free(p.marks);
    free(p.chords);
    return ok;
}
