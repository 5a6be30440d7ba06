/* Choosing the nodes, and estimating the error by comparing levels. */
#include "solve/neumann/neumann.h"

#include "bie/equation.h"
#include "solve/neumann/region.h"

#include <stdlib.h>

enum {
    MOST_NODES = 200000, /* besides 100 for each curve; a solve with as many takes seconds */
    MOST_LEVELS = 12,    /* of refinement: 57 times the nodes of the first guess */
    /* Refinement that has not yet resolved the geometry stops here. GMRES converges slowly on such
     * nodes, so each level takes some tens of times as long as usual. */
    MOST_UNRESOLVED_NODES = 50000,
};

/* The roundoff of g, after sums over some thousands of nodes: about a hundred roundings. */
#define ROUNDOFF 2e-14

/* A change between levels that is below this and has stopped falling is put down to roundoff. */
#define ROUNDOFF_CHANGE 1e-11

typedef struct Neumann {
    const Domain *domain;
    const SolveOptions *options;
    Preimages preimages;
} Neumann;

/* A pre-image gets a twentieth of `tol`, and never more than 1e-12: its last digits take few
 * rounds, and it then serves any n. */
static void *neumann_open(const Domain *domain, const SolveOptions *options, Error *err) {
    Neumann *neumann = NEW(Neumann, 1, err);
    if (neumann) {
        *neumann = (Neumann){domain, .options = options};
        preimages_init(&neumann->preimages, lesser(options->tol / 20, 1e-12));
    }
    return neumann;
}

static void neumann_close(void *state) {
    preimages_clear(&((Neumann *)state)->preimages);
    free(state);
}

static size_t neumann_bytes(const void *state) {
    return preimages_bytes(&((const Neumann *)state)->preimages);
}

/* The linear solves aim at a thousandth of `tol`, so that their residual does not count. */
static bool approximate(const Neumann *neumann, const Region *region, int level,
                        Approximation *result, Error *err) {
    return region_solve(region, level, neumann->options->tol / 1e3, (int)neumann->options->threads,
                        result, err);
}

/* The error falls many times over from one level to the next, so the change between two bounds that
 * of the finer. The estimate is
 *
 *     3 change + 2 residual + tol / 5 + fixed,
 *
 * where `fixed` is what no nodes mend. The factor 3 covers an error that falls by only a quarter,
 * and tol / 5 covers two levels that agree by chance. If the nodes have not resolved the geometry,
 * nothing is claimed. */
static Estimate estimate_of(const Approximation *fine, double change, double fixed, double tol) {
    bool is_resolved = fine->residual <= greater(UNRESOLVED_RESIDUAL, 10 * tol);
    double error = is_resolved ? 3 * change + 2 * fine->residual + tol / 5 + fixed : 1;
    return (Estimate){fine->g, error, error <= tol, fine->unknowns};
}

/* Level 0, if two more fit into `most` nodes. Otherwise a coarse one, which only gives a value. */
static int first_level(const Region *region, double most) {
    enum { COARSEST = -60 }; /* every side then has its least number of nodes */
    int level = 0;
    if (region_nodes(region, 2) > most)
        while (level > COARSEST && region_nodes(region, level) > most / 10)
            level--;
    return level;
}

/* Refines until `tol` is met, or until more nodes would not help. If it has to stop before the
 * changes have died down, they are not known to be falling fast, and count four times more. */
static bool refine(const Neumann *neumann, const Region *region, Estimate *estimate, Error *err) {
    double tol = neumann->options->tol, most = MOST_NODES + 100.0 * (double)region_curves(region);
    int level = first_level(region, most);
    Approximation fine;
    if (!approximate(neumann, region, level, &fine, err))
        return false;
    *estimate = (Estimate){fine.g, 1, false, fine.unknowns};
    for (double last = 1; level >= 0;) {
        double coarse = fine.g;
        if (!approximate(neumann, region, ++level, &fine, err))
            return false;
        double change = fabs(fine.g - coarse), fixed = region_error(region, fine.g) + ROUNDOFF;
        double unsettled = change + fine.residual;
        *estimate = estimate_of(&fine, change, fixed, tol);
        if (estimate->converged || unsettled < fixed / 4)
            break;
        double limit = estimate->error < 1 ? most : MOST_UNRESOLVED_NODES;
        if (level == MOST_LEVELS || region_nodes(region, level + 1) > limit ||
            (unsettled < ROUNDOFF_CHANGE && unsettled > last)) {
            estimate->error = lesser(estimate->error + 4 * greater(unsettled, last), 1);
            break;
        }
        last = unsettled;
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
        ok = region_transplant(&region, &neumann->preimages, (int)neumann->options->threads, err) &&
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

const Method neumann_method = {"neumann",     neumann_open,          neumann_g, NULL, NULL,
                               neumann_close, .bytes = neumann_bytes};
