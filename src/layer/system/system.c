#include "layer/system/system.h"

#include "layer/system/iterative.h"
#include "numerics/dense.h"

#include <cblas.h>
#include <string.h>

/* As timed, LU is faster than GMRES up to DENSE_UNKNOWNS; or up to half of that among more than
 * MANY_ELEMENTS, since small elements suit the preconditioner. Up to MOST_DENSE_UNKNOWNS, which
 * take 2 GB, it is what GMRES falls back on. */
enum { DENSE_UNKNOWNS = 3000, MANY_ELEMENTS = 300, MOST_DENSE_UNKNOWNS = 16000 };

/* In a cloud of separate parts, the preconditioner does best of all. */
enum { DENSE_UNKNOWNS_IN_CLOUD = 1100 };

/* Where skeletons serve, they are faster than LU from about this many unknowns on. */
enum { DENSE_BEFORE_SKELETONS = 900 };
static const double TIGHT_TOL = 1e-11;

/* An unknown takes this much for its points, near corrections, patch and Krylov vectors. */
enum { BYTES_AN_UNKNOWN = 3000, MOST_UNKNOWNS = 4000000 };

/* As timed, a direct sum is faster than planning a multipole sum with fewer sources or targets than
 * this, or with no more pairs than this. */
enum { FEW_POINTS = 100, DIRECT_PAIRS = 4000000 };

/* GMRES has done what it can if it is within this share of tol, or this share of the data. */
static const double GMRES_SHARE = 0.25, GMRES_ROUNDING = 2e-14;

static const double TWO_DIGITS = 1e-2;

static double dense_bytes(size_t unknowns) {
    return sizeof(double) * (double)unknowns * (double)unknowns;
}

double system_bytes(size_t unknowns) {
    return BYTES_AN_UNKNOWN * (double)unknowns +
           (unknowns <= DENSE_UNKNOWNS ? dense_bytes(unknowns) : 0);
}

bool system_begin(System *system, Mesh *mesh, int threads, Error *err) {
    system->mesh = mesh;
    if (mesh->unknowns > MOST_UNKNOWNS)
        return FAIL(err, "the system is too large: %zu unknowns, and the limit is %d",
                    mesh->unknowns, MOST_UNKNOWNS);
    return memory_admit(system_bytes(mesh->unknowns), "the system", err) &&
           collocation_begin(&system->collocation, mesh, threads, err);
}

void system_clear(System *system) {
    collocation_clear(&system->collocation);
    system_drop_factors(system);
    *system = (System){0};
}

static bool factor(System *system, Error *err) {
    const Collocation *c = &system->collocation;
    size_t n = c->mesh->unknowns, count = c->mesh->elements.n;
    if (!memory_admit(dense_bytes(n), "the system", err))
        return false;
    const Element **all = TAKE(&system->factors, const Element *, count, err);
    system->pivots = TAKE(&system->factors, int, n, err);
    system->lu = TAKE(&system->factors, double, n *n, err);
    if (!all || !system->pivots || !system->lu)
        return false;
    for (size_t k = 0; k < count; k++)
        all[k] = &c->mesh->elements.at[k];
    return collocation_block(c, all, count, n, system->lu, &system->factors, err) &&
           dense_factor((int)n, system->lu, system->pivots, c->threads, err);
}

bool system_solve_dense(System *system, int columns, double *data, Error *err) {
    const Collocation *c = &system->collocation;
    if (!system->lu && !factor(system, err))
        return false;
    collocation_apply_own(c, columns, NULL, data);
    dense_solve((int)c->mesh->unknowns, system->lu, system->pivots, false, columns, data);
    system->residual = 0;
    return true;
}

void system_drop_factors(System *system) {
    arena_clear(&system->factors);
    system->lu = NULL;
    direct_clear(&system->direct);
}

/* Skeletons suit boundary that hangs together, which is covered by panels. Separate parts fill an
 * area as a rule, and screen each other well enough for the sparse preconditioner. */
static bool suits_skeletons(const Mesh *mesh) {
    size_t on_panels = 0;
    for (size_t k = 0; k < mesh->elements.n; k++) {
        const Element *e = &mesh->elements.at[k];
        if (e->kind->equation)
            return false;
        on_panels += element_is_whole(e) ? 0 : e->grid.n;
    }
    return !mesh->fills_area && 2 * on_panels > mesh->unknowns;
}

/* The multipole method loses digits that a tight tol, or a thin gap along the circle, needs. */
static size_t dense_limit(const Collocation *c, bool has_skeletons) {
    bool needs_digits = c->mesh->needs_digits || c->mesh->tol < TIGHT_TOL;
    for (size_t k = 0; k < c->nodes.count && !needs_digits; k++)
        needs_digits = c->nodes.details[k].thin;
    if (has_skeletons && !needs_digits)
        return DENSE_BEFORE_SKELETONS;
    if (c->mesh->exposures && !needs_digits)
        return DENSE_UNKNOWNS_IN_CLOUD;
    return c->mesh->elements.n > MANY_ELEMENTS ? DENSE_UNKNOWNS / 2 : DENSE_UNKNOWNS;
}

bool system_solve(System *system, int columns, double *data, Error *err) {
    Collocation *c = &system->collocation;
    size_t n = c->mesh->unknowns;
    Direct *direct = suits_skeletons(c->mesh) ? &system->direct : NULL;
    if (n <= dense_limit(c, direct != NULL))
        return system_solve_dense(system, columns, data, err);
    double *masses = TAKE(&c->arena, double, n *columns, err);
    if (!masses || !iterative_solve(c, direct, columns, data, 0, masses, &system->residual, err))
        return false;
    system->mesh->fills_area |= direct && !direct->factored;
    double rounding = GMRES_ROUNDING * cblas_dnrm2((int)n * columns, data, 1);
    bool converged = system->residual <= greater(GMRES_SHARE * c->mesh->tol, rounding);
    Error refusal;
    if (!converged && n <= MOST_DENSE_UNKNOWNS && memory_admit(2 * dense_bytes(n), "", &refusal))
        return system_solve_dense(system, columns, data, err);
    memcpy(data, masses, n * columns * sizeof *data);
    return true;
}

bool system_prefer_dense(System *system) {
    Mesh *mesh = system->mesh;
    if (!system->direct.factored || system->lu || mesh->needs_digits)
        return false;
    mesh->needs_digits = true;
    return mesh->unknowns <= dense_limit(&system->collocation, true);
}

bool system_solve_approximately(System *system, int columns, double *data, Error *err) {
    double residual;
    if (system->lu)
        return system_solve_dense(system, columns, data, err);
    if (system->direct.factored)
        return direct_solve(&system->direct, columns, data, err);
    return iterative_solve(&system->collocation, NULL, columns, data, TWO_DIGITS, data, &residual,
                           err);
}

/* The multipole method subtracts mirror images, which costs digits that direct sums keep. So a
 * system that was solved directly is also checked directly. */
static bool prefers_direct_sum(const System *system, const Points *targets) {
    const Collocation *c = &system->collocation;
    if (targets->count < FEW_POINTS || c->nodes.count < FEW_POINTS)
        return true;
    if (targets == &c->checks)
        return system->lu != NULL;
    return targets->count * c->nodes.count <= DIRECT_PAIRS;
}

bool system_evaluate(const System *system, const Points *targets, int columns, const double *masses,
                     double *out, Error *err) {
    const Collocation *c = &system->collocation;
    Arena arena = {0};
    Influence influence = collocation_influence(c, targets);
    bool ok = influence_index(&influence, &arena, err) &&
              (prefers_direct_sum(system, targets) ||
               influence_plan(&influence, c->accuracy, c->threads, err)) &&
              influence_apply(&influence, columns, masses, out, c->threads, err);
    influence_clear(&influence);
    arena_clear(&arena);
    return ok;
}
