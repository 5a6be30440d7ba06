/* The default method for g and h: the base's unit charge is swept onto the boundary, by the engine
 * in src/layer. See docs/green.md. */
#ifndef GFUN_SOLVE_GREEN_GREEN_H
#define GFUN_SOLVE_GREEN_GREEN_H

#include "solve/solver.h"

extern const Method green_method;

/* The harmonic measure of the boundary in a set. It uses the solve behind h, which the domain
 * keeps, and solves again more tightly if the set is one that magnifies errors. */
bool green_measure(Domain *domain, const Node *set, const SolveOptions *options, Estimate *estimate,
                   Error *err);

#endif
