#include "solve/green/points.h"

/* The mirror image of a point next to the base is put this many radii away, where it does the same.
 */
static const double FARTHEST_IMAGE = 1e30;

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

/* The base itself is taken a hair's breadth away, where every potential is the same. */
static Complex position(const Points *points, size_t k) {
    Complex z = points_anchor(points, k) + points_offset(points, k);
    return norm2(z) > 1e-200 ? z : 1e-100;
}

Complex points_to_mirror(const Points *points, size_t k, double r) {
    Complex z = position(points, k);
    if (norm2(z) * FARTHEST_IMAGE * FARTHEST_IMAGE < r * r)
        return z / modulus(z) * FARTHEST_IMAGE * r;
    return z * (points->depth[k] * r / norm2(z));
}

double points_mirror_log(const Points *points, size_t k, const Kernel *kernel) {
    return lesser(points_green(points, k, kernel), log(FARTHEST_IMAGE));
}

double points_green(const Points *points, size_t k, const Kernel *kernel) {
    double r = kernel->radius < INFINITY ? kernel->radius : kernel->ceiling;
    if (kernel->radius < INFINITY && points->depth[k] < r / 2)
        return -log1p(-points->depth[k] / r) / 2;
    return log(r / modulus(position(points, k)));
}
