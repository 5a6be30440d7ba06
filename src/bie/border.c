/* Borders and their loops. */
#include "bie/border.h"

#include <stdlib.h>
#include <string.h>

void border_clear(Border *border) {
    for (size_t k = 0; k < border->loops.n; k++)
        free(border->loops.at[k].at);
    free(border->loops.at);
    free(border->horns.at);
    for (size_t k = 0; k < border->pockets.n; k++)
        free(border->pockets.at[k].loop.at);
    free(border->pockets.at);
    *border = (Border){0};
}

bool border_add(Border *border, const Side *sides, size_t count, Error *err) {
    Loop loop = {NEW(Side, count, err), count, count};
    if (!loop.at || !PUSH(&border->loops, err, loop)) {
        free(loop.at);
        return false;
    }
    memcpy(loop.at, sides, count * sizeof *sides);
    return true;
}

bool border_add_circle(Border *border, Complex centre, double radius, bool outer, Error *err) {
    Side side = {circline_arc(centre, radius, 0, 2 * XPI), .anchor = centre + radius};
    border->bounded |= outer;
    side.t[outer] = side.edge.span;
    return border_add(border, &side, 1, err);
}

void border_remove(Border *border, size_t index) {
    free(border->loops.at[index].at);
    border->loops.at[index] = border->loops.at[--border->loops.n];
}

bool loop_insert(Loop *loop, size_t index, Side side, Error *err) {
    if (!PUSH(loop, err, side))
        return false;
    memmove(loop->at + index + 1, loop->at + index, (loop->n - 1 - index) * sizeof side);
    loop->at[index] = side;
    return true;
}

void loop_remove(Loop *loop, size_t index) {
    memmove(loop->at + index, loop->at + index + 1, (--loop->n - index) * sizeof(Side));
}

bool loop_split(Loop *loop, size_t k, double share, Error *err) {
    Side rest = loop->at[k];
    loop->at[k].t[1] = rest.t[0] += share * (rest.t[1] - rest.t[0]);
    rest.anchor = side_point(&rest, 0);
    rest.branches = false;
    return loop_insert(loop, k + 1, rest, err);
}

/* Tangents that differ by less than this angle, in radians, make no corner. It is far above the
 * rounding of a fitted curve's tangent, and a corner this flat changes a measure by about as
 * much. */
#define SMOOTH_ANGLE 1e-10

bool loop_is_smooth(const Loop *loop) {
    return loop->n == 1 &&
           xmodulus(side_point(loop->at, 1) - side_point(loop->at, 0)) <=
               SAME_POINT_NOISES * loop->at->edge.noise &&
           xfabs(xarg(side_velocity(loop->at, 0) / side_velocity(loop->at, 1))) < SMOOTH_ANGLE;
}

bool loop_has_tip(const Loop *loop, size_t k) {
    const Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    return out->two_faced && in->two_faced && in->t[1] == out->t[0] &&
           side_point(in, 1) == side_point(out, 0) &&
           xdot(side_velocity(in, 1), side_velocity(out, 0)) < 0 &&
           in->edge.from == out->edge.from && in->edge.to == out->edge.to;
}

/* The tangents are taken a short way from the corner. At the corner itself they could not tell a
 * cusp of the face, of angle 0, from a cusp of its complement, of angle 2 pi. */
double loop_angle(const Loop *loop, size_t k) {
    const Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    if (loop_has_tip(loop, k))
        return 2 * PI;
    double speed_out = xmodulus(side_velocity(out, 0)), speed_in = xmodulus(side_velocity(in, 1));
    double step = DIFFERENCE_STEP * lesser(speed_out, speed_in);
    return PI + carg(side_velocity(in, 1 - step / speed_in) *
                     xconj(side_velocity(out, step / speed_out)));
}

size_t loop_pinch(const Loop *loop, size_t k) {
    const Side *out = &loop->at[k], *in = &loop->at[loop_before(loop, k)];
    double least = PINCH_GAP * lesser(side_length(in), side_length(out));
    size_t nearest = k;
    for (size_t j = 0; j < loop->n && !out->two_faced && !in->two_faced; j++)
        if (j != k && norm2(loop->at[j].anchor - out->anchor) < least * least) {
            least = modulus(loop->at[j].anchor - out->anchor);
            nearest = j;
        }
    return nearest;
}

/* The area swept from `origin`. For a circline it is a triangle and a circular segment. For a
 * spline it is that of an inscribed polygon, which is fine enough because only the sign of a loop's
 * area is used. */
static XReal side_area(const Side *side, XComplex origin) {
    enum { SPLINE_CHORDS = 512 };
    int steps = edge_is_circline(&side->edge) ? 1 : SPLINE_CHORDS;
    XReal area = 0;
    for (int k = 0; k < steps; k++)
        area += xcross(side_point(side, (XReal)k / steps) - origin,
                       side_point(side, (XReal)(k + 1) / steps) - origin);
    if (steps == 1 && side->edge.curvature != 0) {
        XReal k = side->edge.curvature, angle = k * (side->t[1] - side->t[0]);
        area += (angle - xsin(angle)) / (k * k);
    }
    return area / 2;
}

XReal loop_area(const Loop *loop) {
    XReal area = 0;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        area += side->two_faced ? 0 : side_area(side, loop->at->anchor);
    return area;
}

/* The winding number, from the angles of steps that are half as long as their distance from z. A
 * step is at most 1/64 of a side, over which the speed changes little, and at least the rounding of
 * a share, so that a z on the loop is passed. */
bool loop_surrounds(const Loop *loop, XComplex z) {
    XComplex last = side_point(loop->at, 0) - z;
    double angle = 0;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        for (XReal share = 0; share < 1;) {
            double step = xmodulus(last) / xmodulus(side_velocity(side, share)) / 2;
            share = xfmin(share + clamp(step, greater(1e-17, XEPSILON), 1.0 / 64), 1);
            XComplex next = side_point(side, share) - z;
            angle += carg(next * xconj(last));
            last = next;
        }
    return fabs(angle) > PI;
}

double loop_distance(const Loop *loop, XComplex z) {
    double least = INFINITY, share;
    for (size_t k = 0; k < loop->n; k++)
        least = lesser(least, side_distance(&loop->at[k], z, &share));
    return least;
}

/* Whether a disk that touches a hole's loop lies in the hole, to 0.1% of its radius. Being clear of
 * the loop is not enough: the disk may lie beyond a part of the hole that is thinner than that. */
static bool holds_disk(const Loop *loop, XComplex centre, double radius) {
    return loop_distance(loop, centre) >= 0.999 * radius && loop_surrounds(loop, centre);
}

/* The centre of the largest of a few disks that touch the loop from its right. Each disk shrinks by
 * a fifth until the loop no longer enters it. The points of contact are spread evenly over the
 * sides, with an offset that keeps them off corners and axes of symmetry. */
Complex loop_centre(const Loop *loop) {
    if (loop_is_circle(loop))
        return circline_centre(&loop->at->edge);
    enum { TRIALS = 16 };
    const double offset = 0.37;
    Complex best = loop->at->anchor;
    double widest = 0, length = 0;
    for (size_t k = 0; k < loop->n; k++)
        length += xmodulus(side_velocity(&loop->at[k], 0.5));
    for (int trial = 0; trial < TRIALS; trial++) {
        double place = (trial + offset) / TRIALS * (double)loop->n, share = place - floor(place);
        const Side *side = &loop->at[(size_t)place];
        XComplex z = side_point(side, share), v = side_velocity(side, share);
        double radius = length / 4;
        while (radius > greater(widest, 1e-12 * length) &&
               !holds_disk(loop, z - I * radius * v / xmodulus(v), radius))
            radius *= 0.8;
        if (radius > widest) {
            widest = radius;
            best = z - I * radius * v / xmodulus(v);
        }
    }
    return best;
}
