/* From a draft to a skeleton.
 *
 * Let the node j stand for the length h_j of the group, and the fence point t for the length l_t.
 * The matrix sqrt(l_t) K(t, z_j) sqrt(h_j) is the single layer as an operator between
 * square-integrable densities. If its columns are matched within e, an integral changes by at most
 * about
 *
 *     e sqrt(sum s_j^2 / h_j) sqrt(sum m_j^2 / h_j),
 *
 * for the primal masses s and the dual masses m. So e / h_j is added to the diagonal of the draft's
 * error form Q. The weights let the nodes next to a contact drop out, once they are too light to
 * matter; so the skeleton of a recursion does not grow with its level.
 *
 * The draft's masses are D times the skeleton's, with D from the reduction. So the skeleton's error
 * form is D^t Q D. */
#include "layer/group/draft.h"

#include "layer/group/fence.h"
#include "numerics/reduction.h"

#include <cblas.h>
#include <string.h>

/* A row of ones has this weight over the threshold, which keeps the total mass to rounding. */
static const double MASS_WEIGHT = 1e17;

typedef struct Thinning {
    Skeleton *draft;
    double *lengths; /* that each of its nodes stands for */
    Fence fence;
    Reduction reduction;
    Arena scratch;
} Thinning;

/* A node stands for half the way to its third nearest, since two may lie close together by chance.
 * It stands for no more than its distance from the fence. Else a node at a contact could come to
 * carry much mass, and would lie on top of the neighbour's. */
static bool find_lengths(Thinning *t, Error *err) {
    const Skeleton *draft = t->draft;
    t->lengths = TAKE(&t->scratch, double, draft->n, err);
    for (int j = 0; t->lengths && j < draft->n; j++) {
        double nearest[] = {4, 4, 4};
        for (int i = 0; i < draft->n; i++) {
            double square = norm2(draft->nodes[i].z - draft->nodes[j].z);
            if (i == j || square >= nearest[2])
                continue;
            for (int k = 0; k < 3; k++) {
                double farther = greater(square, nearest[k]);
                nearest[k] = lesser(square, nearest[k]);
                square = farther;
            }
        }
        double square = nearest[2] / 4;
        for (size_t i = 0; i < t->fence.points.n; i++)
            square = lesser(square, norm2(t->fence.points.at[i] - draft->nodes[j].z));
        t->lengths[j] = sqrt(square) + DBL_EPSILON;
    }
    return t->lengths != NULL;
}

/* The rows are the exact potentials on the fence; then, where those differ from the point masses',
 * the point masses' too, since other boundary acts on the nodes as on points; and the row of ones.
 */
static double *fence_rows(Thinning *t, double threshold, size_t *rows, Error *err) {
    const Skeleton *draft = t->draft;
    const Complex *points = t->fence.points.at;
    size_t count = t->fence.points.n, near = 0;
    size_t *twins = TAKE(&t->scratch, size_t, count, err);
    double *weights = TAKE(&t->scratch, double, 2 * count, err);
    if (!twins || !weights)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        weights[i] = sqrt(t->fence.lengths.at[i]);
        if (skeleton_may_be_near(draft, points[i])) {
            weights[count + near] = weights[i];
            twins[near++] = i;
        }
    }
    *rows = count + near + 1;
    size_t stride = interpolation_stride(*rows);
    double *out = TAKE(&t->scratch, double, stride * draft->n, err);
    if (!out)
        return NULL;
    skeleton_point_kernel(draft, count, points, out, stride);
    for (int j = 0; j < draft->n; j++)
        for (size_t i = 0; i < near; i++)
            out[j * stride + count + i] = out[j * stride + twins[i]];
    skeleton_make_exact(draft, count, points, out, stride);
    for (int j = 0; j < draft->n; j++) {
        double *column = out + j * stride, root = sqrt(t->lengths[j]);
        for (size_t i = 0; i < count + near; i++)
            column[i] *= weights[i] * root;
        memset(column + *rows, 0, (stride - *rows) * sizeof *column);
        column[*rows - 1] = root * lesser(MASS_WEIGHT * threshold, 1e3);
    }
    return out;
}

/* Takes the weights of the columns out of T. What each column then lacks of the sum 1 is given to
 * the heaviest node, so that the total mass is kept to rounding. */
static void unscale(Interpolation *id, const double *lengths) {
    for (int j = id->rank; j < id->size; j++) {
        double *column = id->weights + (size_t)(j - id->rank) * id->rank;
        for (int k = 0; k < id->rank; k++)
            column[k] *= sqrt(lengths[id->order[k]] / lengths[id->order[j]]);
        column[0] += 1 - masses_sum(id->rank, column);
    }
}

static bool is_near_fence(const Origin *origin, const Fence *fence) {
    for (size_t i = 0; i < fence->points.n; i++)
        if (origin_may_be_near(origin, fence->points.at[i]))
            return true;
    return false;
}

/* Keeps the origins that still have nodes, and that the fence comes near. */
static bool keep_origins(Thinning *t, Skeleton *skeleton, Arena *kept, Error *err) {
    enum { UNSEEN = -2, DROPPED = -1 };
    const Skeleton *draft = t->draft;
    int *index = TAKE(&t->scratch, int, draft->origin_count, err), count = 0;
    for (int k = 0; index && k < draft->origin_count; k++)
        index[k] = UNSEEN;
    for (SkeletonNode *node = skeleton->nodes; index && node < skeleton->nodes + skeleton->n;
         node++) {
        if (node->origin < 0)
            continue;
        if (index[node->origin] == UNSEEN)
            index[node->origin] =
                is_near_fence(&draft->origins[node->origin], &t->fence) ? count++ : DROPPED;
        node->origin = index[node->origin];
    }
    skeleton->origin_count = count;
    if (!index || !(skeleton->origins = TAKE(kept, Origin, count, err)))
        return false;
    for (int k = 0; k < draft->origin_count; k++)
        if (index[k] >= 0)
            skeleton->origins[index[k]] = draft->origins[k];
    return true;
}

/* Q <- D^t Q D. Column k of D holds the draft's masses for the unit mass at node k. */
static bool carry_error_form(Thinning *t, double threshold, double *out, Error *err) {
    Skeleton *draft = t->draft;
    const Interpolation *id = &t->reduction.skeleton;
    size_t size = id->size, rank = id->rank;
    double *d = TAKE(&t->scratch, double, 2 * size * rank, err);
    if (!d)
        return false;
    double *product = memset(d + size * rank, 0, size * rank * sizeof *d);
    for (size_t k = 0; k < rank; k++)
        product[k * size + k] = 1;
    reduction_backward(&t->reduction, id->rank, product);
    for (size_t k = 0; k < rank; k++)
        for (size_t j = 0; j < size; j++)
            d[k * size + id->order[j]] = product[k * size + j];
    for (size_t j = 0; j < size; j++)
        draft->error_form[j * (size + 1)] += threshold / t->lengths[j];
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, id->size, id->rank, id->size, 1,
                draft->error_form, id->size, d, id->size, 0, product, id->size);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, id->rank, id->rank, id->size, 1, d,
                id->size, product, id->size, 0, out, id->rank);
    return true;
}

static bool thin(Thinning *t, double threshold, Skeleton *skeleton, Arena *kept, Error *err) {
    Interpolation *id = &t->reduction.skeleton;
    size_t rows;
    double *matrix = find_lengths(t, err) ? fence_rows(t, threshold, &rows, err) : NULL;
    if (!matrix || !interpolation_find(id, rows, t->draft->n, matrix, threshold, &t->scratch, err))
        return false;
    if (id->rank > MOST_ELEMENT_NODES)
        return true;
    unscale(id, t->lengths);
    if (!draft_take(skeleton, id->rank, 0, kept, err))
        return false;
    for (int k = 0; k < id->rank; k++)
        skeleton->nodes[k] = t->draft->nodes[id->order[k]];
    return keep_origins(t, skeleton, kept, err) && skeleton_place_points(skeleton, kept, err) &&
           reduction_factor(&t->reduction, t->draft->matrix, skeleton->matrix, &t->scratch, err) &&
           carry_error_form(t, threshold, skeleton->error_form, err);
}

bool draft_thin(Skeleton *draft, const Setting *setting, double threshold, Skeleton *skeleton,
                Arena *kept, Error *err) {
    Thinning t = {.draft = draft};
    *skeleton = (Skeleton){0};
    bool ok = fence_build(&t.fence, setting, draft, threshold, err) &&
              (t.fence.is_hopeless || thin(&t, threshold, skeleton, kept, err));
    fence_clear(&t.fence);
    arena_clear(&t.scratch);
    return ok;
}
