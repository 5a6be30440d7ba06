#include "geometry/curve/boxes.h"

#include "base/interrupt.h"

enum {
    LEAF = 8,         /* a node of so few boxes is searched box by box */
    UNWATCHED = 4096, /* so few boxes are sorted too quickly to need a poll for Ctrl-C */
};

/* Widened by the roundings of the centre, of the half-sides, and of their sums. */
static Box box_centred(Complex centre, double half_x, double half_y) {
    double x = creal(centre), y = cimag(centre), rounding = 2 * DBL_EPSILON * (fabs(x) + fabs(y));
    half_x += rounding + 4 * DBL_EPSILON * half_x;
    half_y += rounding + 4 * DBL_EPSILON * half_y;
    return (Box){{x - half_x, y - half_y}, {x + half_x, y + half_y}};
}

Box box_around(Complex centre, double half_side) {
    return box_centred(centre, half_side, half_side);
}

Box box_of_hull(const Hull *hull, double margin) {
    return box_centred(hull->centre, hull_reach(hull, 1) + margin, hull_reach(hull, I) + margin);
}

static double middle_of(const Boxes *index, size_t k, int axis) {
    const Box *box = &index->boxes[index->order[k]];
    return box->high[axis] < INFINITY ? (box->low[axis] + box->high[axis]) / 2 : 0;
}

/* Hoare's selection: no box before place `rank` is further along the axis than one after it. */
static bool select_rank(Boxes *index, ptrdiff_t first, ptrdiff_t last, ptrdiff_t rank, int axis,
                        Error *err) {
    while (first < last) {
        if (last - first > UNWATCHED && !interrupt_poll(err))
            return false;
        double pivot = middle_of(index, rank, axis);
        ptrdiff_t i = first, j = last;
        while (i <= j) {
            while (middle_of(index, i, axis) < pivot)
                i++;
            while (middle_of(index, j, axis) > pivot)
                j--;
            if (i <= j) {
                size_t held = index->order[i];
                index->order[i++] = index->order[j];
                index->order[j--] = held;
            }
        }
        first = j < rank ? i : first;
        last = rank < i ? j : last;
    }
    return true;
}

/* Makes the node of the boxes from `first` up to `end`, halved along the wider spread of middles.
 */
static bool build(Boxes *index, size_t node, size_t first, size_t end, Error *err) {
    Box all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}, middles = all;
    for (size_t k = first; k < end; k++)
        for (int axis = 0; axis < 2; axis++) {
            const Box *box = &index->boxes[index->order[k]];
            all.low[axis] = lesser(all.low[axis], box->low[axis]);
            all.high[axis] = greater(all.high[axis], box->high[axis]);
            middles.low[axis] = lesser(middles.low[axis], middle_of(index, k, axis));
            middles.high[axis] = greater(middles.high[axis], middle_of(index, k, axis));
        }
    index->nodes[node] = all;
    if (end - first <= LEAF)
        return true;
    size_t half = (first + end) / 2;
    int axis = middles.high[1] - middles.low[1] > middles.high[0] - middles.low[0];
    return select_rank(index, first, end - 1, half, axis, err) &&
           build(index, 2 * node + 1, first, half, err) &&
           build(index, 2 * node + 2, half, end, err);
}

bool boxes_index(Boxes *index, const Box *boxes, size_t count, Arena *arena, Error *err) {
    *index = (Boxes){boxes, count, TAKE(arena, size_t, count, err),
                     TAKE(arena, Box, 4 * (count / LEAF + 1), err)};
    for (size_t k = 0; index->order && k < count; k++)
        index->order[k] = k;
    if (index->order && index->nodes && build(index, 0, 0, count, err))
        return true;
    *index = (Boxes){0};
    return false;
}

typedef struct Search {
    const Boxes *index;
    const Box *query;
    BoxVisit *visit;
    void *context;
} Search;

static bool descend(const Search *s, size_t node, size_t first, size_t end) {
    if (!box_overlaps(&s->index->nodes[node], s->query))
        return true;
    if (end - first > LEAF)
        return descend(s, 2 * node + 1, first, (first + end) / 2) &&
               descend(s, 2 * node + 2, (first + end) / 2, end);
    for (size_t k = first; k < end; k++) {
        size_t at = s->index->order[k];
        if (box_overlaps(&s->index->boxes[at], s->query) && !s->visit(s->context, at))
            return false;
    }
    return true;
}

bool boxes_visit(const Boxes *index, const Box *query, BoxVisit *visit, void *context) {
    return descend(&(Search){index, query, visit, context}, 0, 0, index->count);
}
