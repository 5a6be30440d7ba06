#include "solve/solver.h"

#include "solve/green/green.h"
#include "solve/neumann/neumann.h"
#include "solve/walk/walk.h"

const Method *const solver_methods[] = {
    &green_method,
    &neumann_method,
    &walk_method,
    NULL,
};

bool solver_open(Solver *solver, const Domain *domain, const SolveOptions *options, bool with_h,
                 Error *err) {
    const Method *method = solver_methods[options->method];
    *solver = (Solver){domain, *options, method, NULL, false};
    if (with_h && !method->h)
        return FAIL(err, "method \"%s\" computes g alone; for h use \"green\"", method->name);
    solver->state = method->open(domain, &solver->options, err);
    return solver->state && (!with_h || solver_prepare_h(solver, err));
}

bool solver_prepare_h(Solver *solver, Error *err) {
    solver->has_h = solver->has_h || !solver->method->prepare_h ||
                    solver->method->prepare_h(solver->state, err);
    return solver->has_h;
}

void solver_close(Solver *solver) {
    if (solver->state)
        solver->method->close(solver->state);
    solver->state = NULL;
}

typedef bool Question(void *state, double r, Estimate *estimate, Error *err);

static bool ask(const Solver *solver, Question *question, double r, Estimate *estimate,
                Error *err) {
    const Domain *domain = solver->domain;
    *estimate = (Estimate){.value = r >= domain->reach, .converged = true};
    /* Close to first contact it is for the method to say whether the circle touches. */
    if (r >= domain->reach || r < domain->distance / 2)
        return true;
    if (!question(solver->state, r, estimate, err))
        return false;
    if (isnan(estimate->value) || isnan(estimate->error))
        return FAIL(err, "method \"%s\" broke down at r = %.17g", solver->method->name, r);
    estimate->value = clamp(estimate->value, 0, 1);
    estimate->error = lesser(estimate->error, 1);
    return true;
}

bool solver_g(const Solver *solver, double r, Estimate *estimate, Error *err) {
    return ask(solver, solver->method->g, r, estimate, err);
}

bool solver_h(const Solver *solver, double r, Estimate *estimate, Error *err) {
    return ask(solver, solver->method->h, r, estimate, err);
}
