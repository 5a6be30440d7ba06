/* The radii at which g is 1 to within tol. g grows with r and is at most 1. So if a solve at the
 * radius R gives the value v with the error e, then at every r >= R
 *
 *     0 <= 1 - g(r) <= 1 - v + e.
 *
 * Once that is within tol, no larger radius needs a solve of its own. The search for R is a fixed
 * sequence of steps, which depends on the domain and tol alone. A radius r takes only the steps
 * that lie well below it, and each step is kept. So no answer depends on what was asked before. */
#ifndef GFUN_SOLVE_GREEN_SATURATION_H
#define GFUN_SOLVE_GREEN_SATURATION_H

#include "base/memo.h"
#include "solve/solver.h"

/* A solve for g, to a given tol. Other threads may wait for it, as memo.h describes. */
typedef bool TrialSolve(void *context, double r, double tol, Estimate *estimate, Error *err);

typedef struct Saturation {
    const Domain *domain;
    double tol;
    TrialSolve *solve;
    void *context; /* of `solve` */
    Memo steps;
} Saturation;

void saturation_init(Saturation *saturation, const Domain *domain, double tol, TrialSolve *solve,
                     void *context);
void saturation_clear(Saturation *saturation);

/* Sets *saturated, and *estimate too if g(r) is known to be 1. Safe from any thread. */
bool saturation_find(Saturation *saturation, double r, bool *saturated, Estimate *estimate,
                     Error *err);

#endif
