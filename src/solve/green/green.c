/* g, from one solve at each radius; h and measures, from one solve in all. */
#include "solve/green/green.h"

#include "layer/group/skeletons.h"
#include "solve/green/saturation.h"
#include "solve/measure/measure.h"

#include <stdlib.h>

/* The share of tol that the solve for g gets. The rest is for the rounding of the geometry. */
static const double SOLVE_SHARE = 0.97;

/* The chance of reaching dust of size a is about (a / r)^(4/3) or less, so dust starts at the size
 * r tol^(3/4). The estimate then says whether that is fine enough. */
static const double DUST_EXPONENT = 0.75;

/* A second solve for a measure aims this many times lower than the first one's miss asks for, since
 * the miss is known only from a few samples. It aims no lower than can be reached. */
static const double RETRY_MARGIN = 30, FINEST_RETRY = 1e-12;

/* A trial for saturation runs beside the other radii of a sweep without claiming its memory, so it
 * is kept to about a gigabyte. */
enum { MOST_TRIAL_UNKNOWNS = 300000 };

typedef struct Green {
    const Domain *domain;
    const SolveOptions *options;
    Responses responses;
    Memo skeletons;               /* by the least number of edges in a tangle */
    _Atomic(Skeletons *) made[2]; /* those for single radii and for sweeps, once they are made */
    Saturation saturation;
    Measure *measure; /* for h */
} Green;

static TrialSolve trial_solve;

static void *green_open(const Domain *domain, const SolveOptions *options, Error *err) {
    Green *green = NEW(Green, 1, err);
    if (green) {
        *green = (Green){domain, .options = options};
        responses_init(&green->responses, GOAL_INTEGRALS, options->tol);
        memo_init(&green->skeletons);
        saturation_init(&green->saturation, domain, options->tol, trial_solve, green);
    }
    return green;
}

static void green_close(void *state) {
    Green *green = state;
    measure_free(green->measure);
    saturation_clear(&green->saturation);
    memo_clear(&green->skeletons, skeletons_free);
    responses_clear(&green->responses);
    free(green);
}

static size_t green_bytes(const void *state) {
    const Green *green = state;
    size_t skeletons = 0;
    for (int k = 0; k < 2; k++) {
        const Skeletons *made = green->made[k];
        skeletons += made ? made->bytes : 0;
    }
    return sizeof *green + green->responses.bytes + skeletons +
           (green->measure ? measure_bytes(green->measure) : 0);
}

/* The density whose potential is K(z, 0) is the harmonic measure omega of the boundary inside the
 * circle. Let R be the harmonic measure, in the disk, of the boundary that lies on the circle. The
 * paths to that which omega intercepts must not count twice, so g = R(0) + int (1 - R) domega. */
enum { MEASURE_COLUMN, WEIGHT_COLUMN, G_COLUMNS };
static const Integral G_INTEGRAL = {MEASURE_COLUMN, WEIGHT_COLUMN};

static bool g_data(void *context, const Collocation *c, const Points *points, double *out,
                   Error *err) {
    (void)context;
    (void)err;
    for (size_t k = 0; k < points->count; k++) {
        out[MEASURE_COLUMN * points->count + k] = kernel_from_base(&c->kernel, points, k);
        out[WEIGHT_COLUMN * points->count + k] =
            1 -
            scene_rim_measure(c->mesh->scene, points_anchor(points, k), points_offset(points, k));
    }
    return true;
}

typedef struct SkeletonsWanted {
    Green *green;
    bool in_sweep;
} SkeletonsWanted;

static void *make_skeletons(void *context, Error *err) {
    const SkeletonsWanted *wanted = context;
    Green *green = wanted->green;
    SceneRequest request = scene_request(green->domain, INFINITY);
    Skeletons *skeletons =
        skeletons_new(&request, wanted->in_sweep ? LEAST_TANGLE_IN_SWEEP : LEAST_TANGLE,
                      green->options->tol, err);
    green->made[wanted->in_sweep] = skeletons;
    return skeletons;
}

static Skeletons *skeletons_of(Green *green, bool in_sweep, Error *err) {
    return memo_get(&green->skeletons, green, in_sweep, make_skeletons,
                    &(SkeletonsWanted){green, in_sweep}, err);
}

static Problem g_problem(Green *green, Skeletons *skeletons, double r, double tol) {
    Problem problem = {
        .request = scene_request(green->domain, r),
        .kernel = kernel_disk(r),
        .columns = G_COLUMNS,
        .data = g_data,
        .goal = GOAL_INTEGRALS,
        .integral_count = 1,
        .integrals = &G_INTEGRAL,
        .screens = true,
        .tol = SOLVE_SHARE * tol,
        .threads = (int)green->options->threads,
    };
    responses_allow(&green->responses, &problem.request);
    skeletons_allow(skeletons, &problem.request);
    if (problem.request.accept || problem.request.tangles.accept)
        problem.request.dust = r * pow(tol, DUST_EXPONENT);
    return problem;
}

/* Solves a problem of g_problem's. Release the solution with solution_clear. */
static bool solve_for_g(Solution *s, double tol, Estimate *estimate, Error *err) {
    if (!solution_solve(s, err))
        return false;
    double g = scene_rim_measure(&s->scene, 0, 0) + solution_integral(s, G_INTEGRAL);
    double error = s->error.total + 4 * DBL_EPSILON * g + scene_roundoff_error(&s->scene, g);
    *estimate = (Estimate){g, error, error <= tol, s->mesh.unknowns};
    return true;
}

/* A trial that is too large is no failure: it only says that g lies between 0 and 1. */
static bool trial_solve(void *context, double r, double tol, Estimate *estimate, Error *err) {
    Skeletons *skeletons = skeletons_of(context, false, err);
    if (!skeletons)
        return false;
    Solution s = {.problem = g_problem(context, skeletons, r, tol)};
    s.problem.most_unknowns = MOST_TRIAL_UNKNOWNS;
    *estimate = (Estimate){.error = 1};
    bool ok = solve_for_g(&s, tol, estimate, err) || s.oversized;
    solution_clear(&s);
    return ok;
}

static bool find_g(Green *green, bool in_sweep, double r, Estimate *estimate, Error *err) {
    bool saturated;
    if (!saturation_find(&green->saturation, r, &saturated, estimate, err))
        return false;
    if (saturated)
        return true;
    Skeletons *skeletons = skeletons_of(green, in_sweep, err);
    if (!skeletons)
        return false;
    Solution s = {.problem = g_problem(green, skeletons, r, green->options->tol)};
    bool ok = solve_for_g(&s, green->options->tol, estimate, err);
    solution_clear(&s);
    return ok;
}

static bool green_g(void *state, double r, Estimate *estimate, Error *err) {
    return find_g(state, false, r, estimate, err);
}

static bool green_g_in_sweep(void *state, double r, Estimate *estimate, Error *err) {
    return find_g(state, true, r, estimate, err);
}

static bool green_prepare_h(void *state, Error *err) {
    Green *green = state;
    green->measure = measure_new(green->domain, green->options, err);
    return green->measure != NULL;
}

static bool green_h(void *state, double r, Estimate *estimate, Error *err) {
    const Green *green = state;
    return measure_within(green->measure, r, estimate, err);
}

const Method green_method = {"green", green_open,  green_g,     green_prepare_h,
                             green_h, green_close, green_bytes, green_g_in_sweep};

/* *magnified says that the solve met its own tol, and that its masses are sensitive. */
static bool measure_once(Domain *domain, const Node *set, const SolveOptions *options,
                         Estimate *estimate, bool *magnified, Error *err) {
    const Solver *solver = solver_kept_with_h(domain, options, err);
    if (!solver)
        return false;
    const Measure *measure = ((const Green *)solver->state)->measure;
    *magnified = measure->sensitivity.masses && measure->solution.error.total <= options->tol;
    return measure_in_set(measure, set, estimate, err);
}

bool green_measure(Domain *domain, const Node *set, const SolveOptions *options, Estimate *estimate,
                   Error *err) {
    bool magnified;
    if (!measure_once(domain, set, options, estimate, &magnified, err))
        return false;
    if (estimate->converged || !magnified)
        return true;
    SolveOptions tighter = *options;
    Estimate second;
    tighter.tol =
        greater(options->tol * (options->tol / estimate->error) / RETRY_MARGIN, FINEST_RETRY);
    if (tighter.tol >= options->tol)
        return true;
    if (!measure_once(domain, set, &tighter, &second, &magnified, err))
        return false;
    if (second.error < estimate->error)
        *estimate = second;
    estimate->converged = estimate->error <= options->tol;
    return true;
}
