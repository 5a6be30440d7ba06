/* The potential of a skeleton's nodes, in its own frame. */
#include "layer/element/skeleton.h"

bool skeleton_place_points(Skeleton *skeleton, Arena *arena, Error *err) {
    if (!points_take(&skeleton->points, skeleton->n, arena, err))
        return false;
    for (int j = 0; j < skeleton->n; j++)
        points_set(&skeleton->points, j, skeleton->nodes[j].z, (PointDetail){0}, 1);
    return true;
}

bool origin_may_be_near(const Origin *origin, Complex z) {
    return norm2(z - origin->centre) < origin->near_size * origin->near_size;
}

bool skeleton_may_be_near(const Skeleton *skeleton, Complex z) {
    for (int k = 0; k < skeleton->origin_count; k++)
        if (origin_may_be_near(&skeleton->origins[k], z))
            return true;
    return false;
}

static size_t batch_size(size_t count, size_t first) {
    return count - first < BATCH ? count - first : BATCH;
}

void skeleton_point_kernel(const Skeleton *skeleton, size_t count, const Complex *targets,
                           double *out, size_t stride) {
    const Kernel kernel = kernel_plane(1);
    double at[5][BATCH];
    PointDetail details[BATCH];
    for (size_t first = 0; first < count; first += BATCH) {
        Points batch = {batch_size(count, first), at[0], at[1], at[2], at[3], at[4], details};
        for (size_t i = 0; i < batch.count; i++)
            points_set(&batch, i, targets[first + i], (PointDetail){0}, 1);
        kernel_between_points(&kernel, &batch, &skeleton->points, out + first, stride);
    }
}

/* For up to BATCH targets. Lengths in the origin's frame are |a| times those in the skeleton's. */
static void make_exact_for_origin(const Skeleton *skeleton, int k, size_t count,
                                  const Complex *targets, double *out, size_t stride) {
    const Origin *origin = &skeleton->origins[k];
    const Element *e = origin->e;
    Target located[BATCH];
    size_t rows[BATCH];
    int near = 0;
    for (size_t i = 0; i < count; i++)
        if (origin_may_be_near(origin, targets[i])) {
            located[near] = e->kind->locate(e, similarity_apply(&origin->to_offset, targets[i]));
            rows[near] = i;
            near += located[near].near;
        }
    if (near == 0)
        return;
    double exact[MAX_NODES * BATCH], log_scale = log(modulus(origin->to_offset.a));
    e->kind->potential(e, near, located, exact);
    for (int j = 0; j < skeleton->n; j++)
        for (int i = 0; skeleton->nodes[j].origin == k && i < near; i++)
            out[j * stride + rows[i]] = log_scale - exact[skeleton->nodes[j].place * BATCH + i];
}

void skeleton_make_exact(const Skeleton *skeleton, size_t count, const Complex *targets,
                         double *out, size_t stride) {
    for (size_t first = 0; first < count; first += BATCH)
        for (int k = 0; k < skeleton->origin_count; k++)
            make_exact_for_origin(skeleton, k, batch_size(count, first), targets + first,
                                  out + first, stride);
}
