#include "layer/system/influence.h"

#include "numerics/parallel.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* As timed, an index of the targets pays only for more of them, and more elements, than these. */
enum { FEW_TARGETS = 800, FEW_ELEMENTS = 40 };

/* A direct sum of more entries than this, which takes milliseconds, is split for the threads. */
enum { SERIAL_ENTRIES = 500000, SHARES = 8 };

/* Up to this many columns of masses are summed from their moments. */
enum { FEW_COLUMNS = 4 };

bool influence_index(Influence *influence, Arena *arena, Error *err) {
    const Points *targets = influence->targets;
    if (targets->count <= FEW_TARGETS || influence->mesh->elements.n < FEW_ELEMENTS)
        return true;
    Box *boxes = TAKE(arena, Box, targets->count, err);
    for (size_t k = 0; boxes && k < targets->count; k++)
        boxes[k] = box_around(points_position(targets, k),
                              DBL_EPSILON * modulus(points_offset(targets, k)));
    return boxes && boxes_index(&influence->index, boxes, targets->count, arena, err);
}

/* The near targets of one element, gathered until there are enough for the vector kernels. */
typedef struct Batch {
    const Influence *influence;
    const Element *e;
    NearVisit *visit;
    void *context;
    int count;
    size_t targets[BATCH];
    Target located[BATCH];
} Batch;

/* With P(z) the integral of log|z - w|, the disk's kernel gives P(z*) - P(z) + its constant term.
 * This turns out = P(z) into P(z*) - P(z). */
static void subtract_from_images(const Batch *b, double *out) {
    const Points *targets = b->influence->targets;
    const Element *e = b->e;
    double at_images[MOST_ELEMENT_NODES * BATCH];
    Target images[BATCH];
    Complex steps[BATCH];
    for (int i = 0; i < b->count; i++) {
        steps[i] = kernel_to_image(&b->influence->kernel, targets, b->targets[i]);
        images[i] = e->kind->locate(e, b->located[i].offset + steps[i]);
    }
    e->kind->potential(e, b->count, images, at_images);
    for (int i = 0; i < b->count; i++) {
        bool done = targets->details[b->targets[i]].thin && e->kind->potential_change &&
                    e->kind->potential_change(e, &b->located[i], steps[i], out + i);
        for (int j = 0; !done && j < e->grid.n; j++)
            out[j * BATCH + i] = at_images[j * BATCH + i] - out[j * BATCH + i];
    }
}

/* Computes the kernel at the batch's targets, hands it to the visitor, and empties the batch. */
static bool flush(Batch *b) {
    const Kernel *kernel = &b->influence->kernel;
    const Element *e = b->e;
    double out[MOST_ELEMENT_NODES * BATCH], constants[BATCH], sign = -1;
    int count = b->count;
    e->kind->potential(e, count, b->located, out);
    if (kernel_has_images(kernel)) {
        subtract_from_images(b, out);
        sign = 1;
    }
    for (int i = 0; i < count; i++)
        constants[i] = kernel_constant_term(kernel, b->influence->targets, b->targets[i]);
    for (int j = 0; j < e->grid.n; j++)
        for (int i = 0; i < count; i++)
            out[j * BATCH + i] = sign * out[j * BATCH + i] + constants[i];
    b->count = 0;
    return b->visit(b->context, count, b->targets, out);
}

static bool add_if_near(void *context, size_t k) {
    Batch *b = context;
    const Element *e = b->e;
    Complex offset = points_from(b->influence->targets, k, &e->site.anchor);
    if (norm2(offset - e->site.middle) >= e->grid.near_size * e->grid.near_size)
        return true;
    b->located[b->count] = e->kind->locate(e, offset);
    const PointDetail *detail = &b->influence->targets->details[k];
    if (e->kind->locate_precisely && detail->fine == 0) { /* it is no point of the mesh */
        Anchor place = {points_anchor(b->influence->targets, k), detail->rest, 0};
        e->kind->locate_precisely(e, anchor_plus(&place, 0), &b->located[b->count]);
    }
    b->targets[b->count] = k;
    b->count += b->located[b->count].near;
    return b->count < BATCH || flush(b);
}

/* Without an index, every target is tried. Most are ruled out from the plain arrays, with room for
 * the roundings of their coordinates. */
static bool add_all_near(Batch *b) {
    const Points *targets = b->influence->targets;
    Complex centre = element_centre(b->e);
    double reach = 1.001 * b->e->grid.near_size + 8 * DBL_EPSILON * modulus(centre);
    for (size_t k = 0; k < targets->count; k++) {
        double x = targets->x[k] + targets->dx[k] - creal(centre);
        double y = targets->y[k] + targets->dy[k] - cimag(centre);
        if (x * x + y * y <= reach * reach && !add_if_near(b, k))
            return false;
    }
    return true;
}

bool influence_near(const Influence *influence, const Element *e, NearVisit *visit, void *context) {
    Batch batch; /* its arrays are large, and need not be zeroed */
    bool ok;
    batch.influence = influence;
    batch.e = e;
    batch.visit = visit;
    batch.context = context;
    batch.count = 0;
    if (influence->index.nodes) {
        Box near = box_around(element_centre(e), e->grid.near_size);
        ok = boxes_visit(&influence->index, &near, add_if_near, &batch);
    } else {
        ok = add_all_near(&batch);
    }
    return ok && (batch.count == 0 || flush(&batch));
}

typedef struct Block {
    double *out;
    size_t stride;
    int n;
} Block;

static bool overwrite(void *context, int count, const size_t *targets, const double *near) {
    const Block *block = context;
    for (int j = 0; j < block->n; j++)
        for (int i = 0; i < count; i++)
            block->out[j * block->stride + targets[i]] = near[j * BATCH + i];
    return true;
}

/* A unit mass at node j has the moments phi_k(node j). If the element does not give its columns
 * itself, every target first gets the point masses, and the near ones are then overwritten. */
void influence_columns(const Influence *influence, const Element *e, double *out, size_t stride) {
    if (e->grid.n == 0 || (e->kind->exact_columns &&
                           e->kind->exact_columns(e, &influence->kernel, influence->targets,
                                                  e->grid.n, e->grid.rule->modes, out, stride)))
        return;
    potentials()->far(kernel_has_images(&influence->kernel), influence->targets, influence->nodes,
                      e->grid.first, e->grid.n, out, stride);
    influence_near(influence, e, overwrite, &(Block){out, stride, e->grid.n});
}

/* A direct sum, in a fixed number of shares so that its digits do not depend on the threads. */
typedef struct Sum {
    const Influence *influence;
    int columns;
    size_t shares;
    const double *masses;
    double *sums;
} Sum;

/* Adds an element's potentials to the sums from its moments, if it can; `block` is workspace. */
static bool add_from_moments(const Sum *sum, const Element *e, double *block, double *sums) {
    const Influence *influence = sum->influence;
    size_t rows = influence->targets->count;
    int columns = sum->columns;
    double moments[FEW_COLUMNS * MAX_NODES], own[MAX_NODES];
    if (!e->kind->exact_columns || columns > FEW_COLUMNS || columns > e->grid.n)
        return false;
    for (int c = 0; c < columns; c++) {
        rule_moments(e->grid.rule, sum->masses + c * influence->mesh->unknowns + e->grid.first,
                     own);
        for (int k = 0; k < e->grid.n; k++)
            moments[k * columns + c] = own[k];
    }
    if (!e->kind->exact_columns(e, &influence->kernel, influence->targets, columns, moments, block,
                                rows))
        return false;
    cblas_daxpy((int)rows * columns, 1, block, 1, sums, 1);
    return true;
}

static bool sum_share(void *context, size_t share, Error *err) {
    const Sum *sum = context;
    const Mesh *mesh = sum->influence->mesh;
    int rows = (int)sum->influence->targets->count, widest = 0;
    for (size_t k = share; k < mesh->elements.n; k += sum->shares)
        widest = mesh->elements.at[k].grid.n > widest ? mesh->elements.at[k].grid.n : widest;
    Arena arena = {0};
    double *block = TAKE(&arena, double, (size_t)rows *widest, err);
    for (size_t k = share; block && k < mesh->elements.n; k += sum->shares) {
        const Element *e = &mesh->elements.at[k];
        double *sums = sum->sums + share * sum->columns * rows;
        if (add_from_moments(sum, e, block, sums))
            continue;
        influence_columns(sum->influence, e, block, rows);
        for (int c = 0; e->grid.n > 0 && c < sum->columns; c++)
            cblas_dgemv(CblasColMajor, CblasNoTrans, rows, e->grid.n, 1, block, rows,
                        sum->masses + c * mesh->unknowns + e->grid.first, 1, 1,
                        sums + (size_t)c * rows, 1);
    }
    arena_clear(&arena);
    return block != NULL;
}

bool influence_apply(const Influence *influence, int columns, const double *masses, double *out,
                     int threads, Error *err) {
    if (influence->fmm)
        return influence_apply_plan(influence, columns, masses, out, threads, err);
    size_t size = influence->targets->count * columns;
    size_t shares =
        influence->targets->count * influence->nodes->count > SERIAL_ENTRIES ? SHARES : 1;
    Sum sum = {influence, columns, shares, masses, NEW(double, size *shares, err)};
    bool ok = sum.sums && (size == 0 || parallel_for(threads, shares, sum_share, &sum, err));
    for (size_t i = 0; ok && i < size; i++) {
        out[i] = 0;
        for (size_t share = 0; share < shares; share++)
            out[i] += sum.sums[share * size + i];
    }
    free(sum.sums);
    return ok;
}
