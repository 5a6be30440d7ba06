/* Solving a large system by preconditioned GMRES on the fast multipole method. */
#include "numerics/gmres.h"
#include "solve/green/cluster.h"
#include "solve/green/precondition.h"

#include <cblas.h>
#include <string.h>

enum { MOST_COLUMNS = 4 };

typedef struct Iteration {
    const System *system;
    Influence influence;
    Preconditioner preconditioner;
} Iteration;

static bool apply_system(void *context, int columns, const double *in, double *out, Error *err) {
    const Iteration *it = context;
    if (!influence_apply(&it->influence, columns, in, out, it->system->threads, err))
        return false;
    cluster_apply_all(it->system->mesh, columns, in, out);
    return true;
}

static bool apply_preconditioner(void *context, int columns, const double *in, double *out,
                                 Error *err) {
    return preconditioner_apply(&((const Iteration *)context)->preconditioner, columns, in, out,
                                err);
}

static bool run(Iteration *it, int columns, double *b, double relative, double *masses,
                double *slack, Error *err) {
    size_t n = it->system->mesh->unknowns;
    double sizes[MOST_COLUMNS], largest = DBL_MIN;
    GmresResult results[MOST_COLUMNS];
    cluster_apply_all(it->system->mesh, columns, NULL, b);
    for (int c = 0; c < columns; c++)
        largest = greater(largest, sizes[c] = cblas_dnrm2((int)n, b + c * n, 1));
    double tol = relative > 0 ? relative : greater(20 * it->system->accuracy / largest, 2e-15);
    Gmres gmres = {n, apply_system, apply_preconditioner, it, tol, 60, relative > 0 ? 60 : 240};
    memset(masses, 0, n * columns * sizeof *masses);
    if (!gmres_solve(&gmres, columns, b, masses, results, err))
        return false;
    *slack = 0;
    for (int c = 0; c < columns; c++)
        *slack = greater(*slack, results[c].residual * sizes[c]);
    return true;
}

bool system_iterate(const System *system, int columns, const double *data, double relative,
                    double *masses, double *slack, Error *err) {
    size_t size = system->mesh->unknowns * columns;
    Iteration it = {system, .influence = {system->mesh, system->kernel, &system->nodes,
                                          .targets = &system->nodes}};
    Arena arena = {0};
    double *b = TAKE(&arena, double, size, err);
    bool ok = b && influence_index(&it.influence, &arena, err) &&
              influence_plan(&it.influence, system->accuracy, system->threads, err) &&
              preconditioner_build(&it.preconditioner, system, err) &&
              run(&it, columns, memcpy(b, data, size * sizeof *b), relative, masses, slack, err);
    preconditioner_clear(&it.preconditioner);
    influence_clear(&it.influence);
    arena_clear(&arena);
    return ok;
}
