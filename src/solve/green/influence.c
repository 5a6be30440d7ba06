#include "solve/green/influence.h"

#include "numerics/parallel.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

enum { UNINDEXED = 800, SHARES = 8, SERIAL_ENTRIES = 500000 };

bool points_take(Points *points, size_t count, Arena *arena, Error *err) {
    double *x = TAKE(arena, double, 5 * count, err);
    if (x)
        *points = (Points){count, x, x + count, x + 2 * count, x + 3 * count, x + 4 * count};
    return x != NULL;
}

void points_set(Points *points, size_t k, Complex anchor, Complex offset, double depth) {
    points->x[k] = creal(anchor);
    points->y[k] = cimag(anchor);
    points->dx[k] = creal(offset);
    points->dy[k] = cimag(offset);
    points->depth[k] = depth;
}

/* The base itself is taken a hair's breadth away, where every potential is the same. */
static Complex position(const Points *points, size_t k) {
    Complex z = points_anchor(points, k) + points_offset(points, k);
    return norm2(z) > 1e-160 ? z : 1e-80;
}

Complex points_to_mirror(const Points *points, size_t k, double r) {
    Complex z = position(points, k);
    if (norm2(z) < 1e-60 * r * r)
        return z / modulus(z) * 1e30 * r;
    return z * (points->depth[k] * r / norm2(z));
}

double points_green(const Points *points, size_t k, const Kernel *kernel) {
    double r = kernel->radius < INFINITY ? kernel->radius : kernel->ceiling;
    if (kernel->radius < INFINITY && points->depth[k] < r / 2)
        return -log1p(-points->depth[k] / r) / 2;
    return log(r / modulus(position(points, k)));
}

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
 * mass is P(z*) - P(z) - log|z* / r|. */
static bool flush(Batch *b) {
    const Influence *influence = b->influence;
    const Element *e = b->e;
    double out[MAX_NODES * BATCH], mirror[MAX_NODES * BATCH], shift[BATCH],
        r = influence->kernel.radius;
    int count = b->count;
    element_potential(e, count, b->sights, out);
    for (int i = 0; i < count; i++) {
        shift[i] = log(influence->kernel.ceiling);
        if (r < INFINITY) {
            Complex way = points_to_mirror(influence->targets, b->targets[i], r);
            b->sights[i] = element_sight(e, b->sights[i].offset + way);
            shift[i] = -lesser(points_green(influence->targets, b->targets[i], &influence->kernel),
                               log(1e30));
        }
    }
    if (r < INFINITY)
        element_potential(e, count, b->sights, mirror);
    for (int j = 0; j < e->n; j++)
        for (int i = 0; i < count; i++)
            out[j * BATCH + i] =
                (r < INFINITY ? mirror[j * BATCH + i] : 0) - out[j * BATCH + i] + shift[i];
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
