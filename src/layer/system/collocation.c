#include "layer/system/collocation.h"

#include "base/interrupt.h"
#include "numerics/parallel.h"

/* A smaller block is assembled in less time than it takes to wake a thread. */
enum { SERIAL_UNKNOWNS = 700 };

/* Multipole sums may err by this share of tol. An error in the potential is weighed by the dual's
 * mass, which is about 1, and grows by about 1 for each CROSSINGS_A_UNIT edges that cross the
 * capture circle. */
static const double MULTIPOLE_SHARE = 1e-3, CROSSINGS_A_UNIT = 8;

static void place_nodes(Collocation *c, size_t k) {
    const Element *e = &c->mesh->elements.at[k];
    for (int j = 0; j < e->grid.n; j++)
        element_place(e, k, &c->kernel, e->kind->offset(e, j), &c->nodes, e->grid.first + j);
}

static void place_checks(Collocation *c, size_t k) {
    const Element *e = &c->mesh->elements.at[k];
    for (int i = 0; i < e->grid.checks; i++)
        element_place(e, k, &c->kernel, e->kind->offset(e, e->grid.check_start + i), &c->checks,
                      e->grid.first_check + i);
    for (size_t i = c->extra.first[k]; i < c->extra.first[k + 1]; i++)
        element_place(e, k, &c->kernel, c->extra.list.at[i].offset, &c->checks,
                      c->mesh->checks + i);
}

bool collocation_begin(Collocation *c, Mesh *mesh, int threads, Error *err) {
    *c = (Collocation){mesh, mesh->kernel, .threads = threads};
    bool ok = extra_checks_find(&c->extra, mesh, err) &&
              points_take(&c->nodes, mesh->unknowns, &c->arena, err) &&
              points_take(&c->checks, mesh->checks + c->extra.list.n, &c->arena, err);
    for (size_t k = 0; ok && k < mesh->elements.n; k++, ok = interrupt_poll(err))
        place_nodes(c, k);
    if (ok)
        kernel_choose_length(&c->kernel, &c->nodes);
    double crossings = 0;
    for (size_t k = 0; ok && k < mesh->elements.n; k++) {
        Element *e = &mesh->elements.at[k];
        place_checks(c, k);
        crossings += e->site.vertex[0] && e->site.vertex[0]->on_circle;
        ok = interrupt_poll(err) &&
             (!e->kind->equation || e->kind->equation->prepare(e, &c->arena, err));
    }
    c->accuracy = MULTIPOLE_SHARE * mesh->tol / (1 + crossings / CROSSINGS_A_UNIT);
    return ok;
}

void collocation_clear(Collocation *c) {
    extra_checks_clear(&c->extra);
    arena_clear(&c->arena);
}

typedef struct Assembly {
    Influence influence;
    const Element *const *elements;
    size_t *firsts; /* of each element, in the block */
    double *out;
} Assembly;

static bool assemble_columns(void *context, size_t k, Error *err) {
    const Assembly *a = context;
    size_t size = a->influence.targets->count;
    (void)err;
    influence_columns(&a->influence, a->elements[k], a->out + a->firsts[k] * size, size);
    return true;
}

static bool transform_rows(void *context, size_t k, Error *err) {
    const Assembly *a = context;
    const Element *e = a->elements[k];
    return !e->kind->equation ||
           e->kind->equation->rows(e, a->out + a->firsts[k], a->influence.targets->count,
                                   a->firsts[k], err);
}

/* Tikhonov's regularisation: an addition to the diagonal that keeps nodes which all but coincide
 * from making the matrix singular, and changes no potential by more than rounding. That is two
 * roundings of the diagonal, and of 1 unless the potentials are as small as a thin gap. Far along
 * rays, at R extents, the masses fall like 1 / sqrt(R), so 20 sqrt(R) roundings more do no harm. */
static double regularisation(const Mesh *mesh, const Points *nodes, size_t k, double diagonal) {
    double roundings = !nodes->details[k].thin + fabs(diagonal),
           extent = mesh->singularities.extent;
    if (mesh->scene->vertices.at[VERTEX_AT_INFINITY].degree > 1 && extent > 0)
        roundings += 20 * sqrt(modulus(points_position(nodes, k)) / extent);
    return lesser(2 * DBL_EPSILON * roundings, 1) + 1 / MAX_COORDINATE;
}

void collocation_regularise(const Collocation *c, const Points *nodes, double *matrix) {
    for (size_t k = 0; k < nodes->count; k++) {
        double *diagonal = &matrix[k * (nodes->count + 1)];
        *diagonal += regularisation(c->mesh, nodes, k, *diagonal);
    }
}

bool collocation_block(const Collocation *c, const Element *const *elements, size_t count,
                       size_t size, double *out, Arena *arena, Error *err) {
    Points targets;
    Assembly a = {collocation_influence(c, &targets), elements, TAKE(arena, size_t, count, err),
                  out};
    if (!a.firsts || !points_take(&targets, size, arena, err))
        return false;
    for (size_t k = 0, at = 0; k < count; k++) {
        a.firsts[k] = at;
        for (int j = 0; j < elements[k]->grid.n; j++)
            points_copy(&targets, at++, &c->nodes, elements[k]->grid.first + j);
    }
    int threads = size > SERIAL_UNKNOWNS ? c->threads : 1;
    if (!influence_index(&a.influence, arena, err) ||
        !parallel_for(threads, count, assemble_columns, &a, err))
        return false;
    collocation_regularise(c, &targets, out);
    return parallel_for(threads, count, transform_rows, &a, err);
}

void collocation_apply_own(const Collocation *c, int columns, const double *masses,
                           double *values) {
    for (size_t k = 0; k < c->mesh->elements.n; k++) {
        const Element *e = &c->mesh->elements.at[k];
        for (int column = 0; e->kind->equation && column < columns; column++) {
            size_t at = column * c->mesh->unknowns + e->grid.first;
            e->kind->equation->apply(e, masses ? masses + at : NULL, values + at);
        }
    }
}
