/* g and h of one domain by one method. A solver keeps what does not depend on the radius. */
#ifndef GFUN_SOLVE_SOLVER_H
#define GFUN_SOLVE_SOLVER_H

#include "geometry/set/domain.h"

/* The choices of a call. */
typedef struct SolveOptions {
    double tol;
    int64_t method; /* an index into solver_methods */
    int64_t threads;
    int64_t n;           /* neumann: nodes on each curve, or 0 to choose them from tol */
    int64_t walks, seed; /* walk */
    bool tol_given;      /* walk: only the user's own tol can be missed */
} SolveOptions;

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
    /* The method's state, or NULL if it does not cover the domain. Both arguments outlive it. */
    void *(*open)(const Domain *domain, const SolveOptions *options, Error *err);
    bool (*g)(void *state, double r, Estimate *estimate, Error *err);
    /* Called once, on one thread, before the first `h`; NULL if there is nothing to prepare. */
    bool (*prepare_h)(void *state, Error *err);
    bool (*h)(void *state, double r, Estimate *estimate, Error *err); /* NULL if not offered */
    void (*close)(void *state);
} Method;

/* Ends with NULL. The first is the default. */
extern const Method *const solver_methods[];

typedef struct Solver {
    const Domain *domain;
    SolveOptions options;
    const Method *method;
    void *state;
    bool has_h;
} Solver;

/* Borrows the domain; solver_h needs `with_h`. Release with solver_close, also after an error. */
bool solver_open(Solver *solver, const Domain *domain, const SolveOptions *options, bool with_h,
                 Error *err);
void solver_close(Solver *solver);

/* Does what `with_h` would have, for a method that offers h. */
bool solver_prepare_h(Solver *solver, Error *err);

bool solver_g(const Solver *solver, double r, Estimate *estimate, Error *err);
bool solver_h(const Solver *solver, double r, Estimate *estimate, Error *err);

#endif
