/* Polylines and polygons. */
#include "base/interrupt.h"
#include "geometry/curve/boxes.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/set/part.h"

/* Two sides that are tangent at their vertex stay within rounding of one another for about the
 * square root of DBL_EPSILON of their length. A meeting as near as this is that vertex. */
static const double SHARED_VERTEX_REACH = 1e-7;

/* Below this, (a - sin a) / a^2 is a / 6 to nine digits, and its difference loses seven. */
static const double SMALL_ANGLE = 1e-4;

/* The search for two sides that meet other than at a vertex that they share. */
typedef struct SideCheck {
    const Part *part;
    const size_t *numbers; /* of the sides, as the user counts them */
    size_t a, b;
    bool crossed;
    Error *err;
} SideCheck;

static void note_meeting(void *context, XReal on_a, XReal on_b) {
    SideCheck *check = context;
    const Edge *a = &check->part->edges[check->a], *b = &check->part->edges[check->b];
    XComplex z = edge_point(a, on_a);
    double near = SHARED_VERTEX_REACH * xfmin(a->span, b->span) + 4 * meeting_snap(a, b);
    (void)on_b;
    if ((check->b == check->a + 1 && xmodulus(z - a->to) <= near) ||
        (check->a == 0 && check->b + 1 == check->part->count && xmodulus(z - a->from) <= near))
        return;
    check->crossed = true;
    error_set(check->err, "the polygon crosses itself: sides %zu and %zu meet at (%g, %g)",
              check->numbers[check->a], check->numbers[check->b], (double)xreal(z),
              (double)ximag(z));
}

static bool check_pair(void *context, size_t b) {
    SideCheck *check = context;
    check->b = b;
    if (b > check->a)
        meeting_visit(&check->part->edges[check->a], &check->part->edges[b], note_meeting, check);
    return !check->crossed;
}

static bool check_simple(const Part *part, const size_t *numbers, Arena *scratch, Error *err) {
    Boxes index;
    Box *boxes = TAKE(scratch, Box, part->count, err);
    for (size_t k = 0; boxes && k < part->count; k++) {
        if (!interrupt_poll(err))
            return false;
        Hull hull = edge_hull(&part->edges[k], 0, part->edges[k].span);
        boxes[k] = box_of_hull(&hull, 4 * part->edges[k].noise);
    }
    if (!boxes || !boxes_index(&index, boxes, part->count, scratch, err))
        return false;
    SideCheck check = {part, numbers, .err = err};
    for (; check.a < part->count; check.a++)
        if (!interrupt_poll(err) || !boxes_visit(&index, &boxes[check.a], check_pair, &check))
            return false;
    return true;
}

/* Fills the side that the signed area says is inside. Each side adds the triangle from the first
 * vertex to its chord. An arc of length L that turns by a adds the area between it and its chord,
 * L^2 (a - sin a) / (2 a^2). */
static bool fill_inside(Part *part, Error *err) {
    XReal area = 0, length = 0;
    for (size_t k = 0; k < part->count; k++) {
        const Edge *side = &part->edges[k];
        XReal angle = side->curvature * side->span;
        area += xcross(side->from - part->edges->from, side->to - part->edges->from) / 2;
        area += side->span * side->span / 2 *
                (xfabs(angle) < SMALL_ANGLE ? angle / 6 : (angle - xsin(angle)) / (angle * angle));
        length += side->span;
    }
    for (size_t k = 0; k < part->count; k++)
        part->edges[k].filled = area > 0 ? 1 : -1;
    return xfabs(area) > length * part->edges->noise || FAIL(err, "the polygon has no area");
}

static bool make_sides(Part *part, const Corner *corners, size_t count, size_t *numbers,
                       Error *err) {
    size_t sides = part->count;
    Complex from = corners[0].z;
    part->count = 0;
    for (size_t k = 0; k < sides; k++) {
        if (!interrupt_poll(err))
            return false;
        Complex to = corners[(k + 1) % count].z;
        Edge *side = &part->edges[part->count];
        if (modulus(to - from) <= 4 * DBL_EPSILON * modulus(to) + 1 / MAX_COORDINATE) {
            if (corners[k].bent)
                return FAIL(err, "side %zu has no length, and cannot be bent", k + 1);
            if (k + 1 == count && part->count > 0) /* the first vertex again, to rounding */
                side[-1].to = to;
            continue;
        }
        if (!corners[k].bent)
            *side = circline_segment(from, to);
        else if (!circline_through(from, corners[k].through, to, side))
            return FAIL(err, "no arc joins the ends of side %zu through the point given", k + 1);
        numbers[part->count++] = k + 1;
        from = to;
    }
    return part->count > 0 || FAIL(err, "all the points are the same");
}

uint64_t part_chain_fingerprint(const Corner *corners, size_t count, bool closed) {
    uint64_t print = FINGERPRINT("chain", closed);
    for (const Corner *c = corners; c < corners + count; c++)
        print = fingerprint_point(fingerprint_word(fingerprint_point(print, c->z), c->bent),
                                  c->bent ? c->through : 0);
    return print;
}

Part *part_chain(const Corner *corners, size_t count, bool closed, Error *err) {
    if (count < 2) {
        error_set(err, "%zu points are too few", count);
        return NULL;
    }
    Arena scratch = {0};
    size_t *numbers = TAKE(&scratch, size_t, count, err);
    Part *part = numbers ? part_begin(closed ? "polygon" : "polyline", count - !closed, err) : NULL;
    bool ok = part && make_sides(part, corners, count, numbers, err) &&
              (!closed || (check_simple(part, numbers, &scratch, err) && fill_inside(part, err)));
    arena_clear(&scratch);
    if (!ok)
        part_free(part);
    return ok ? part_signed(part_finish(part, err), part_chain_fingerprint(corners, count, closed))
              : NULL;
}
