/* Solving a large system by preconditioned GMRES on the fast multipole method. */
#include "numerics/gmres.h"
#include "solve/green/cluster.h"
#include "solve/green/precondition.h"

#include <cblas.h>
#include <string.h>

enum { MOST_COLUMNS = 2 };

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

static bool run(System *system, Iteration *it, int columns, double *b, double *masses,
                bool *converged, Error *err) {
    size_t n = system->mesh->unknowns;
    double size = DBL_MIN, wanted = 20 * system->accuracy;
    GmresResult results[MOST_COLUMNS];
    cluster_apply_all(system->mesh, columns, NULL, b);
    for (int c = 0; c < columns; c++)
        size = greater(size, cblas_dnrm2((int)n, b + c * n, 1));
    Gmres gmres = {n,  apply_system, apply_preconditioner, it, greater(wanted / size, 2e-15),
                   60, 240};
    memset(masses, 0, n * columns * sizeof *masses);
    if (!gmres_solve(&gmres, columns, b, masses, results, err))
        return false;
    system->slack = 0;
    for (int c = 0; c < columns; c++)
        system->slack =
            greater(system->slack, results[c].residual * cblas_dnrm2((int)n, b + c * n, 1));
    *converged = system->slack <= greater(system->mesh->tol / 4, 2e-14 * size);
    return true;
}

bool system_iterate(System *system, int columns, const double *data, double *masses,
                    bool *converged, Error *err) {
    size_t size = system->mesh->unknowns * columns;
    Iteration it = {system, .influence = {system->mesh, system->kernel, &system->nodes,
                                          .targets = &system->nodes}};
    Arena arena = {0};
    double *b = TAKE(&arena, double, size, err);
    bool ok = b && influence_index(&it.influence, &arena, err) &&
              influence_plan(&it.influence, system->accuracy, system->threads, err) &&
              preconditioner_build(&it.preconditioner, system, err) &&
              run(system, &it, columns, memcpy(b, data, size * sizeof *b), masses, converged, err);
    preconditioner_clear(&it.preconditioner);
    influence_clear(&it.influence);
    arena_clear(&arena);
    return ok;
}
