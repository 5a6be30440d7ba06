#include "picture/pen.h"

#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "geometry/curve/circline.h"
#include "geometry/set/part_recursive.h"

#include <stdlib.h>

/* More points than this would keep gnuplot busy for minutes. */
enum { MAX_POINTS = 5000000 };

/* A stretch that has been halved this often is below the rounding of its parameter. */
enum { MAX_HALVINGS = 64 };

/* Lengths in pixels, chosen by eye. A polyline has no step shorter than the first. Steps along a
 * small curve aim at the second. A chord longer than the third is halved while the curve is farther
 * from it than the fourth. */
static const double LEAST_STEP_PIXELS = 1.5, STEP_PIXELS = 2, LONG_CHORD_PIXELS = 8,
                    SAG_PIXELS = 1.0 / 16;

/* One step takes at most this many strides, so that even a tiny circle has eight corners. */
enum { MOST_STRIDES = 8 };

/* Two strokes look the same if their points agree on a grid with this many cells to a pixel. */
enum { CELLS_A_PIXEL = 3 };

/* A ray is ended this many times as far away as it needs to be to leave the box, so that the way
 * round from one ray to another stays out of sight. */
enum { RAY_OVERSHOOT = 8 };

static Complex box_centre(const Box *box) {
    return CMPLX(box->low[0] + box->high[0], box->low[1] + box->high[1]) / 2;
}

static Complex box_sides(const Box *box) {
    return CMPLX(box->high[0] - box->low[0], box->high[1] - box->low[1]);
}

static Complex box_nearest(const Box *box, Complex z) {
    return CMPLX(clamp(creal(z), box->low[0], box->high[0]),
                 clamp(cimag(z), box->low[1], box->high[1]));
}

void pen_clear(Pen *pen) {
    free(pen->dotted);
    free(pen->stroked.entries);
}

bool pen_sees(const Pen *pen, const Hull *hull) {
    Box box = box_of_hull(hull, 0);
    return !hull_is_bounded(hull) || box_overlaps(&box, &pen->box);
}

static void push(Pen *pen, Complex z) {
    pen->ok =
        pen->ok &&
        (pen->strokes->n < MAX_POINTS ||
         FAIL(pen->err, "the picture is too large: it has more than %d points", MAX_POINTS)) &&
        PUSH(pen->strokes, pen->err, z);
}

static void push_nearest(Pen *pen, Complex z) {
    z = box_nearest(&pen->box, z);
    if (!pen->down || (pen->ok && z != pen->strokes->at[pen->strokes->n - 1]))
        push(pen, z);
    pen->down = true;
}

/* The least share of the way from a to b, above `after`, at which the line of a side of the box is
 * crossed; 1 if there is none. */
static XReal next_crossing(const Box *box, XComplex a, XComplex b, XReal after) {
    XReal first = 1;
    for (int k = 0; k < 4; k++) {
        XReal from = k % 2 ? ximag(a) : xreal(a), to = k % 2 ? ximag(b) : xreal(b);
        XReal side = k < 2 ? box->low[k] : box->high[k - 2];
        XReal share = (from < side) != (to < side) ? (side - from) / (to - from) : 1;
        first = share > after && share < first ? share : first;
    }
    return first;
}

/* Draws a segment to z. Its image in the box bends only where it crosses the line of a side. */
static void pen_to(Pen *pen, XComplex z) {
    for (XReal share = 0; pen->down && (share = next_crossing(&pen->box, pen->at, z, share)) < 1;)
        push_nearest(pen, pen->at + share * (z - pen->at));
    push_nearest(pen, z);
    pen->at = z;
}

static void pen_lift(Pen *pen) {
    if (pen->down)
        push(pen, NAN);
    pen->down = false;
}

/* Passes over a point that is hardly beyond the last. */
static void pen_toward(Pen *pen, XComplex z) {
    if (!pen->down || modulus(z - pen->at) > LEAST_STEP_PIXELS * pen->pixel)
        pen_to(pen, z);
}

/* Draws a nearly straight stretch from a, at t0, to b, at t1. It is halved only near the box. */
static void follow_stride(Pen *pen, const Edge *edge, XReal t0, XReal t1, XComplex a, XComplex b,
                          int halvings) {
    double chord = modulus(b - a);
    if (chord > LONG_CHORD_PIXELS * pen->pixel && halvings < MAX_HALVINGS) {
        XComplex middle = edge_point(edge, (t0 + t1) / 2);
        if (modulus(middle - box_nearest(&pen->box, middle)) < chord &&
            fabs(cross(b - a, middle - a)) > chord * pen->pixel * SAG_PIXELS) {
            follow_stride(pen, edge, t0, (t0 + t1) / 2, a, middle, halvings + 1);
            follow_stride(pen, edge, (t0 + t1) / 2, t1, middle, b, halvings + 1);
            return;
        }
    }
    pen_toward(pen, b);
}

/* A parameter at which a ray is far out of sight. */
static XReal ray_end(const Pen *pen, const Edge *ray) {
    return RAY_OVERSHOOT *
           (xmodulus(ray->from - box_centre(&pen->box)) + modulus(box_sides(&pen->box)));
}

static void follow(Pen *pen, const Edge *edge, XReal t0, XReal t1) {
    XComplex a = edge_point(edge, t0);
    double speed = modulus(edge_velocity(edge, t0));
    pen_toward(pen, a);
    while (t0 < t1) {
        XReal stride = edge->kind->stride(edge, t0);
        double strides = clamp(STEP_PIXELS * pen->pixel / (speed * stride), 1, MOST_STRIDES);
        XReal next = xfmin(t0 + stride * strides, t1);
        XComplex b = edge_point(edge, next);
        speed = modulus(b - a) / (next - t0);
        follow_stride(pen, edge, t0, next, a, b, 0);
        t0 = next;
        a = b;
    }
    pen->ok = pen->ok && interrupt_poll(pen->err);
}

/* Four points fix the look of a segment or an arc. No other curve is taken to look like another. */
double pen_count_alike(Pen *pen, Table *seen, const Edge *edge, XReal t0, XReal t1) {
    if (!edge_is_circline(edge) || !pen->ok)
        return 0;
    uint64_t tag = 0;
    for (int k = 0; k <= 3; k++) {
        XComplex z =
            edge_point(edge, k == 3 ? t1 : t0 + (t1 - t0) * k / 3) * CELLS_A_PIXEL / pen->pixel;
        tag = fingerprint_real(fingerprint_real(tag, floor(creal(z))), floor(cimag(z)));
    }
    Entry *entry = table_entry(seen, edge->kind, tag, pen->err);
    pen->ok = entry != NULL;
    return entry ? entry->number++ : 0;
}

void pen_stroke(Pen *pen, const Edge *edge, XReal t0, XReal t1) {
    if (pen_count_alike(pen, &pen->stroked, edge, t0, t1) > 0)
        return;
    t1 = t1 == RAY_SPAN ? t0 + ray_end(pen, edge) : t1;
    follow(pen, edge, t0, t1);
    pen_to(pen, edge_point(edge, t1));
    pen_lift(pen);
}

void pen_dot(Pen *pen, const Hull *hull) {
    Complex cells = box_sides(&pen->box) / pen->pixel;
    Complex cell =
        (box_nearest(&pen->box, hull->centre) - CMPLX(pen->box.low[0], pen->box.low[1])) /
        pen->pixel;
    size_t columns = (size_t)creal(cells) + 1, rows = (size_t)cimag(cells) + 1;
    if (pen->ok && !pen->dotted) {
        pen->dotted = NEW(unsigned char, (columns * rows), pen->err);
        pen->ok = pen->dotted != NULL;
    }
    size_t index = (size_t)cimag(cell) * columns + (size_t)creal(cell);
    if (!pen->ok || pen->dotted[index])
        return;
    pen->dotted[index] = true;
    Complex half = hull->axis * greater(hull->half_length, pen->pixel / 2);
    pen_to(pen, hull->centre - half);
    pen_to(pen, hull->centre + half);
    pen_lift(pen);
}

/* Goes round the box to z, out of sight: counter-clockwise if `side` is 1, clockwise if it is -1.
 */
static void go_round(Pen *pen, XComplex z, int side) {
    enum { STEPS = 8 };
    Complex centre = box_centre(&pen->box), from = pen->at - centre;
    double angle = side * carg((Complex)(z - centre) * conj(from));
    for (int k = 1; k < STEPS; k++)
        pen_to(pen, centre + from * cis(side * (angle < 0 ? angle + 2 * PI : angle) * k / STEPS));
    pen_to(pen, z);
}

/* The side on which the part lies as its edges are followed. Rays all point outwards. */
static int filled_side(const Placed *placed) {
    const Part *part = placed->node->part;
    size_t k = 0;
    while (k < part->count && edge_is_ray(&part->edges[k]))
        k++;
    return part->edges[k < part->count ? k : 0].filled * (placed->place.reflects ? -1 : 1);
}

/* Goes once round the box in the sense opposite to the polygon, which makes the polygon a hole. */
static void invert(Pen *pen, Complex start, int side) {
    Complex centre = box_centre(&pen->box), corner = modulus(box_sides(&pen->box)) * CMPLX(1, 1);
    pen_to(pen, start);
    for (int k = 0; k <= 4; k++, corner *= -side * I)
        pen_to(pen, centre + corner);
    pen_to(pen, start);
}

static bool shows_detail(void *context, const Hull *hull) {
    const Pen *pen = context;
    return pen->ok && hull->radius > pen->pixel && pen_sees(pen, hull);
}

static void follow_chord(void *context, XComplex from, XComplex to) {
    pen_toward(context, from);
    pen_toward(context, to);
}

/* These two go round a part, and return the point at which they started. */
static XComplex follow_recursion(Pen *pen, const Placed *placed) {
    recursive_tour(placed, &(Tour){shows_detail, follow_chord, pen});
    return similarity_apply(&placed->place, placed->node->part->recursion->corners[0]);
}

static XComplex follow_edges(Pen *pen, const Placed *placed, int side) {
    const Part *part = placed->node->part;
    XComplex start = 0;
    for (size_t k = 0; k < part->count && pen->ok; k++) {
        Edge edge = edge_moved(&part->edges[k], &placed->place);
        start = k == 0 ? edge.from : start;
        if (!edge_is_ray(&edge)) {
            follow(pen, &edge, 0, edge.span);
            continue;
        }
        Edge next = edge_moved(&part->edges[(k + 1) % part->count], &placed->place);
        pen_to(pen, edge.from);
        if (edge.filled == side) {
            pen_to(pen, edge_point(&edge, ray_end(pen, &edge)));
            go_round(pen, edge_point(&next, ray_end(pen, &next)), side);
        }
    }
    return start;
}

void pen_fill(Pen *pen, const Placed *placed) {
    int side = filled_side(placed);
    XComplex start = placed->node->part->recursion ? follow_recursion(pen, placed)
                                                   : follow_edges(pen, placed, side);
    pen_to(pen, start);
    if (placed->inverted)
        invert(pen, start, side);
    pen_lift(pen);
}
