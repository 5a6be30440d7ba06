/* The fast multipole method sums the point masses and their mirror images; a sparse correction
 * then puts each element's exact potential in their place at the targets near it. */
#include "layer/system/influence.h"

#include "base/interrupt.h"
#include "numerics/parallel.h"

#include <stdint.h>
#include <stdlib.h>

/* The corrections are kept in this many lists, which threads fill side by side. The number is
 * fixed, so that the order of the sums does not depend on the threads. */
enum { STORES = 64 };

enum { POINTS_BETWEEN_POLLS = 4096 };

/* The exact kernel less the point masses', for a batch of targets: values[j count + i]. */
typedef struct Correction {
    struct Correction *next;
    const Element *e;
    int count;
    uint32_t targets[BATCH];
    double values[];
} Correction;

/* The corrections of every STORES-th element. */
typedef struct Store {
    Arena arena;
    Correction *first;
} Store;

typedef struct Corrector {
    const Influence *influence;
    const Element *e;
    Store *store;
    Error *err;
} Corrector;

static bool store_batch(void *context, int count, const size_t *targets, const double *near) {
    const Corrector *c = context;
    const Points *all = c->influence->targets;
    int n = c->e->grid.n;
    double at[5][BATCH];
    PointDetail details[BATCH];
    Points batch = {count, at[0], at[1], at[2], at[3], at[4], details};
    Correction *correction =
        arena_take(&c->store->arena, 1, sizeof *correction + sizeof(double) * count * n, c->err);
    if (!correction ||
        !memory_admit((double)c->store->arena.bytes * STORES / 2, "the system", c->err))
        return false;
    *correction = (Correction){c->store->first, c->e, .count = count};
    c->store->first = correction;
    for (int i = 0; i < count; i++) {
        correction->targets[i] = (uint32_t)targets[i];
        points_copy(&batch, i, all, targets[i]);
    }
    potentials()->far(kernel_has_images(&c->influence->kernel), &batch, c->influence->nodes,
                      c->e->grid.first, n, correction->values, count);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < count; i++) {
            /* The multipole sum skips log|z - w| where z = w; the rest of the kernel is log d(z).
             */
            double *value = &correction->values[j * count + i];
            bool same =
                points_anchor(&batch, i) -
                    points_anchor(c->influence->nodes, c->e->grid.first + j) ==
                points_offset(c->influence->nodes, c->e->grid.first + j) - points_offset(&batch, i);
            *value = near[j * BATCH + i] - (same ? log(batch.depth[i]) : *value);
        }
    return true;
}

static bool fill_store(void *context, size_t store, Error *err) {
    const Influence *influence = context;
    const Mesh *mesh = influence->mesh;
    for (size_t k = store; k < mesh->elements.n; k += STORES) {
        const Element *e = &mesh->elements.at[k];
        if (!interrupt_poll(err))
            return false;
        if (e->grid.n > 0 &&
            !influence_near(influence, e, store_batch,
                            &(Corrector){influence, e, &influence->stores[store], err}))
            return false;
    }
    return true;
}

/* The points, followed by their mirror images if `images_in` is not NULL. */
static bool to_fmm_points(const Points *points, const Kernel *images_in, FmmPoints *out,
                          Arena *arena, Error *err) {
    size_t count = points->count, all = images_in ? 2 * count : count;
    Complex *hi = TAKE(arena, Complex, 2 * all, err);
    for (size_t k = 0; hi && k < all; k++) {
        if (k % POINTS_BETWEEN_POLLS == 0 && !interrupt_poll(err))
            return false;
        size_t own = k < count ? k : k - count;
        hi[k] = points_anchor(points, own);
        hi[all + k] =
            points_offset(points, own) + (k < count ? 0 : kernel_to_image(images_in, points, own));
    }
    *out = (FmmPoints){all, hi, hi ? hi + all : NULL};
    return hi != NULL;
}

bool influence_plan(Influence *influence, double tol, int threads, Error *err) {
    Arena arena = {0};
    const Kernel *kernel = &influence->kernel;
    FmmPoints sources, targets;
    influence->stores = NEW(Store, STORES, err);
    if (influence->stores &&
        to_fmm_points(influence->nodes, kernel_has_images(kernel) ? kernel : NULL, &sources, &arena,
                      err) &&
        to_fmm_points(influence->targets, NULL, &targets, &arena, err))
        influence->fmm = fmm_new(sources, targets, clamp(tol, 1e-15, 1e-3), threads, err);
    arena_clear(&arena);
    return influence->fmm && parallel_for(threads, STORES, fill_store, influence, err);
}

void influence_clear(Influence *influence) {
    for (int k = 0; influence->stores && k < STORES; k++)
        arena_clear(&influence->stores[k].arena);
    free(influence->stores);
    fmm_free(influence->fmm);
    influence->stores = NULL;
    influence->fmm = NULL;
}

typedef struct Application {
    const Influence *influence;
    const double *masses;
    double *out;
} Application;

/* The kernel is symmetric, so it is the sources that are reflected, and its constant term is taken
 * at them. This adds that term, and the corrections, to one column. */
static bool correct_column(void *context, size_t column, Error *err) {
    const Application *a = context;
    const Influence *influence = a->influence;
    const double *masses = a->masses + column * influence->nodes->count;
    double *out = a->out + column * influence->targets->count;
    Precise constant = precise(0);
    (void)err;
    for (size_t j = 0; j < influence->nodes->count; j++)
        precise_accumulate(
            &constant, masses[j] * kernel_constant_term(&influence->kernel, influence->nodes, j));
    for (size_t i = 0; i < influence->targets->count; i++)
        out[i] += (double)constant.value;
    for (int k = 0; k < STORES; k++)
        for (const Correction *c = influence->stores[k].first; c; c = c->next) {
            double sums[BATCH] = {0};
            for (int j = 0; j < c->e->grid.n; j++)
                for (int i = 0; i < c->count; i++)
                    sums[i] += c->values[j * c->count + i] * masses[c->e->grid.first + j];
            for (int i = 0; i < c->count; i++)
                out[c->targets[i]] += sums[i];
        }
    return true;
}

bool influence_apply_plan(const Influence *influence, int columns, const double *masses,
                          double *out, int threads, Error *err) {
    size_t count = influence->nodes->count,
           all = kernel_has_images(&influence->kernel) ? 2 * count : count;
    double *charges = NEW(double, all *columns, err);
    for (int c = 0; charges && c < columns; c++)
        for (size_t j = 0; j < all; j++)
            charges[c * all + j] =
                j < count ? -masses[c * count + j] : masses[c * count + j - count];
    bool ok =
        charges && fmm_log(influence->fmm, columns, charges, out, threads, err) &&
        parallel_for(threads, columns, correct_column, &(Application){influence, masses, out}, err);
    free(charges);
    return ok;
}
