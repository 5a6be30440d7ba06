/* The method of Green and Nasser: docs/neumann.md. */
#ifndef GFUN_SOLVE_NEUMANN_NEUMANN_H
#define GFUN_SOLVE_NEUMANN_NEUMANN_H

#include "solve/solver.h"

extern const Method neumann_method;

#endif
