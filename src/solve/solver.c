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

/* What a method without `bytes` is taken to hold: about what h takes on a dozen disks. */
enum { ASSUMED_BYTES = 256 << 10 };

/* The solvers of one domain. They never move, since a method's state points to their options. A
 * closed one is all zeros. */
typedef struct Solvers {
    Solver at[KEPT_SOLVERS];
    uint64_t uses;
} Solvers;

static void solver_close(Solver *solver) {
    if (solver->state)
        solver->method->close(solver->state);
    *solver = (Solver){0};
}

static void close_all(void *state) {
    Solvers *solvers = state;
    for (int k = 0; solvers && k < KEPT_SOLVERS; k++)
        solver_close(&solvers->at[k]);
}

static const KeptKind solvers_kind = {sizeof(Solvers), close_all};

void solvers_close(Domain *domain) {
    close_all(domain_kept(domain, &solvers_kind));
}

size_t solvers_bytes(const Domain *domain) {
    const Solvers *solvers = domain_kept(domain, &solvers_kind);
    size_t bytes = 0;
    for (int k = 0; solvers && k < KEPT_SOLVERS; k++) {
        const Solver *solver = &solvers->at[k];
        if (solver->state)
            bytes += solver->method->bytes ? solver->method->bytes(solver->state) : ASSUMED_BYTES;
    }
    return bytes;
}

/* The solver that serves these options; or else a closed one, to be opened for them. */
static Solver *find_place(Solvers *solvers, const SolveOptions *options) {
    Solver *oldest = solvers->at;
    for (Solver *solver = solvers->at; solver < solvers->at + KEPT_SOLVERS; solver++) {
        if (solver->state && options_give_same_digits(&solver->options, options))
            return solver;
        if (solver->last_use < oldest->last_use)
            oldest = solver;
    }
    solver_close(oldest);
    return oldest;
}

Solver *solver_kept(Domain *domain, const SolveOptions *options, Error *err) {
    Solvers *solvers = domain_keep(domain, &solvers_kind, err);
    if (!solvers)
        return NULL;
    Solver *solver = find_place(solvers, options);
    solver->options = *options;
    if (!solver->state) {
        solver->domain = domain;
        solver->method = solver_methods[options->method];
        solver->state = solver->method->open(domain, &solver->options, err);
    }
    if (!solver->state)
        return NULL;
    solver->last_use = ++solvers->uses;
    return solver;
}

Solver *solver_kept_with_h(Domain *domain, const SolveOptions *options, Error *err) {
    const Method *method = solver_methods[options->method];
    if (!method->h) {
        error_set(err, "method \"%s\" computes g alone; for h use \"green\"", method->name);
        return NULL;
    }
    Solver *solver = solver_kept(domain, options, err);
    if (!solver || solver->has_h)
        return solver;
    solver->has_h = !solver->method->prepare_h || solver->method->prepare_h(solver->state, err);
    if (solver->has_h)
        return solver;
    solver_close(solver); /* Its state may be half prepared. */
    return NULL;
}

typedef bool Question(void *state, double r, Estimate *estimate, Error *err);

static bool ask(const Solver *solver, Question *question, double r, Estimate *estimate,
                Error *err) {
    const Domain *domain = solver->domain;
    *estimate = (Estimate){.value = r >= domain->reach, .converged = true};
    /* Both g and h are 1 once the circle holds the whole domain, and 0 well before it touches the
     * boundary. Close to first contact it is for the method to say whether it touches. */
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

bool solver_g_in_sweep(const Solver *solver, double r, Estimate *estimate, Error *err) {
    const Method *method = solver->method;
    return ask(solver, method->g_in_sweep ? method->g_in_sweep : method->g, r, estimate, err);
}

bool solver_h(const Solver *solver, double r, Estimate *estimate, Error *err) {
    return ask(solver, solver->method->h, r, estimate, err);
}
