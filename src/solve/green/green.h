/* The default method: the base's charge is swept onto the boundary. See docs/green.md. */
#ifndef GFUN_SOLVE_GREEN_GREEN_H
#define GFUN_SOLVE_GREEN_GREEN_H

#include "solve/solver.h"

extern const Method green_method;

#endif
