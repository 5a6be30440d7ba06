/* Logarithmic capacity. */
#ifndef GFUN_SOLVE_CAPACITY_H
#define GFUN_SOLVE_CAPACITY_H

#include "solve/solver.h"

/* The capacity of a bounded set, with a relative error within options->tol. */
bool capacity_find(const Node *set, const SolveOptions *options, Estimate *estimate, Error *err);

#endif
