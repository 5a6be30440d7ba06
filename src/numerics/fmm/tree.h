/* The binary tree of boxes over one set of points. */
#ifndef GFUN_NUMERICS_FMM_TREE_H
#define GFUN_NUMERICS_FMM_TREE_H

#include "base/memory.h"
#include "numerics/fmm.h"

#include <stdint.h>

/* Squared distances must be representable. These bounds also cap the depth of a tree near 2000. */
#define FMM_NEAREST 1e-150
#define FMM_FARTHEST 1e150

/* The least rectangle round a run of points. Its centre is hi + lo + mid, where hi + lo is one of
 * the points, so offsets from it are accurate however small the box is beside its position. */
typedef struct FmmBox {
    Complex hi, lo, mid;
    double radius;           /* half the diagonal; 0 if the points coincide */
    struct FmmBox *children; /* two, or NULL */
    const struct FmmLink *links;
    uint32_t first, count, link_count, id;
    int branch; /* the branch whose root this is, or -1 */
    bool tall;
} FmmBox;

/* A subtree that is one task. The boxes above all branches form the trunk. */
typedef struct FmmBranch {
    FmmBox *root;
    Arena arena;
} FmmBranch;

typedef struct FmmTree {
    size_t count, box_count;
    double *x, *y, *x_lo, *y_lo; /* in the tree's order, and normalised; the last two may be NULL */
    uint32_t *index;             /* each point's place in the caller's order */
    FmmBox *root, **boxes;       /* boxes[id] */
    int height;
    ARRAY(FmmBranch) branches;
    Arena arena;
} FmmTree;

/* Builds a tree of at least one point, from {0}. A leaf has at most `leaf` points, unless they
 * coincide. Release with fmm_tree_clear, after a failure too. */
bool fmm_tree_build(FmmTree *tree, FmmPoints points, bool with_lo, size_t leaf, int threads,
                    Error *err);
void fmm_tree_clear(FmmTree *tree);

/* What a + b loses when it is rounded to `sum` (Knuth's TwoSum). */
static inline Complex fmm_sum_error(Complex a, Complex b, Complex sum) {
    Complex b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

/* hi + lo, less the centre of the box. */
static inline Complex fmm_offset(Complex hi, Complex lo, const FmmBox *box) {
    Complex low = lo - box->lo;
    return (((hi - box->hi) + low) + fmm_sum_error(lo, -box->lo, low)) - box->mid;
}

static inline Complex fmm_point_offset(const FmmTree *tree, size_t k, const FmmBox *box) {
    Complex hi = CMPLX(tree->x[k], tree->y[k]);
    return tree->x_lo ? fmm_offset(hi, CMPLX(tree->x_lo[k], tree->y_lo[k]), box)
                      : (hi - box->hi) - box->mid;
}

/* The centre of a, less that of b. */
static inline Complex fmm_box_offset(const FmmBox *a, const FmmBox *b) {
    return fmm_offset(a->hi, a->lo, b) + a->mid;
}

#endif
