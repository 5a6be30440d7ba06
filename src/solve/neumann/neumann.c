/* Choosing the nodes, and estimating the error by comparing levels. */
#include "solve/neumann/neumann.h"

#include "solve/neumann/region.h"

#include <stdlib.h>

enum { MOST_NODES = 200000, MOST_LEVELS = 12 };

#define ROUNDING 2e-14

typedef struct Neumann {
    const Domain *domain;
    const SolveOptions *options;
    Preimages preimages;
} Neumann;

static void *neumann_open(const Domain *domain, const SolveOptions *options, Error *err) {
    Neumann *neumann = NEW(Neumann, 1, err);
    if (neumann) {
        *neumann = (Neumann){domain, .options = options};
        preimages_init(&neumann->preimages, lesser(options->tol / 20, 1e-12),
                       (int)options->threads);
    }
    return neumann;
}

static void neumann_close(void *state) {
    preimages_clear(&((Neumann *)state)->preimages);
    free(state);
}

static bool approximate(const Neumann *neumann, const Region *region, int level,
                        Approximation *result, Error *err) {
    return region_solve(region, level, neumann->options->tol / 1e3, (int)neumann->options->threads,
                        result, err);
}

/* The error falls many times over from one level to the next, so the difference of two bounds that
 * of the finer. That holds only once the nodes resolve the geometry: short of it, nothing is
 * claimed. */
static bool refine(const Neumann *neumann, const Region *region, Estimate *estimate, Error *err) {
    double tol = neumann->options->tol, most = MOST_NODES + 100.0 * (double)region_curves(region);
    int level = 0;
    if (region_nodes(region, 2) > most)
        while (level > -60 && region_nodes(region, level) > most / 10)
            level--;
    Approximation coarse, fine;
    if (!approximate(neumann, region, level, &fine, err))
        return false;
    *estimate = (Estimate){fine.g, 1, false, fine.unknowns};
    for (double last = INFINITY; level >= 0;) {
        coarse = fine;
        if (!approximate(neumann, region, ++level, &fine, err))
            return false;
        double change = fabs(fine.g - coarse.g);
        double fixed = region_error(region, fine.g) + ROUNDING;
        double rest = fixed + 2 * fine.residual + tol / 5;
        *estimate = (Estimate){fine.g, 3 * change + rest, 3 * change + rest <= tol, fine.unknowns};
        if (fine.residual > greater(1e-5, 10 * tol)) /* the nodes have missed something */
            *estimate = (Estimate){fine.g, 1, false, fine.unknowns};
        if (estimate->converged || change + fine.residual < fixed / 4 || estimate->error == 1)
            break;
        if (level == MOST_LEVELS || region_nodes(region, level + 1) > most ||
            (change < 1e-11 && change > last)) {
            estimate->error += 4 * greater(change, last);
            break;
        }
        last = change;
    }
    return true;
}

/* With n given, one solve; otherwise as many as `tol` takes. */
static bool solve(Neumann *neumann, double r, size_t n, Estimate *estimate, Error *err) {
    double tol = neumann->options->tol;
    Region region = {0};
    Approximation result;
    bool ok = region_build(&region, neumann->domain, r, tol, err);
    if (ok && region_is_closed_form(&region)) {
        double error = region_error(&region, 0) + 16 * DBL_EPSILON;
        *estimate = (Estimate){region_measure(&region, 0), error, error <= tol, 0};
    } else if (ok) {
        ok = region_transplant(&region, &neumann->preimages, err) &&
             region_plan(&region, tol, n, err) &&
             (n ? approximate(neumann, &region, 0, &result, err)
                : refine(neumann, &region, estimate, err));
        if (ok && n)
            *estimate = (Estimate){result.g, .unknowns = result.unknowns};
    }
    region_clear(&region);
    return ok;
}

/* The error with the user's n is its distance from a solve whose error is known. */
static bool neumann_g(void *state, double r, Estimate *estimate, Error *err) {
    Neumann *neumann = state;
    size_t n = (size_t)neumann->options->n;
    Estimate known;
    if (n == 0)
        return solve(neumann, r, 0, estimate, err);
    if (!solve(neumann, r, n, estimate, err) || !solve(neumann, r, 0, &known, err))
        return false;
    estimate->error = fabs(estimate->value - known.value) + known.error;
    estimate->converged = estimate->error <= neumann->options->tol;
    return true;
}

const Method neumann_method = {"neumann", neumann_open, neumann_g, NULL, NULL, neumann_close, NULL};
