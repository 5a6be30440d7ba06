/* Closing the neck where a side all but touches another side or a corner. Its two halves become
 * horns, which border_cut_horns cuts off. By the Ahlfors-Beurling estimate, at most (8 / pi)
 * exp(-pi L) of the harmonic measure passes a channel of width w(x), where L = int dx / w bounds
 * its extremal length. A neck has two such channels, one on either side of its narrowest place. */
#include "bie/border.h"

#include "base/interrupt.h"

#include <stdlib.h>

/* A place within this share of a side's end is taken to be that end: it is about the accuracy to
 * which the place of a least gap is known in double precision. */
#define AT_END 1e-7

/* One end of the shortest segment across a neck. */
typedef struct NeckEnd {
    size_t loop, side;
    double share;           /* where the neck is narrowest */
    double extremal_length; /* L, from there to where the neck widens */
} NeckEnd;

/* Whether the loop is one smooth curve that can be made to start at the neck, with no split. */
static bool can_start_at(const Loop *loop, NeckEnd end) {
    return loop_is_circle(loop) ||
           (loop_is_smooth(loop) && lesser(end.share, 1 - end.share) < AT_END);
}

/* About how far the side goes on from the neck, in the direction in which that is less. */
static double length_beside(const Loop *loop, NeckEnd end) {
    return xmodulus(side_velocity(&loop->at[end.side], end.share)) *
           (can_start_at(loop, end) ? 0.5 : lesser(end.share, 1 - end.share));
}

/* Whether two sides face each other across a neck whose L is above `extremal_length`; it sets
 * where. With the least gap d and the sum k of the two curvatures, the width is w = d + k x^2 / 2,
 * which doubles at x = s = sqrt(2 d / k). So from 0 to X
 *
 *     L = (s / d) atan(X / s).
 *
 * X is as far as that parabola is trusted: a quarter of the way to the end of either side, one
 * radius of curvature, and half the way to the base. */
static bool find_neck(const Border *border, NeckEnd ends[2], double extremal_length) {
    const Loop *first = &border->loops.at[ends[0].loop], *second = &border->loops.at[ends[1].loop];
    const Side *a = &first->at[ends[0].side], *b = &second->at[ends[1].side];
    double shares[2], gap = sides_closest(a, b, shares);
    ends[0].share = shares[0];
    ends[1].share = shares[1];
    XComplex here = side_point(a, shares[0]), across = side_point(b, shares[1]) - here;
    double curvature = side_curvature(a, shares[0]), other = side_curvature(b, shares[1]);
    double X = lesser(lesser(length_beside(first, ends[0]), length_beside(second, ends[1])) / 4,
                      lesser(1 / greater(fabs(curvature), fabs(other)), xmodulus(here) / 2));
    double s = sqrt(2 * gap / (curvature + other));
    ends[0].extremal_length = s / gap * atan2(X, s);
    return gap > 0 && X > s + AT_END * side_length(a) &&
           ends[0].extremal_length > extremal_length &&
           xcross(side_velocity(a, shares[0]), across) > 0 &&
           xcross(side_velocity(b, shares[1]), across) < 0;
}

/* Makes a side start at this end of the neck, and sets end->side to it. */
static bool start_side_at(Border *border, NeckEnd *end, Error *err) {
    Loop *loop = &border->loops.at[end->loop];
    if (end->share == 0)
        return true;
    if (!can_start_at(loop, *end))
        return loop_split(loop, end->side++, end->share, err);
    if (loop_is_circle(loop))
        side_start_circle_at(loop->at, end->share);
    return true;
}

static bool append_sides(Loop *to, const Loop *from, size_t first, size_t count, Error *err) {
    for (size_t k = 0; k < count; k++)
        if (!PUSH(to, err, from->at[(first + k) % from->n]))
            return false;
    return true;
}

static void exchange(Loop *a, Loop *b) {
    Loop kept = *a;
    *a = *b;
    *b = kept;
}

/* A neck between two loops makes one loop of them. */
static bool join_loops(Border *border, const NeckEnd ends[2], Error *err) {
    Loop joined = {0}, *a = &border->loops.at[ends[0].loop], *b = &border->loops.at[ends[1].loop];
    bool ok = append_sides(&joined, a, ends[0].side, a->n, err) &&
              append_sides(&joined, b, ends[1].side, b->n, err);
    if (ok) {
        exchange(a, &joined);
        border_remove(border, ends[1].loop);
    }
    free(joined.at);
    return ok;
}

/* A neck within one loop parts the face in two. The base's part is kept, with the holes in it, and
 * the other becomes a pocket. */
static bool split_off_pocket(Border *border, const NeckEnd ends[2], Error *err) {
    size_t index = ends[0].loop, count = ends[1].side - ends[0].side;
    Loop pocket = {0}, rest = {0}, *whole = &border->loops.at[index];
    Complex neck = whole->at[ends[0].side].anchor;
    bool ok = append_sides(&pocket, whole, ends[0].side, count, err) &&
              append_sides(&rest, whole, ends[1].side, whole->n - count, err);
    if (ok) {
        if (loop_area(&pocket) < 0)
            exchange(&pocket, &rest);
        bool holds_base = loop_surrounds(&pocket, 0);
        exchange(whole, &rest);
        for (size_t k = border->loops.n - 1; k > 0; k--)
            if (k == index ? holds_base
                           : loop_surrounds(&pocket, side_point(border->loops.at[k].at, 0.5)) !=
                                 holds_base)
                border_remove(border, k);
        if (holds_base)
            exchange(border->loops.at, &pocket); /* which now holds what was dropped */
    }
    ok = ok && PUSH(&border->pockets, err, (Pocket){neck, pocket});
    if (!ok)
        free(pocket.at);
    free(rest.at);
    return ok;
}

static bool close_neck(Border *border, NeckEnd a, NeckEnd b, Error *err) {
    bool in_order = a.loop != b.loop ? a.loop < b.loop : a.side < b.side;
    NeckEnd ends[] = {in_order ? a : b, in_order ? b : a};
    size_t before = border->loops.at[ends[1].loop].n;
    if (!start_side_at(border, &ends[0], err))
        return false;
    ends[1].side += border->loops.at[ends[1].loop].n - before;
    return start_side_at(border, &ends[1], err) &&
           (a.loop == b.loop ? split_off_pocket : join_loops)(border, ends, err);
}

/* Looks for a side across a neck from ends[0]. */
static bool find_opposite_side(const Border *border, NeckEnd ends[2], double extremal_length) {
    const Side *a = &border->loops.at[ends[0].loop].at[ends[0].side];
    double length = side_length(a);
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            const Side *b = &border->loops.at[k].at[j];
            ends[1] = (NeckEnd){k, .side = j};
            if (modulus(b->anchor - a->anchor) < length + side_length(b) && b != a &&
                !b->two_faced && find_neck(border, ends, extremal_length))
                return true;
        }
    return false;
}

/* The nearest place to the corner at the start of a side, on any side but its own two. Says whether
 * that forms a pinch with it. */
static bool find_foot(const Border *border, const Side *in, const Side *out, NeckEnd *foot) {
    double limit = PINCH_GAP * lesser(side_length(in), side_length(out)), least = limit, share;
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            const Side *b = &border->loops.at[k].at[j];
            if (b == in || b == out ||
                modulus(b->anchor - out->anchor) > limit + 2 * side_length(b))
                continue;
            double distance = side_distance(b, out->anchor, &share);
            if (distance < least) {
                least = distance;
                *foot = (NeckEnd){k, j, .share = share};
            }
        }
    return least < limit;
}

/* The two sides that would end and start at this end of a neck. */
static void sides_at(const Border *border, NeckEnd end, Side *in, Side *out) {
    const Loop *loop = &border->loops.at[end.loop];
    *out = loop->at[end.side];
    *in = loop->at[end.share == 0 ? loop_before(loop, end.side) : end.side];
    if (end.share == 0)
        return;
    if (loop_is_circle(loop)) {
        side_start_circle_at(out, end.share);
        *in = *out;
    } else {
        in->t[1] = out->t[0] += end.share * (out->t[1] - out->t[0]);
        out->anchor = side_point(out, 0);
    }
}

/* Whether both horns of a neck from a corner to another place could be cut. */
static bool can_close(const Border *border, NeckEnd corner, NeckEnd other, double allowed) {
    Side in[2], out[2];
    sides_at(border, corner, &in[0], &out[0]);
    sides_at(border, other, &in[1], &out[1]);
    return !(in[0].two_faced || out[0].two_faced || in[1].two_faced || out[1].two_faced) &&
           border_can_cut_horn(border, &in[0], &out[1], allowed) &&
           border_can_cut_horn(border, &in[1], &out[0], allowed);
}

/* Looks for a neck at the corner ends[0], if that juts into the face. Its other end is the corner
 * next to the foot if that will do, since a split there would leave a tiny side; or else the foot
 * itself. */
static bool find_neck_at_corner(const Border *border, NeckEnd ends[2], double allowed) {
    const Loop *loop = &border->loops.at[ends[0].loop];
    size_t k = ends[0].side;
    NeckEnd foot = {0};
    if (loop_is_smooth(loop) || loop_angle(loop, k) <= PI ||
        !find_foot(border, &loop->at[loop_before(loop, k)], &loop->at[k], &foot))
        return false;
    size_t next = (foot.side + (foot.share > 0.5)) % border->loops.at[foot.loop].n;
    ends[1] = (NeckEnd){foot.loop, .side = next};
    if (can_close(border, ends[0], ends[1], allowed))
        return true;
    ends[1] = foot;
    return can_close(border, ends[0], ends[1], allowed);
}

/* Looks for a neck along the side ends[0], which must bend away from the face. It is closed when
 * L > 2 + 0.45 log(1 / allowed). The least L that meets `allowed` is about log(1 / allowed) / pi;
 * the rest is a margin, so that the crosscuts of the two horns fall where the neck is still wide
 * enough for the nodes. */
static bool find_neck_along_side(Border *border, NeckEnd ends[2], double allowed) {
    const Side *side = &border->loops.at[ends[0].loop].at[ends[0].side];
    if (side->two_faced || (edge_is_circline(&side->edge) && side_curvature(side, 0) <= 0) ||
        !find_opposite_side(border, ends, 2 - 0.45 * log(allowed)))
        return false;
    border->cut_measure += 16 / PI * exp(-PI * ends[0].extremal_length);
    return true;
}

/* One pass over the sides. Closing a neck reorders them, so it takes another to be sure. */
static bool close_some(Border *border, double allowed, bool *closed, Error *err) {
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; k < border->loops.n && j < border->loops.at[k].n; j++) {
            NeckEnd ends[2] = {{k, .side = j}};
            if (!interrupt_poll(err))
                return false;
            if (!find_neck_at_corner(border, ends, allowed) &&
                !find_neck_along_side(border, ends, allowed))
                continue;
            *closed = true;
            if (!close_neck(border, ends[0], ends[1], err))
                return false;
        }
    return true;
}

bool border_close_necks(Border *border, double allowed, Error *err) {
    for (bool closed = true; closed;) {
        closed = false;
        if (!close_some(border, allowed, &closed, err))
            return false;
    }
    return true;
}
