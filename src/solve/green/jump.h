/* Where an edge meets the capture circle the field jumps from 1 to 0, and its density is like c / s
 * in the distance s. No polynomial can follow that, so on each panel that ends there this much of
 * the density is taken in closed form. */
#ifndef GFUN_SOLVE_GREEN_JUMP_H
#define GFUN_SOLVE_GREEN_JUMP_H

#include "solve/green/solution.h"

/* Adds `factor` times the Green potential of all those densities to out[k], at each point. */
bool jumps_add(const Solution *solution, const Points *points, double factor, double *out, Error *err);

#endif
