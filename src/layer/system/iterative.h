/* Solving a large system by GMRES on the fast multipole method. It is preconditioned by the
 * direct solver, and then takes two or three steps; or else by a sparse approximate inverse. */
#ifndef GFUN_LAYER_SYSTEM_ITERATIVE_H
#define GFUN_LAYER_SYSTEM_ITERATIVE_H

#include "layer/system/direct.h"

/* Sets the masses for columns of data; the two may be the same memory. It goes on until the 2-norms
 * of the residuals are `relative` times the data's or, if that is 0, as small as tol needs.
 * *residual gets the largest of those norms. If `direct` is not NULL, the direct solver is tried
 * first, and its factors are left there. */
bool iterative_solve(const Collocation *c, Direct *direct, int columns, const double *data,
                     double relative, double *masses, double *residual, Error *err);

#endif
