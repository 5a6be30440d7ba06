/* Closing the narrow neck between two sides that all but touch. Its two
 * halves become horns, which border_blunt_horns cuts off. */
#include "bie/border.h"

#include "base/interrupt.h"

#include <stdlib.h>

typedef struct Shore {
    size_t loop, side;
    double share; /* where the neck is narrowest */
    double depth; /* int dx / w, from there to where the neck opens */
} Shore;

static double length_of(const Side *side) {
    if (edge_is_circline(&side->edge))
        return xfabs(side->t[1] - side->t[0]);
    double length = 0;
    for (int k = 0; k < 8; k++)
        length += xmodulus(side_velocity(side, (k + 0.5) / 8)) / 8;
    return length;
}

/* Whether a loop of one side can be taken to start at the shore. */
static bool opens_at(const Loop *loop, Shore shore) {
    return loop_is_circle(loop) ||
           (loop_is_smooth(loop) && lesser(shore.share, 1 - shore.share) < 1e-7);
}

static double room_at(const Loop *loop, Shore shore) {
    return xmodulus(side_velocity(&loop->at[shore.side], shore.share)) *
           (opens_at(loop, shore) ? 0.5 : lesser(shore.share, 1 - shore.share));
}

/* Whether the width, gap + bend x^2 / 2, keeps int dx / w above `depth` on both sides of the neck.
 */
static bool find_neck(const Border *border, Shore shores[2], double depth) {
    const Loop *first = &border->loops.at[shores[0].loop],
               *second = &border->loops.at[shores[1].loop];
    const Side *a = &first->at[shores[0].side], *b = &second->at[shores[1].side];
    double shares[2], gap = sides_closest(a, b, shares);
    shores[0].share = shares[0];
    shores[1].share = shares[1];
    XComplex here = side_point(a, shares[0]), across = side_point(b, shares[1]) - here;
    double bulge = side_bulge(a, shares[0]), other = side_bulge(b, shares[1]);
    double room = lesser(lesser(room_at(first, shores[0]), room_at(second, shores[1])) / 4,
                         lesser(1 / greater(fabs(bulge), fabs(other)), xmodulus(here) / 2));
    double width = sqrt(2 * gap / (bulge + other));
    shores[0].depth = width / gap * atan2(room, width);
    return gap > 0 && room > width + 1e-7 * length_of(a) && shores[0].depth > depth &&
           xcross(side_velocity(a, shares[0]), across) > 0 &&
           xcross(side_velocity(b, shares[1]), across) < 0;
}

/* Makes a side start at the neck; the shore is then that side. */
static bool cut_shore(Border *border, Shore *shore, Error *err) {
    Loop *loop = &border->loops.at[shore->loop];
    if (!opens_at(loop, *shore))
        return loop_split(loop, shore->side++, shore->share, err);
    if (loop_is_circle(loop))
        side_open_circle(loop->at, shore->share);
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

static bool join_loops(Border *border, const Shore shores[2], Error *err) {
    Loop joined = {0}, *a = &border->loops.at[shores[0].loop],
         *b = &border->loops.at[shores[1].loop];
    bool ok = append_sides(&joined, a, shores[0].side, a->n, err) &&
              append_sides(&joined, b, shores[1].side, b->n, err);
    if (ok) {
        exchange(a, &joined);
        border_remove(border, shores[1].loop);
    }
    free(joined.at);
    return ok;
}

/* A neck within one loop closes off a pocket. Only the base's side of it is kept. */
static bool part_loop(Border *border, const Shore shores[2], Error *err) {
    size_t index = shores[0].loop, count = shores[1].side - shores[0].side;
    Loop pocket = {0}, rest = {0}, *whole = &border->loops.at[index];
    Complex neck = whole->at[shores[0].side].anchor;
    bool ok = append_sides(&pocket, whole, shores[0].side, count, err) &&
              append_sides(&rest, whole, shores[1].side, whole->n - count, err);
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

static bool close_neck(Border *border, Shore a, Shore b, Error *err) {
    bool in_order = a.loop != b.loop ? a.loop < b.loop : a.side < b.side;
    Shore shores[] = {in_order ? a : b, in_order ? b : a};
    shores[1].side += a.loop == b.loop;
    return cut_shore(border, &shores[0], err) && cut_shore(border, &shores[1], err) &&
           (a.loop == b.loop ? part_loop : join_loops)(border, shores, err);
}

/* Looks for a side across a neck from shores[0]. */
static bool find_other_shore(const Border *border, Shore shores[2], double depth) {
    const Side *a = &border->loops.at[shores[0].loop].at[shores[0].side];
    double length = length_of(a);
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++) {
            const Side *b = &border->loops.at[k].at[j];
            shores[1] = (Shore){k, .side = j};
            if (modulus(b->anchor - a->anchor) < length + length_of(b) && b != a && !b->two_faced &&
                find_neck(border, shores, depth))
                return true;
        }
    return false;
}

/* One pass over the sides; a closed neck reorders them, so it takes another to be sure. */
static bool close_some(Border *border, double depth, bool *closed, Error *err) {
    for (size_t k = 0; k < border->loops.n; k++)
        for (size_t j = 0; k < border->loops.n && j < border->loops.at[k].n; j++) {
            const Side *side = &border->loops.at[k].at[j];
            Shore shores[2] = {{k, .side = j}};
            if (!interrupt_poll(err))
                return false;
            if (side->two_faced || (edge_is_circline(&side->edge) && side_bulge(side, 0) <= 0) ||
                !find_other_shore(border, shores, depth))
                continue;
            *closed = true;
            border->leak += 16 / PI * exp(-PI * shores[0].depth);
            if (!close_neck(border, shores[0], shores[1], err))
                return false;
        }
    return true;
}

bool border_close_necks(Border *border, double allowed, Error *err) {
    for (bool closed = true; closed;) {
        closed = false;
        if (!close_some(border, 2 - 0.45 * log(allowed), &closed, err))
            return false;
    }
    return true;
}
