#include "solve/walk/walk.h"

#include "numerics/parallel.h"
#include "solve/walk/walker.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    /* The most walks that a `tol` leads to, which meets 5e-4. Their radii take 128 MB. */
    MOST_CHOSEN = 16000000,
    BATCH = 512, /* the walks of one task: about a millisecond, far more than handing it out */
};

/* The bias of stopping in a shell of relative width epsilon is of the order of epsilon. This width
 * keeps it to a hundredth of the statistical error, and a walk takes only log(1 / epsilon)
 * steps. */
static double shell_for(size_t walks) {
    return lesser(1e-5, 1e-2 / sqrt((double)walks));
}

typedef struct Walk {
    const SolveOptions *options;
    WalkDomain setting;
    size_t count;
    double *radii; /* where each walk met the boundary, for h; NULL if there are too many to keep */
} Walk;

/* Four standard errors are at most 2 / sqrt(walks). */
int64_t walks_for_tol(double tol) {
    return (int64_t)lesser(ceil(4 / (tol * tol)), MOST_CHOSEN);
}

static void walk_close(void *state) {
    Walk *walk = state;
    walk_domain_clear(&walk->setting);
    free(walk->radii);
    free(walk);
}

static size_t walk_bytes(const void *state) {
    const Walk *walk = state;
    return walk->setting.arena.bytes + (walk->radii ? walk->count * sizeof(double) : 0);
}

static void *walk_open(const Domain *domain, const SolveOptions *options, Error *err) {
    Walk *walk = NEW(Walk, 1, err);
    if (!walk)
        return NULL;
    *walk = (Walk){options, .count = (size_t)options->walks};
    double shell = shell_for(walk->count);
    if (walk_domain_init(&walk->setting, domain, options->seed, shell, err))
        return walk;
    walk_close(walk);
    return NULL;
}

/* The walks inside `capture` that meet the boundary at a radius of at most `within`. */
typedef struct Tally {
    const Walk *walk;
    double capture, within;
    double *radii; /* receives them, if not NULL */
    atomic_size_t hits;
} Tally;

static bool run_batch(void *context, size_t batch, Error *err) {
    Tally *tally = context;
    size_t hits = 0;
    for (size_t k = batch * BATCH; k < (batch + 1) * BATCH && k < tally->walk->count; k++) {
        double radius;
        if (!walker_run(&tally->walk->setting, k, tally->capture, NULL, &radius, err))
            return false;
        hits += radius <= tally->within;
        if (tally->radii)
            tally->radii[k] = radius;
    }
    tally->hits += hits;
    return true;
}

static bool run_all(Tally *tally, Error *err) {
    const Walk *walk = tally->walk;
    return parallel_for((int)walk->options->threads, (walk->count + BATCH - 1) / BATCH, run_batch,
                        tally, err);
}

/* The error is z sqrt(p (1 - p) / n), with z = 4 standard errors. As Agresti and Coull advise, p
 * and n count z^2 / 2 more hits and as many more misses, so that the error is honest when nearly
 * every walk ends alike. */
static Estimate estimate_of(const Walk *walk, size_t hits) {
    double n = (double)walk->count + 16, p = ((double)hits + 8) / n;
    double error = 4 * sqrt(p * (1 - p) / n);
    return (Estimate){(double)hits / (double)walk->count, error,
                      !walk->options->tol_given || error <= walk->options->tol, 0};
}

static bool walk_g(void *state, double r, Estimate *estimate, Error *err) {
    Tally tally = {state, r, DBL_MAX, NULL, 0};
    bool ok = run_all(&tally, err);
    *estimate = estimate_of(state, tally.hits);
    return ok;
}

static bool walk_prepare_h(void *state, Error *err) {
    Walk *walk = state;
    if (walk->count > MOST_CHOSEN)
        return true;
    walk->radii = NEW(double, walk->count, err);
    return walk->radii && run_all(&(Tally){walk, INFINITY, 0, walk->radii, 0}, err);
}

static bool walk_h(void *state, double r, Estimate *estimate, Error *err) {
    const Walk *walk = state;
    Tally tally = {walk, INFINITY, r, NULL, 0};
    bool ok = walk->radii || run_all(&tally, err);
    size_t hits = tally.hits;
    for (size_t k = 0; walk->radii && k < walk->count; k++)
        hits += walk->radii[k] <= r;
    *estimate = estimate_of(walk, hits);
    return ok;
}

const Method walk_method = {"walk",     walk_open,          walk_g, walk_prepare_h, walk_h,
                            walk_close, .bytes = walk_bytes};
