#include "solve/green/influence.h"

#include "numerics/parallel.h"
#include "solve/green/thin.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

enum { UNINDEXED = 800, SHARES = 8, SERIAL_ENTRIES = 500000 };

bool influence_index(Influence *influence, Arena *arena, Error *err) {
    const Points *targets = influence->targets;
    if (targets->count <= UNINDEXED || influence->mesh->elements.n < 40)
        return true;
    Box *boxes = TAKE(arena, Box, targets->count, err);
    for (size_t k = 0; boxes && k < targets->count; k++)
        boxes[k] = box_around(points_anchor(targets, k) + points_offset(targets, k),
                              DBL_EPSILON * modulus(points_offset(targets, k)));
    return boxes && boxes_index(&influence->index, boxes, targets->count, arena, err);
}

typedef struct Batch {
    const Influence *influence;
    const Element *e;
    NearVisit *visit;
    void *context;
    int count;
    size_t targets[BATCH];
    Sight sights[BATCH];
} Batch;

/* With P the potential of log|z - w| and z* the mirror image of z, the Green potential of a unit
 * mass is P(z*) - P(z) - log|z* / r|. This turns out = P(z) into that. */
static void reflect(const Batch *b, double *out) {
    const Points *targets = b->influence->targets;
    const Kernel *kernel = &b->influence->kernel;
    const Element *e = b->e;
    double mirror[MAX_NODES * BATCH];
    Sight images[BATCH];
    Complex ways[BATCH];
    for (int i = 0; i < b->count; i++) {
        ways[i] = points_to_mirror(targets, b->targets[i], kernel->radius);
        images[i] = element_sight(e, b->sights[i].offset + ways[i]);
    }
    element_potential(e, b->count, images, mirror);
    for (int i = 0; i < b->count; i++) {
        double shift = points_mirror_log(targets, b->targets[i], kernel);
        if (targets->details[b->targets[i]].thin &&
            thin_difference(e, &b->sights[i], ways[i], out + i))
            for (int j = 0; j < e->n; j++)
                out[j * BATCH + i] -= shift;
        else
            for (int j = 0; j < e->n; j++)
                out[j * BATCH + i] = (mirror[j * BATCH + i] - out[j * BATCH + i]) - shift;
    }
}

static bool flush(Batch *b) {
    const Kernel *kernel = &b->influence->kernel;
    double out[MAX_NODES * BATCH];
    int count = b->count;
    element_potential(b->e, count, b->sights, out);
    if (kernel->radius < INFINITY) {
        reflect(b, out);
    } else {
        double shift = log(kernel->ceiling);
        for (int j = 0; j < b->e->n; j++)
            for (int i = 0; i < count; i++)
                out[j * BATCH + i] = shift - out[j * BATCH + i];
    }
    b->count = 0;
    return b->visit(b->context, count, b->targets, out);
}

static bool consider(void *context, size_t k) {
    Batch *b = context;
    Complex offset = points_from(b->influence->targets, k, b->e);
    if (norm2(offset - b->e->middle) >= b->e->near_size * b->e->near_size)
        return true;
    b->sights[b->count] = element_sight(b->e, offset);
    b->targets[b->count] = k;
    b->count += b->sights[b->count].near;
    return b->count < BATCH || flush(b);
}

bool influence_near(const Influence *influence, const Element *e, NearVisit *visit, void *context) {
    Batch batch;
    bool ok = true;
    batch.influence = influence;
    batch.e = e;
    batch.visit = visit;
    batch.context = context;
    batch.count = 0;
    if (influence->index.nodes) {
        Box near = box_around(e->anchor + e->middle, e->near_size);
        ok = boxes_visit(&influence->index, &near, consider, &batch);
    } else {
        for (size_t k = 0; ok && k < influence->targets->count; k++)
            ok = consider(&batch, k);
    }
    return ok && (batch.count == 0 || flush(&batch));
}

typedef struct Columns {
    double *out;
    size_t stride;
    int n;
} Columns;

static bool overwrite(void *context, int count, const size_t *targets, const double *near) {
    const Columns *columns = context;
    for (int j = 0; j < columns->n; j++)
        for (int i = 0; i < count; i++)
            columns->out[j * columns->stride + targets[i]] = near[j * BATCH + i];
    return true;
}

void influence_columns(const Influence *influence, const Element *e, double *out, size_t stride) {
    if (e->n == 0)
        return;
    potentials()->far(influence->kernel.radius < INFINITY, influence->targets, influence->nodes,
                      e->first, e->n, out, stride);
    influence_near(influence, e, overwrite, &(Columns){out, stride, e->n});
}

/* A direct sum, in a fixed number of shares so that its digits do not depend on the threads. */
typedef struct Sum {
    const Influence *influence;
    int columns;
    size_t shares;
    const double *masses;
    double *sums;
} Sum;

static bool sum_share(void *context, size_t share, Error *err) {
    const Sum *sum = context;
    const Mesh *mesh = sum->influence->mesh;
    int rows = (int)sum->influence->targets->count, widest = 0;
    for (size_t k = share; k < mesh->elements.n; k += sum->shares)
        widest = mesh->elements.at[k].n > widest ? mesh->elements.at[k].n : widest;
    Arena arena = {0};
    double *block = TAKE(&arena, double, (size_t)rows *widest, err);
    for (size_t k = share; block && k < mesh->elements.n; k += sum->shares) {
        const Element *e = &mesh->elements.at[k];
        influence_columns(sum->influence, e, block, rows);
        for (int c = 0; e->n > 0 && c < sum->columns; c++)
            cblas_dgemv(CblasColMajor, CblasNoTrans, rows, e->n, 1, block, rows,
                        sum->masses + c * mesh->unknowns + e->first, 1, 1,
                        sum->sums + (share * sum->columns + c) * rows, 1);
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
