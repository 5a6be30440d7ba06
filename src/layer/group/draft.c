#include "layer/group/draft.h"

#include <string.h>

bool draft_take(Skeleton *draft, int n, int origins, Arena *arena, Error *err) {
    size_t entries = (size_t)n * n;
    *draft = (Skeleton){n, origins, TAKE(arena, SkeletonNode, n, err),
                        .origins = TAKE(arena, Origin, origins, err),
                        .matrix = TAKE(arena, double, 2 * entries, err)};
    if (!draft->nodes || !draft->origins || !draft->matrix)
        return false;
    memset(draft->matrix, 0, 2 * entries * sizeof(double));
    draft->error_form = draft->matrix + entries;
    return true;
}

/* An origin, as seen from a frame into which `frame` maps the one that it is in. */
static Origin origin_moved(const Origin *origin, const Similarity *frame) {
    Similarity back = similarity_inverse(frame);
    return (Origin){
        origin->e,
        similarity_compose(&origin->to_offset, &back),
        similarity_apply(frame, origin->centre),
        {similarity_apply(frame, origin->ends[0]), similarity_apply(frame, origin->ends[1])},
        origin->near_size * modulus(frame->a)};
}

/* Copies a half into the draft, from its node `first` and its origin `first_origin` on. */
static void copy_half(Skeleton *draft, const Skeleton *half, const Similarity *frame, int first,
                      int first_origin) {
    double log_scale = log(modulus(frame->a));
    for (int k = 0; k < half->origin_count; k++)
        draft->origins[first_origin + k] = origin_moved(&half->origins[k], frame);
    for (int j = 0; j < half->n; j++) {
        SkeletonNode node = half->nodes[j];
        draft->nodes[first + j] =
            (SkeletonNode){similarity_apply(frame, node.z),
                           node.origin < 0 ? -1 : first_origin + node.origin, node.place};
        size_t to = (size_t)(first + j) * draft->n + first, from = (size_t)j * half->n;
        for (int i = 0; i < half->n; i++) {
            draft->matrix[to + i] = half->matrix[from + i] - log_scale;
            draft->error_form[to + i] = half->error_form[from + i];
        }
    }
}

/* Between the halves, the matrix is the kernel. Each half's exact potentials are taken at the nodes
 * of the other. */
bool draft_of_halves(Skeleton *draft, const Setting *setting, const Skeleton *const *halves,
                     Arena *arena, Error *err) {
    int n = halves[0]->n + halves[1]->n, firsts[] = {0, halves[0]->n};
    Complex *points = TAKE(arena, Complex, n, err);
    if (!points ||
        !draft_take(draft, n, halves[0]->origin_count + halves[1]->origin_count, arena, err))
        return false;
    for (int k = 0; k < 2; k++)
        copy_half(draft, halves[k], &setting->half_frames[k], firsts[k],
                  k * halves[0]->origin_count);
    if (!skeleton_place_points(draft, arena, err))
        return false;
    for (int j = 0; j < n; j++)
        points[j] = draft->nodes[j].z;
    for (int k = 0; k < 2; k++) {
        Skeleton sources = *draft;
        sources.n = halves[k]->n;
        sources.nodes += firsts[k];
        sources.points = points_slice(&draft->points, firsts[k], sources.n);
        double *block = draft->matrix + (size_t)firsts[k] * n + firsts[!k];
        skeleton_point_kernel(&sources, halves[!k]->n, points + firsts[!k], block, n);
        skeleton_make_exact(&sources, halves[!k]->n, points + firsts[!k], block, n);
    }
    return true;
}
