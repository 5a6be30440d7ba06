#include "numerics/fmm/tree.h"

#include "numerics/parallel.h"

#include <stdlib.h>

enum { COPY_CHUNK = 1 << 15, SMALLEST_BRANCH = 1024, LARGEST_BRANCH = 16384, BRANCHES = 32 };

typedef ARRAY(FmmBox *) Level;

typedef struct Builder {
    FmmTree *tree;
    FmmPoints points;
    size_t leaf;
    Level level;
} Builder;

static bool in_range(Complex z) {
    return fabs(creal(z)) <= FMM_FARTHEST && fabs(cimag(z)) <= FMM_FARTHEST;
}

/* Normalising hi + lo is exact, and makes close points with different anchors comparable. */
static bool copy_points(void *context, size_t chunk, Error *err) {
    const Builder *builder = context;
    const FmmTree *tree = builder->tree;
    for (size_t k = chunk * COPY_CHUNK; k < tree->count && k < (chunk + 1) * COPY_CHUNK; k++) {
        Complex hi = builder->points.hi[k], lo = builder->points.lo ? builder->points.lo[k] : 0;
        Complex sum = hi + lo;
        if (!in_range(sum))
            return FAIL(err,
                        "a point of a multipole sum, (%g, %g), is not finite or lies beyond %g",
                        creal(sum), cimag(sum), FMM_FARTHEST);
        tree->x[k] = creal(sum);
        tree->y[k] = cimag(sum);
        tree->index[k] = (uint32_t)k;
        if (tree->x_lo) {
            Complex rest = fmm_sum_error(hi, lo, sum);
            tree->x_lo[k] = creal(rest);
            tree->y_lo[k] = cimag(rest);
        }
    }
    return true;
}

static FmmBox box_around(const FmmTree *tree, uint32_t first, uint32_t count) {
    FmmBox box = {.hi = CMPLX(tree->x[first], tree->y[first]),
                  .lo = tree->x_lo ? CMPLX(tree->x_lo[first], tree->y_lo[first]) : 0,
                  .first = first,
                  .count = count,
                  .branch = -1};
    double left = 0, right = 0, bottom = 0, top = 0;
    for (size_t k = first; k < first + count; k++) {
        Complex z = fmm_point_offset(tree, k, &box);
        left = lesser(left, creal(z));
        right = greater(right, creal(z));
        bottom = lesser(bottom, cimag(z));
        top = greater(top, cimag(z));
    }
    box.mid = CMPLX(left + right, bottom + top) / 2;
    box.radius = modulus(CMPLX(right - left, top - bottom)) / 2;
    if (box.radius < FMM_NEAREST)
        box.radius = 0;
    box.tall = top - bottom > right - left;
    return box;
}

static void swap(double *values, size_t a, size_t b) {
    double kept = values[a];
    values[a] = values[b];
    values[b] = kept;
}

/* Halves the longer side. Every point is swapped, since a branch here would be unpredictable. */
static void box_split(const FmmTree *shared, FmmBox *parent) {
    const FmmTree tree = *shared;
    const FmmBox box = *parent;
    size_t cut = box.first, end = box.first + box.count;
    for (size_t k = cut; k < end; k++) {
        Complex z = fmm_point_offset(&tree, k, &box);
        swap(tree.x, k, cut);
        swap(tree.y, k, cut);
        if (tree.x_lo) {
            swap(tree.x_lo, k, cut);
            swap(tree.y_lo, k, cut);
        }
        uint32_t index = tree.index[k];
        tree.index[k] = tree.index[cut];
        tree.index[cut] = index;
        cut += (box.tall ? cimag(z) : creal(z)) < 0;
    }
    parent->children[0] = box_around(&tree, box.first, cut - box.first);
    parent->children[1] = box_around(&tree, cut, end - cut);
}

static bool is_divisible(const FmmBox *box, size_t most) {
    return box->count > most && box->radius > 0;
}

static bool grow(const Builder *builder, FmmBox *box, Arena *arena, Error *err) {
    if (!is_divisible(box, builder->leaf))
        return true;
    if (!(box->children = TAKE(arena, FmmBox, 2, err)))
        return false;
    box_split(builder->tree, box);
    return grow(builder, box->children, arena, err) && grow(builder, box->children + 1, arena, err);
}

static bool grow_branch(void *context, size_t index, Error *err) {
    const Builder *builder = context;
    FmmBranch *branch = builder->tree->branches.at + index;
    return grow(builder, branch->root, &branch->arena, err);
}

static bool split_trunk_box(void *context, size_t index, Error *err) {
    (void)err;
    const Builder *builder = context;
    box_split(builder->tree, builder->level.at[index]);
    return true;
}

/* Makes a box the root of a branch, or else queues it for the next level of the trunk. */
static bool place(FmmTree *tree, FmmBox *box, Level *next, Error *err) {
    double most = clamp((double)tree->count / BRANCHES, SMALLEST_BRANCH, LARGEST_BRANCH);
    if (is_divisible(box, (size_t)most))
        return (box->children = TAKE(&tree->arena, FmmBox, 2, err)) && PUSH(next, err, box);
    box->branch = (int)tree->branches.n;
    return PUSH(&tree->branches, err, (FmmBranch){.root = box});
}

static bool grow_trunk(Builder *builder, int threads, Error *err) {
    FmmTree *tree = builder->tree;
    Level *level = &builder->level;
    bool ok = place(tree, tree->root, level, err);
    while (ok && level->n) {
        Level next = {0};
        ok = parallel_for(threads, level->n, split_trunk_box, builder, err);
        for (size_t k = 0; ok && k < 2 * level->n; k++)
            ok = place(tree, level->at[k / 2]->children + k % 2, &next, err);
        free(level->at);
        *level = next;
    }
    free(level->at);
    return ok;
}

/* Counts the boxes, and lists them if there is a table. */
static void number(FmmTree *tree, FmmBox *box, int depth) {
    box->id = tree->box_count++;
    if (tree->boxes)
        tree->boxes[box->id] = box;
    if (depth > tree->height)
        tree->height = depth;
    for (int k = 0; box->children && k < 2; k++)
        number(tree, box->children + k, depth + 1);
}

static bool take_points(FmmTree *tree, bool with_lo, Error *err) {
    Arena *arena = &tree->arena;
    return (tree->root = TAKE(arena, FmmBox, 1, err)) &&
           (tree->x = TAKE(arena, double, tree->count, err)) &&
           (tree->y = TAKE(arena, double, tree->count, err)) &&
           (tree->index = TAKE(arena, uint32_t, tree->count, err)) &&
           (!with_lo || ((tree->x_lo = TAKE(arena, double, tree->count, err)) &&
                         (tree->y_lo = TAKE(arena, double, tree->count, err))));
}

bool fmm_tree_build(FmmTree *tree, FmmPoints points, bool with_lo, size_t leaf, int threads,
                    Error *err) {
    Builder builder = {.tree = tree, .points = points, .leaf = leaf};
    tree->count = points.count;
    if (!take_points(tree, with_lo, err) ||
        !parallel_for(threads, (tree->count - 1) / COPY_CHUNK + 1, copy_points, &builder, err))
        return false;
    *tree->root = box_around(tree, 0, tree->count);
    if (!grow_trunk(&builder, threads, err) ||
        !parallel_for(threads, tree->branches.n, grow_branch, &builder, err))
        return false;
    number(tree, tree->root, 1);
    if (!(tree->boxes = TAKE(&tree->arena, FmmBox *, tree->box_count, err)))
        return false;
    tree->box_count = 0;
    number(tree, tree->root, 1);
    return true;
}

void fmm_tree_clear(FmmTree *tree) {
    for (size_t k = 0; k < tree->branches.n; k++)
        arena_clear(&tree->branches.at[k].arena);
    free(tree->branches.at);
    arena_clear(&tree->arena);
}
