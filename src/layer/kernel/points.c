#include "layer/kernel/points.h"

bool points_take(Points *points, size_t count, Arena *arena, Error *err) {
    double *x = TAKE(arena, double, 5 * count, err);
    PointDetail *details = TAKE(arena, PointDetail, count, err);
    if (x && details)
        *points =
            (Points){count, x, x + count, x + 2 * count, x + 3 * count, x + 4 * count, details};
    return x && details;
}

void points_set(Points *points, size_t k, Complex anchor, PointDetail detail, double depth) {
    points->x[k] = creal(anchor);
    points->y[k] = cimag(anchor);
    points->dx[k] = creal(detail.rest + detail.fine);
    points->dy[k] = cimag(detail.rest + detail.fine);
    points->depth[k] = depth;
    points->details[k] = detail;
}

void points_copy(Points *to, size_t k, const Points *from, size_t j) {
    points_set(to, k, points_anchor(from, j), from->details[j], from->depth[j]);
}

Points points_slice(const Points *p, size_t first, size_t count) {
    return (Points){count,         p->x + first,     p->y + first,      p->dx + first,
                    p->dy + first, p->depth + first, p->details + first};
}
