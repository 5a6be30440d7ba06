/* g and h of one domain by one method. A solver keeps what does not depend on the radius. */
#ifndef GFUN_SOLVE_SOLVER_H
#define GFUN_SOLVE_SOLVER_H

#include "geometry/set/domain.h"
#include "solve/options.h"

typedef struct Estimate {
    double value;
    double error; /* the true error does not exceed this */
    bool converged;
    size_t unknowns;
} Estimate;

/* `g` and `h` may be called from several threads at once, and what they return must depend neither
 * on that nor on earlier calls. They use options->threads; inside a sweep that runs radii side by
 * side, parallel_for keeps them to one. */
typedef struct Method {
    const char *name;
    /* The method's state, or NULL if it does not cover the domain. Both arguments outlive it.
     * `threads` and `tol_given` may change from one question to the next. */
    void *(*open)(const Domain *domain, const SolveOptions *options, Error *err);
    bool (*g)(void *state, double r, Estimate *estimate, Error *err);
    /* Called once, on one thread, before the first `h`; NULL if there is nothing to prepare. */
    bool (*prepare_h)(void *state, Error *err);
    bool (*h)(void *state, double r, Estimate *estimate, Error *err); /* NULL if not offered */
    void (*close)(void *state);
    /* The memory that the state holds, roughly. If this is NULL, it is taken to hold little. */
    size_t (*bytes)(const void *state);
    /* May be NULL. In place of `g` for a radius of a sweep, where work that all radii share pays.
     */
    bool (*g_in_sweep)(void *state, double r, Estimate *estimate, Error *err);
} Method;

/* Ends with NULL. The first is the default. */
extern const Method *const solver_methods[];

typedef struct Solver {
    const Domain *domain;
    SolveOptions options;
    const Method *method;
    void *state;
    bool has_h;
    uint64_t last_use; /* of the solvers of one domain, the one asked for last has the greatest */
} Solver;

/* A domain keeps this many solvers. That is enough for a script that compares the three methods,
 * or a few values of tol, radius by radius. */
enum { KEPT_SOLVERS = 4 };

/* The domain's solver for these options, or NULL after an error. If there is none yet, it is opened
 * in the place of the one that has gone unused for longest. So it lasts until solvers_close, until
 * the domain is freed, or until KEPT_SOLVERS others have been asked for. For one thread at a time.
 */
Solver *solver_kept(Domain *domain, const SolveOptions *options, Error *err);

/* The same, with prepare_h done, as solver_h needs. */
Solver *solver_kept_with_h(Domain *domain, const SolveOptions *options, Error *err);

/* The memory that a domain's solvers hold, and its release. */
size_t solvers_bytes(const Domain *domain);
void solvers_close(Domain *domain);

bool solver_g(const Solver *solver, double r, Estimate *estimate, Error *err);
bool solver_g_in_sweep(const Solver *solver, double r, Estimate *estimate, Error *err);
bool solver_h(const Solver *solver, double r, Estimate *estimate, Error *err);

#endif
