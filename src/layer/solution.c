#include "layer/solution.h"

#include "layer/mesh/lay.h"
#include "layer/mesh/refine.h"
#include "layer/mesh/screening.h"
#include "layer/mesh/tuning.h"
#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>

/* Bisection gains a bit of position in each pass, so this many reach the rounding of a double. */
enum { MOST_PASSES = 60 };

/* Refinement gives up after this many passes in which the error has not fallen by PROGRESS; or,
 * from the second such pass on, once the unknowns have doubled and grown by SPARE_UNKNOWNS besides.
 * While the error is above UNRESOLVED, the mesh is still finding the geometry, and may grow by
 * more. */
enum { MOST_IDLE_PASSES = 12, SPARE_UNKNOWNS = 500, SPARE_UNKNOWNS_UNRESOLVED = 3000 };
static const double PROGRESS = 4, UNRESOLVED = 1e-3;

/* Data that cannot be resolved somewhere still get a mesh for this tol, so that the solution is of
 * use elsewhere. */
static const double LOOSEST_MESH = 1e-6;

/* A pilot solve must tell masses whose product is near tol, so it takes this power of tol. */
static const double PILOT_EXPONENT = 0.55;

/* The boundary that is left out aims at the first share of tol, and may take the second. */
static const double SCREENING_AIM = 0.03, SCREENING_LIMIT = 1.0 / 6;

/* So many edges take about 3 GB, at the tight tol at which skeletons can fall short. */
enum { MOST_FLAT_EDGES = 30000 };

/* Solves for the columns of data and, in the same solve, for those of the constants. */
static bool solve_masses(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    Collocation *c = &s->system.collocation;
    Columns *columns = &s->columns;
    size_t n = s->mesh.unknowns, size = p->columns * n;
    columns->data = TAKE(&c->arena, double, size, err);
    columns->masses = TAKE(&c->arena, double, size + p->constant_count * n, err);
    columns->constants = TAKE(&c->arena, double, (size_t)p->columns * p->constant_count, err);
    if (!columns->data || !columns->masses || !columns->constants ||
        !p->data(p->context, c, &c->nodes, columns->data, err))
        return false;
    memcpy(columns->masses, columns->data, size * sizeof(double));
    s->constants = (Constants){&s->mesh, p->constant_count, .labels = p->constant_labels};
    constants_columns(&s->constants, columns->masses + size);
    if (!system_solve(&s->system, p->columns + p->constant_count, columns->masses, err) ||
        !constants_factor(&s->constants, columns->masses + size, &c->arena, err))
        return false;
    for (int k = 0; k < p->columns; k++)
        constants_impose(&s->constants, p->totals ? p->totals + k * p->constant_count : NULL,
                         columns->masses + k * n, columns->constants + k * p->constant_count);
    return true;
}

/* Turns one column's potentials at the checks into residuals: data - constants - potential. */
static void subtract_from_data(const Solution *s, int column) {
    const Points *checks = &s->system.collocation.checks;
    const double *constants = s->columns.constants + column * s->constants.count;
    const double *data = s->columns.check_data + column * checks->count;
    double *residuals = s->columns.residuals + column * checks->count;
    for (size_t i = 0; i < checks->count; i++) {
        int label = s->mesh.elements.at[checks->details[i].element].site.label;
        residuals[i] = data[i] - constants_at(&s->constants, constants, label) - residuals[i];
    }
}

static bool find_residuals(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    Collocation *c = &s->system.collocation;
    Columns *columns = &s->columns;
    columns->check_data = TAKE(&c->arena, double, p->columns * c->checks.count, err);
    columns->residuals = TAKE(&c->arena, double, p->columns * c->checks.count, err);
    if (!columns->check_data || !columns->residuals ||
        !p->data(p->context, c, &c->checks, columns->check_data, err) ||
        !system_evaluate(&s->system, &c->checks, p->columns, columns->masses, columns->residuals,
                         err))
        return false;
    for (int column = 0; column < p->columns; column++)
        subtract_from_data(s, column);
    return true;
}

static bool find_masses(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    s->oversized = p->most_unknowns && s->mesh.unknowns > p->most_unknowns;
    if (s->oversized)
        return FAIL(err, "the system is too large");
    system_clear(&s->system);
    if (!p->most_unknowns) /* a solve of limited size is one that other tasks may wait for */
        parallel_claim(system_bytes(s->mesh.unknowns));
    return system_begin(&s->system, &s->mesh, p->threads, err) &&
           (!p->prepare || p->prepare(p->context, &s->system.collocation, err)) &&
           solve_masses(s, err);
}

static bool solve_on_mesh(Solution *s, Error *err) {
    return find_masses(s, err) && find_residuals(s, err) &&
           estimate_error(&s->error, &s->problem, &s->system, &s->columns,
                          &s->system.collocation.arena, err);
}

static void empty_mesh(Solution *s, double tol) {
    const Problem *p = &s->problem;
    mesh_clear(&s->mesh);
    s->mesh =
        (Mesh){&s->scene, &p->request, p->kernel, p->goal, tol, p->label, .context = p->context};
    s->mesh.exposures = s->exposures;
}

/* Sets the exposures by a pilot solve, if that pays; else to NULL. */
static bool measure_exposures(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    bool pays = false;
    free(s->exposures);
    s->exposures = NULL;
    if (p->screens && !p->request.tangles.settings && mesh_is_graded() &&
        !screening_pays(&s->scene, &pays, err))
        return false;
    if (!pays)
        return true;
    empty_mesh(s, pow(p->tol, PILOT_EXPONENT));
    s->mesh.fills_area = true;
    if (!mesh_lay_pilot(&s->mesh, err) || !find_masses(s, err))
        return false;
    const double *masses = s->columns.masses;
    s->exposures = screening_measure(&s->mesh, masses + p->integrals->primal * s->mesh.unknowns,
                                     masses + p->integrals->dual * s->mesh.unknowns, err);
    s->screening_allowed = SCREENING_AIM * p->tol;
    return s->exposures != NULL;
}

static bool lay_mesh(Solution *s, Error *err) {
    empty_mesh(s, greater(s->problem.tol, lesser(s->data_error, LOOSEST_MESH)));
    return (!s->exposures || screening_omit(&s->mesh, s->screening_allowed, err)) &&
           mesh_lay(&s->mesh, err);
}

static bool lay_first_mesh(Solution *s, Error *err) {
    const Problem *p = &s->problem;
    mesh_clear(&s->mesh);
    scene_clear(&s->scene);
    bool ok = scene_build(&s->scene, &p->request, err) &&
              (!p->survey || p->survey(p->context, &s->scene, &s->data_error, err)) &&
              measure_exposures(s, err) && lay_mesh(s, err);
    s->oversized = s->oversized || s->scene.frontier.overflowed;
    return ok;
}

/* Less must be left out, if that takes too much of tol. The mesh then starts afresh, with a bound
 * that is lower by the square of the excess, so that few such passes are needed. */
static bool screen_less(Solution *s) {
    double error = screening_error(&s->mesh, s->error.elements), tol = s->problem.tol;
    if (error <= SCREENING_LIMIT * tol)
        return false;
    s->screening_allowed *= pow(SCREENING_AIM * tol / error, 2);
    return true;
}

/* Dust that takes a third of tol must be made finer. That starts the mesh afresh, so in the first
 * three passes it waits while the rest of the error is a thousand times as large, and may be its
 * cause. */
static bool dust_is_too_coarse(const Solution *s, int pass) {
    const ErrorEstimate *error = &s->error;
    return error->omitted > s->problem.tol / 3 &&
           (error->omitted > error->total / 1000 || pass > 3);
}

/* The chance of reaching dust falls faster than its size, about like size^(5/4). This is the factor
 * by which the size must fall, for that chance to be a tenth of tol. */
static double dust_shrinkage(const Solution *s) {
    const double least = 1e-6, most = 0.3;
    return clamp(pow(s->problem.tol / 10 / s->error.omitted, 0.8), least, most);
}

/* The last pass that made progress. */
typedef struct Milestone {
    double error;
    size_t unknowns;
    int pass;
} Milestone;

/* Refinement that meets rounding, or geometry finer than the doubles, only grows the system. */
static bool is_stuck(const Solution *s, int pass, Milestone *last) {
    const ErrorEstimate *error = &s->error;
    if (error->total < last->error / PROGRESS)
        *last = (Milestone){error->total, s->mesh.unknowns, pass};
    size_t spare = error->total > UNRESOLVED ? SPARE_UNKNOWNS_UNRESOLVED : SPARE_UNKNOWNS;
    bool at_rounding = error->irreducible > s->problem.tol && error->total < 2 * error->irreducible;
    bool bloated = pass > last->pass + 1 && s->mesh.unknowns > 2 * last->unknowns + spare;
    return at_rounding || bloated || pass >= MOST_PASSES || pass >= last->pass + MOST_IDLE_PASSES;
}

static bool is_skeleton(const Element *e) {
    return e->site.group && e->site.group->setting;
}

static double error_of_skeletons(const Solution *s) {
    double error = 0;
    for (size_t k = 0; k < s->mesh.elements.n; k++)
        if (is_skeleton(&s->mesh.elements.at[k]))
            error += s->error.elements[k].reducible + s->error.elements[k].irreducible;
    return error;
}

/* A finer skeleton costs far more than a solve. So while they take no more than half of tol, the
 * skeletons stay as they are, and the other elements make up for them. */
static void spare_skeletons(Solution *s) {
    if (error_of_skeletons(s) > s->problem.tol / 2)
        return;
    for (size_t k = 0; k < s->mesh.elements.n; k++) {
        ElementError *error = &s->error.elements[k];
        if (is_skeleton(&s->mesh.elements.at[k])) {
            s->error.irreducible += error->reducible;
            error->irreducible += error->reducible;
            error->reducible = 0;
        }
    }
}

static bool solve_and_refine(Solution *s, Error *err) {
    Milestone last = {INFINITY, 0, 0};
    bool changed = true, ok = lay_first_mesh(s, err);
    for (int pass = 1; ok && changed; pass++) {
        if (!solve_on_mesh(s, err))
            return false;
        bool is_done = s->error.total <= greater(s->problem.tol, s->data_error);
        s->error.total += s->data_error;
        if (is_done)
            return true;
        if (pass < MOST_PASSES && screen_less(s)) {
            ok = lay_mesh(s, err);
            last = (Milestone){INFINITY, 0, pass};
        } else if (dust_is_too_coarse(s, pass) && pass < MOST_PASSES) {
            s->problem.request.dust *= dust_shrinkage(s);
            ok = lay_first_mesh(s, err);
        } else if (is_stuck(s, pass, &last)) {
            if (!system_prefer_dense(&s->system))
                return true;
        } else {
            spare_skeletons(s);
            double allowed = greater(estimate_allowance(&s->error, &s->mesh), s->data_error / 2);
            ok = mesh_refine(&s->mesh, s->error.elements, allowed, &changed, err);
        }
    }
    return ok;
}

/* Whether tol was missed with skeletons, in a set that can be taken edge by edge. */
static bool skeletons_fall_short(const Solution *s) {
    const SceneRequest *request = &s->problem.request;
    double edges = 0, error = error_of_skeletons(s);
    for (int k = 0; k < request->root_count; k++)
        edges += request->roots[k].node->edges;
    return s->error.total > s->problem.tol && error > 0 && edges <= MOST_FLAT_EDGES;
}

bool solution_solve(Solution *s, Error *err) {
    if (!solve_and_refine(s, err))
        return false;
    if (!skeletons_fall_short(s))
        return true;
    s->problem.request.tangles = (TangleRequest){0};
    return solve_and_refine(s, err);
}

void solution_clear(Solution *solution) {
    system_clear(&solution->system);
    mesh_clear(&solution->mesh);
    scene_clear(&solution->scene);
    free(solution->exposures);
    *solution = (Solution){0};
}

XReal solution_integral(const Solution *solution, Integral integral) {
    size_t n = solution->mesh.unknowns;
    const double *masses = solution->columns.masses + integral.primal * n;
    const double *data = solution->columns.data + integral.dual * n;
    Precise sum = precise(0);
    for (size_t j = 0; j < n; j++)
        precise_accumulate(&sum, masses[j] * data[j]);
    return sum.value;
}

size_t solution_bytes(const Solution *s) {
    return s->system.collocation.arena.bytes + s->system.factors.bytes +
           s->system.direct.arena.bytes + s->mesh.elements.room * sizeof(Element) +
           s->scene.pieces.room * sizeof(Piece) + s->scene.frontier.strands.room * sizeof(Strand);
}
