/* g and h as shares of random walks. It has no numerics in common with the other methods. */
#ifndef GFUN_SOLVE_WALK_WALK_H
#define GFUN_SOLVE_WALK_WALK_H

#include "solve/solver.h"

extern const Method walk_method;

/* The number of walks that meets `tol` whatever the value, up to a limit. */
int64_t walks_for_tol(double tol);

#endif
