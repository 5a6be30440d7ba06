#include "layer/system/iterative.h"

#include "layer/system/preconditioner.h"
#include "numerics/gmres.h"

#include <cblas.h>
#include <string.h>

/* The preconditioner makes 15 to 40 steps usual. A system that needs four rounds is left to LU. */
enum { STEPS_A_ROUND = 60, MOST_ROUNDS = 4 };

/* GMRES cannot go below the error of its products. It stops this many times above that, and never
 * asks for a relative residual below FINEST. */
static const double ABOVE_MULTIPOLE_ERROR = 20, FINEST = 2e-15;

/* With skeletons to this threshold, each step gains five or six digits. As timed, those two or
 * three steps cost less than skeletons to full accuracy would; and they measure the residual. */
static const double SKELETON_THRESHOLD = 1e-6;

typedef struct Iteration {
    const Collocation *c;
    Influence influence;
    const Direct *direct; /* if it has factors, they take the preconditioner's place */
    Preconditioner preconditioner;
    Arena arena;
} Iteration;

static bool apply_matrix(void *context, int columns, const double *in, double *out, Error *err) {
    const Iteration *it = context;
    if (!influence_apply(&it->influence, columns, in, out, it->c->threads, err))
        return false;
    collocation_apply_own(it->c, columns, in, out);
    return true;
}

static bool apply_preconditioner(void *context, int columns, const double *in, double *out,
                                 Error *err) {
    const Iteration *it = context;
    if (it->direct)
        return direct_solve(it->direct, columns,
                            memcpy(out, in, it->c->mesh->unknowns * columns * sizeof *in), err);
    return preconditioner_apply(&it->preconditioner, columns, in, out, err);
}

static bool run_gmres(Iteration *it, int columns, double *b, double relative, double *masses,
                      double *residual, Error *err) {
    size_t n = it->c->mesh->unknowns;
    double *norms = TAKE(&it->arena, double, columns, err), largest = DBL_MIN;
    GmresResult *results = TAKE(&it->arena, GmresResult, columns, err);
    if (!norms || !results)
        return false;
    collocation_apply_own(it->c, columns, NULL, b);
    for (int k = 0; k < columns; k++) {
        norms[k] = cblas_dnrm2((int)n, b + k * n, 1);
        largest = greater(largest, norms[k]);
    }
    Gmres gmres = {n,        apply_matrix,  apply_preconditioner, it,
                   relative, STEPS_A_ROUND, STEPS_A_ROUND};
    if (relative == 0) {
        gmres.tol = greater(ABOVE_MULTIPOLE_ERROR * it->c->accuracy / largest, FINEST);
        gmres.max_steps *= MOST_ROUNDS;
    }
    memset(masses, 0, n * columns * sizeof *masses);
    if (!gmres_solve(&gmres, columns, b, masses, results, err))
        return false;
    *residual = 0;
    for (int k = 0; k < columns; k++)
        *residual = greater(*residual, results[k].residual * norms[k]);
    return true;
}

static bool prepare(Iteration *it, Direct *direct, Error *err) {
    if (direct && !direct_factor(direct, it->c, it->influence.corrections, SKELETON_THRESHOLD, err))
        return false;
    it->direct = direct && direct->factored ? direct : NULL;
    return it->direct || preconditioner_build(&it->preconditioner, it->c, err);
}

bool iterative_solve(const Collocation *c, Direct *direct, int columns, const double *data,
                     double relative, double *masses, double *residual, Error *err) {
    size_t size = c->mesh->unknowns * columns;
    Iteration it = {c, .influence = collocation_influence(c, &c->nodes)};
    double *b = TAKE(&it.arena, double, size, err);
    bool ok =
        b && influence_index(&it.influence, &it.arena, err) &&
        influence_plan(&it.influence, c->accuracy, c->threads, err) && prepare(&it, direct, err) &&
        run_gmres(&it, columns, memcpy(b, data, size * sizeof *b), relative, masses, residual, err);
    preconditioner_clear(&it.preconditioner);
    influence_clear(&it.influence);
    arena_clear(&it.arena);
    return ok;
}
