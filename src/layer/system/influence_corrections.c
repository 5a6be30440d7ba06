/* Finding and applying the corrections of corrections.h. */
#include "layer/system/influence.h"

#include "base/interrupt.h"
#include "numerics/parallel.h"

#include <stdlib.h>

typedef struct Search {
    const Influence *influence;
    Corrections *corrections;
} Search;

/* The search for the corrections of one element. */
typedef struct Corrector {
    const Influence *influence;
    const Element *e;
    Correction **first;
    Arena *arena;
    Error *err;
} Corrector;

static bool store_batch(void *context, int count, const size_t *targets, const double *near) {
    const Corrector *c = context;
    int n = c->e->grid.n;
    double at[5][BATCH];
    PointDetail details[BATCH];
    Points batch = {count, at[0], at[1], at[2], at[3], at[4], details};
    Correction *correction =
        arena_take(c->arena, 1, sizeof *correction + sizeof(double) * count * n, c->err);
    if (!correction ||
        !memory_admit((double)c->arena->bytes * CORRECTION_SHARES / 2, "the system", c->err))
        return false;
    *correction = (Correction){*c->first, c->e, .count = count};
    *c->first = correction;
    for (int i = 0; i < count; i++) {
        correction->targets[i] = (uint32_t)targets[i];
        points_copy(&batch, i, c->influence->targets, targets[i]);
    }
    Points nodes = points_slice(c->influence->nodes, c->e->grid.first, n);
    kernel_between_points(&c->influence->kernel, &batch, &nodes, correction->values, count);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < count; i++)
            correction->values[j * count + i] =
                near[j * BATCH + i] - correction->values[j * count + i];
    return true;
}

static bool find_share(void *context, size_t share, Error *err) {
    const Search *search = context;
    const Mesh *mesh = search->influence->mesh;
    size_t count = mesh->elements.n;
    for (size_t k = count * share / CORRECTION_SHARES; k < count * (share + 1) / CORRECTION_SHARES;
         k++) {
        Corrector corrector = {search->influence, &mesh->elements.at[k],
                               &search->corrections->of_element[k],
                               &search->corrections->arenas[share], err};
        if (!interrupt_poll(err) ||
            (corrector.e->grid.n > 0 &&
             !influence_near(search->influence, corrector.e, store_batch, &corrector)))
            return false;
    }
    return true;
}

Corrections *corrections_find(const Influence *influence, int threads, Error *err) {
    Corrections *corrections = NEW(Corrections, 1, err);
    if (corrections &&
        (corrections->of_element = NEW(Correction *, influence->mesh->elements.n, err)) &&
        parallel_for(threads, CORRECTION_SHARES, find_share, &(Search){influence, corrections},
                     err))
        return corrections;
    corrections_free(corrections);
    return NULL;
}

void corrections_free(Corrections *corrections) {
    if (!corrections)
        return;
    for (int k = 0; k < CORRECTION_SHARES; k++)
        arena_clear(&corrections->arenas[k]);
    free(corrections->of_element);
    free(corrections);
}

void corrections_apply(const Corrections *corrections, const Mesh *mesh, const double *masses,
                       double *out) {
    for (size_t k = 0; k < mesh->elements.n; k++)
        for (const Correction *c = corrections->of_element[k]; c; c = c->next) {
            double sums[BATCH];
            potentials()->combine(c->count, c->e->grid.n, c->values, masses + c->e->grid.first,
                                  sums);
            for (int i = 0; i < c->count; i++)
                out[c->targets[i]] += sums[i];
        }
}
