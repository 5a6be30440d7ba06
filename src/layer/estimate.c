#include "layer/estimate.h"

/* A potential is good to this many roundings of the largest data. An integral is good to twice as
 * many of the sum of its terms' sizes: once for the solve, and once for the sum. */
static const double POTENTIAL_ROUNDINGS = 4, INTEGRAL_ROUNDINGS = 8;

/* GMRES bounds the 2-norm of the residual over thousands of nodes, so at any one of them it leaves
 * no more than about this share of that. */
static const double GMRES_AT_A_NODE = 0.1;

/* After the direct solver, that norm is the rounding of the dual density, which is far larger than
 * the primal's. This only tells what refinement can mend; the error is the same either way. */
static const double DIRECT_AT_A_NODE = 0.003;

/* One of the results that must be within tol: an integral, or the potential of one column. */
typedef struct Result {
    const Problem *problem;
    const System *system;
    const Columns *columns;
    Integral pair; /* a potential has its column twice */
} Result;

static LocalColumn local_column(const Result *r, size_t k, int column) {
    const Collocation *c = &r->system->collocation;
    const Grid *grid = &c->mesh->elements.at[k].grid;
    size_t node = column * c->nodes.count + grid->first, checks = column * c->checks.count;
    return (LocalColumn){r->columns->masses + node, r->columns->data + node,
                         r->columns->check_data + checks + grid->first_check,
                         r->columns->residuals + checks + grid->first_check,
                         r->columns->residuals + checks + c->mesh->checks + c->extra.first[k]};
}

static LocalSolution local_solution(const Result *r, size_t k, double noise) {
    const Collocation *c = &r->system->collocation;
    const Grid *grid = &c->mesh->elements.at[k].grid;
    size_t first_extra = c->extra.first[k], extra_count = c->extra.first[k + 1] - first_extra;
    return (LocalSolution){
        .goal = r->problem->goal,
        .kernel = &c->kernel,
        .nodes = points_slice(&c->nodes, grid->first, grid->n),
        .checks = points_slice(&c->checks, grid->first_check, grid->checks),
        .extra_count = (int)extra_count,
        .extras = extra_count ? &c->extra.list.at[first_extra] : NULL,
        .extra_points = points_slice(&c->checks, c->mesh->checks + first_extra, extra_count),
        .primal = local_column(r, k, r->pair.primal),
        .dual = local_column(r, k, r->pair.dual),
        .noise = noise,
        .direct = r->system->lu != NULL,
        .bounds_masses = r->problem->bounds_masses,
    };
}

static double largest_constant(const Result *r, int column) {
    int count = r->problem->constant_count;
    double largest = 0;
    for (int k = 0; k < count; k++)
        largest = greater(largest, fabs(r->columns->constants[column * count + k]));
    return largest;
}

/* A bound on the terms of the primal equations. */
static double largest_data(const Result *r) {
    size_t n = r->system->collocation.mesh->unknowns;
    double largest = 0;
    for (size_t j = 0; j < n; j++)
        largest = greater(largest, fabs(r->columns->data[r->pair.primal * n + j]));
    return largest + largest_constant(r, r->pair.primal);
}

/* The sum of the sizes of the integral's terms. */
static double integral_magnitude(const Result *r) {
    size_t n = r->system->collocation.mesh->unknowns;
    double sum = 0, constant = largest_constant(r, r->pair.dual);
    for (size_t j = 0; j < n; j++)
        sum += fabs(r->columns->masses[r->pair.primal * n + j]) *
               (fabs(r->columns->data[r->pair.dual * n + j]) + constant);
    return sum;
}

static double sum_of_parts(const ElementError *error) {
    return error->reducible + error->irreducible + error->omitted;
}

/* Each element keeps the errors of the result that it serves worst; a NaN is the worst of all.
 * Returns the error that the linear algebra adds to this result. */
static double estimate_result(const Result *r, bool is_first, ElementError *errors) {
    const Collocation *c = &r->system->collocation;
    double rounding = POTENTIAL_ROUNDINGS * DBL_EPSILON * largest_data(r);
    bool is_dual_rounding = r->system->direct.factored && r->pair.primal != r->pair.dual;
    double share = is_dual_rounding ? DIRECT_AT_A_NODE : GMRES_AT_A_NODE;
    for (size_t k = 0; k < c->mesh->elements.n; k++) {
        const Element *e = &c->mesh->elements.at[k];
        LocalSolution local = local_solution(r, k, rounding + share * r->system->residual);
        ElementError error = e->kind->estimate(e, &local);
        if (is_first || isnan(sum_of_parts(&error)) ||
            sum_of_parts(&error) > sum_of_parts(&errors[k]))
            errors[k] = error;
    }
    if (r->problem->goal == GOAL_INTEGRALS)
        rounding = INTEGRAL_ROUNDINGS * DBL_EPSILON * integral_magnitude(r);
    return rounding + r->system->residual;
}

/* The elements' errors add up in an integral; in a potential, the greatest counts. */
static double combine(Goal goal, double total, double more) {
    return goal == GOAL_POTENTIALS && !isnan(total + more) ? greater(total, more) : total + more;
}

bool estimate_error(ErrorEstimate *estimate, const Problem *problem, const System *system,
                    const Columns *columns, Arena *arena, Error *err) {
    size_t count = system->collocation.mesh->elements.n;
    Goal goal = problem->goal;
    *estimate = (ErrorEstimate){.elements = TAKE(arena, ElementError, count, err)};
    if (!estimate->elements)
        return false;
    double algebra = 0;
    for (int k = 0; k < (goal == GOAL_INTEGRALS ? problem->integral_count : problem->columns);
         k++) {
        Result result = {problem, system, columns,
                         goal == GOAL_INTEGRALS ? problem->integrals[k] : (Integral){k, k}};
        algebra = greater(algebra, estimate_result(&result, k == 0, estimate->elements));
    }
    for (size_t k = 0; k < count; k++) {
        const ElementError *error = &estimate->elements[k];
        estimate->total = combine(goal, estimate->total, sum_of_parts(error));
        estimate->irreducible = combine(goal, estimate->irreducible, error->irreducible);
        estimate->omitted += error->omitted;
    }
    estimate->total += algebra;
    estimate->irreducible += algebra;
    return isfinite(estimate->total) ||
           FAIL(err, "the solve broke down: its error is not a number");
}

/* The aim is half of what the irreducible error leaves of tol. For an integral, the allowance is
 * lowered step by step until the errors, each capped at it, sum to no more than that aim. */
double estimate_allowance(const ErrorEstimate *estimate, const Mesh *mesh) {
    enum { MOST_STEPS = 40 };
    const double step = 1.5, least_share = 0.1;
    double aim = greater(mesh->tol - estimate->irreducible, least_share * mesh->tol) / 2;
    double allowed = aim;
    for (int k = 0; mesh->goal == GOAL_INTEGRALS && k < MOST_STEPS; k++, allowed /= step) {
        double total = 0;
        for (size_t e = 0; e < mesh->elements.n; e++)
            total += lesser(estimate->elements[e].reducible, allowed);
        if (total <= aim)
            break;
    }
    return allowed;
}
