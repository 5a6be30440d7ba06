/* Solving a large system by preconditioned GMRES on the fast multipole method. */
#ifndef GFUN_LAYER_SYSTEM_ITERATIVE_H
#define GFUN_LAYER_SYSTEM_ITERATIVE_H

#include "layer/system/collocation.h"

/* Sets the masses for columns of data; the two may be the same memory. It goes on until the 2-norms
 * of the residuals are `relative` times the data's or, if that is 0, as small as tol needs.
 * *residual gets the largest of those norms. */
bool iterative_solve(const Collocation *c, int columns, const double *data, double relative,
                     double *masses, double *residual, Error *err);

#endif
