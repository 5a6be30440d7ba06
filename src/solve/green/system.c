#include "solve/green/system.h"

#include "base/interrupt.h"
#include "numerics/dense.h"
#include "numerics/parallel.h"
#include "solve/green/cluster.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* Up to this size LU is faster than GMRES; up to the next it is the fall-back. */
enum { DENSE_UNKNOWNS = 3000, MOST_DENSE_UNKNOWNS = 16000, MOST_UNKNOWNS = 4000000 };

enum { SERIAL_UNKNOWNS = 700, DIRECT_PAIRS = 4000000 };

static void place_point(Points *points, size_t at, const Element *e, int k, double r) {
    Complex offset = element_offset(e, k);
    double depth = e->depth - (2 * dot(e->anchor, offset) + norm2(offset)) / r;
    /* At a tangency rounding may put a point just outside. */
    depth = greater(depth, 1e-30 * modulus(offset));
    bool thin = e->kind == PANEL && depth < 1e-4 * lesser(modulus(offset), e->size);
    points_set(points, at, e->anchor, (PointDetail){e->rest, offset, thin}, depth);
}

static void set_ceiling(System *system) {
    Points *all[] = {&system->nodes, &system->checks};
    double extent = 0;
    for (size_t k = 0; k < system->nodes.count; k++)
        extent =
            greater(extent, modulus(points_from(&system->nodes, k, system->mesh->elements.at)));
    if (system->kernel.ceiling == 0)
        system->kernel.ceiling = 8 * extent;
    for (int set = 0; set < 2; set++)
        for (size_t k = 0; k < all[set]->count; k++)
            all[set]->depth[k] = system->kernel.ceiling;
}

double system_bytes(size_t unknowns) {
    double n = (double)unknowns;
    return 3000 * n + (unknowns <= DENSE_UNKNOWNS ? 8 * n * n : 0);
}

bool system_begin(System *system, Mesh *mesh, Kernel kernel, int threads, Error *err) {
    *system = (System){mesh, kernel, .threads = threads};
    if (mesh->unknowns > MOST_UNKNOWNS)
        return FAIL(err, "the system is too large: %zu unknowns, and the limit is %d",
                    mesh->unknowns, MOST_UNKNOWNS);
    if (!memory_admit(system_bytes(mesh->unknowns), "the system", err) ||
        !points_take(&system->nodes, mesh->unknowns, &system->arena, err) ||
        !points_take(&system->checks, mesh->checks, &system->arena, err))
        return false;
    double crossings = 0;
    for (Element *e = mesh->elements.at; e && e < mesh->elements.at + mesh->elements.n; e++) {
        for (int j = 0; j < e->n; j++)
            place_point(&system->nodes, e->first + j, e, j, kernel.radius);
        for (int i = 0; i < e->checks; i++) /* a cluster is checked at its nodes too */
            place_point(&system->checks, e->first_check + i, e, e->kind == CLUSTER ? i : e->n + i,
                        kernel.radius);
        crossings += e->vertex && e->vertex->on_circle;
        if (!interrupt_poll(err) ||
            (e->kind == CLUSTER && !cluster_respond(e, &system->arena, err)))
            return false;
    }
    /* An error in the potential is weighed by the dual's mass, which each crossing adds to. */
    system->accuracy = 1e-3 * mesh->tol / (1 + crossings / 8);
    if (kernel.radius == INFINITY)
        set_ceiling(system);
    return true;
}

void system_clear(System *system) {
    arena_clear(&system->arena);
    arena_clear(&system->factors);
    *system = (System){0};
}

typedef struct Assembly {
    Influence influence;
    const Element *const *elements;
    size_t *firsts;
    double *out;
} Assembly;

static bool assemble_columns(void *context, size_t k, Error *err) {
    const Assembly *a = context;
    size_t size = a->influence.targets->count;
    (void)err;
    influence_columns(&a->influence, a->elements[k], a->out + a->firsts[k] * size, size);
    return true;
}

static bool assemble_rows(void *context, size_t k, Error *err) {
    const Assembly *a = context;
    return a->elements[k]->kind != CLUSTER ||
           cluster_rows(a->elements[k], a->out + a->firsts[k], a->influence.targets->count,
                        a->firsts[k], err);
}

/* An addition to the diagonal that changes no potential by more than rounding, and keeps nodes that
 * all but coincide from making the matrix singular. Far along parallel rays they do; there the
 * masses fall like 1 / sqrt(distance), so that much more may be added. */
static double ridge(const System *system, const Points *nodes, size_t k, double diagonal) {
    double beyond = 0, extent = system->mesh->features.extent;
    if (system->mesh->scene->vertices.at[VERTEX_AT_INFINITY].degree > 1 && extent > 0)
        beyond = sqrt(modulus(points_anchor(nodes, k) + points_offset(nodes, k)) / extent);
    return lesser(2 * DBL_EPSILON * (!nodes->details[k].thin + fabs(diagonal) + 20 * beyond), 1) +
           1e-60;
}

bool system_block(const System *system, const Element *const *elements, size_t count, size_t size,
                  double *out, Arena *arena, Error *err) {
    const Points *nodes = &system->nodes;
    Points targets;
    Assembly a = {{system->mesh, system->kernel, nodes, .targets = &targets},
                  elements,
                  TAKE(arena, size_t, count, err),
                  out};
    if (!a.firsts || !points_take(&targets, size, arena, err))
        return false;
    for (size_t k = 0, at = 0; k < count; k++) {
        a.firsts[k] = at;
        for (size_t j = elements[k]->first; j < elements[k]->first + elements[k]->n; j++)
            points_copy(&targets, at++, nodes, j);
    }
    int threads = size > SERIAL_UNKNOWNS ? system->threads : 1;
    if (!influence_index(&a.influence, arena, err) ||
        !parallel_for(threads, count, assemble_columns, &a, err))
        return false;
    for (size_t k = 0; k < size; k++)
        out[k * (size + 1)] += ridge(system, &targets, k, out[k * (size + 1)]);
    return parallel_for(threads, count, assemble_rows, &a, err);
}

static bool factor(System *system, Error *err) {
    const Mesh *mesh = system->mesh;
    size_t n = mesh->unknowns;
    if (!memory_admit(8.0 * (double)n * (double)n, "the system", err))
        return false;
    const Element **all = TAKE(&system->arena, const Element *, mesh->elements.n, err);
    system->pivots = TAKE(&system->arena, int, n, err);
    system->lu = TAKE(&system->factors, double, n *n, err);
    if (!all || !system->pivots || !system->lu)
        return false;
    for (size_t k = 0; k < mesh->elements.n; k++)
        all[k] = &mesh->elements.at[k];
    return system_block(system, all, mesh->elements.n, n, system->lu, &system->arena, err) &&
           dense_factor((int)n, system->lu, system->pivots, system->threads, err);
}

bool system_solve_dense(System *system, int columns, double *data, Error *err) {
    if (!system->lu && !factor(system, err))
        return false;
    cluster_apply_all(system->mesh, columns, NULL, data);
    dense_solve((int)system->mesh->unknowns, system->lu, system->pivots, false, columns, data);
    system->slack = 0;
    return true;
}

void system_drop_factors(System *system) {
    arena_clear(&system->factors);
    system->lu = NULL;
}

bool system_solve(System *system, int columns, double *data, Error *err) {
    size_t n = system->mesh->unknowns;
    /* Many small elements suit the preconditioner; a few large ones tend to be hard geometry. */
    if (n <= (system->mesh->elements.n > 300 ? DENSE_UNKNOWNS / 2 : DENSE_UNKNOWNS))
        return system_solve_dense(system, columns, data, err);
    Error refusal;
    double *masses = TAKE(&system->arena, double, n *columns, err);
    if (!masses || !system_iterate(system, columns, data, 0, masses, &system->slack, err))
        return false;
    bool converged = system->slack <=
                     greater(system->mesh->tol / 4, 2e-14 * cblas_dnrm2((int)n * columns, data, 1));
    if (!converged && n <= MOST_DENSE_UNKNOWNS &&
        memory_admit(16.0 * (double)n * (double)n, "", &refusal))
        return system_solve_dense(system, columns, data, err);
    memcpy(data, masses, n * columns * sizeof *data);
    return true;
}

bool system_solve_roughly(System *system, int columns, double *data, Error *err) {
    double slack;
    return system->lu ? system_solve_dense(system, columns, data, err)
                      : system_iterate(system, columns, data, 1e-2, data, &slack, err);
}

bool system_evaluate(const System *system, const Points *targets, int columns, const double *masses,
                     double *out, Error *err) {
    Arena arena = {0};
    Influence influence = {system->mesh, system->kernel, &system->nodes, .targets = targets};
    size_t fewer = targets->count < system->nodes.count ? targets->count : system->nodes.count;
    /* The multipole method subtracts mirror images, which costs digits that direct sums keep. */
    bool direct = fewer < 100 || (targets == &system->checks
                                      ? system->lu != NULL
                                      : targets->count * system->nodes.count <= DIRECT_PAIRS);
    bool ok = influence_index(&influence, &arena, err) &&
              (direct || influence_plan(&influence, system->accuracy, system->threads, err)) &&
              influence_apply(&influence, columns, masses, out, system->threads, err);
    influence_clear(&influence);
    arena_clear(&arena);
    return ok;
}
