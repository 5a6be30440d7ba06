/* The reduction of a block of a linear system to its skeleton (Martinsson and Rokhlin, "A fast
 * direct solver for boundary integral equations in two dimensions").
 *
 * The block has the matrix M, and its unknowns split into a skeleton S and a rest E. The other
 * equations see x_E as they see T x_E at S, and the other unknowns act on E as T^t times they do on
 * S. So with x' = x_S + T x_E, and T^t times the rows S taken from the rows E,
 *
 *     M_SS x' + B x_E + (the others' part) = f_S,        B  = M_SE - M_SS T,
 *       B' x' + C x_E                      = f_E - T^t f_S,
 *
 * where B' = M_ES - T^t M_SS and C = M_EE - M_ES T - T^t B. The second line involves no other
 * block, and eliminates x_E. That leaves the unknowns x' with the matrix M_SS - B C^-1 B'. */
#ifndef GFUN_NUMERICS_REDUCTION_H
#define GFUN_NUMERICS_REDUCTION_H

#include "numerics/interpolative.h"

typedef struct Reduction {
    Interpolation skeleton;
    double *coupling; /* B */
    double *lu;       /* the factors of C */
    int *pivots;
    double *response; /* C^-1 B' */
} Reduction;

/* Set `skeleton` first. `block` is M, in the order before the skeleton was chosen, and is
 * destroyed. `reduced` gets the rank x rank matrix that is left. */
bool reduction_factor(Reduction *reduction, double *block, double *reduced, Arena *arena,
                      Error *err);

/* These work in place on size x columns values, in the skeleton's order. The first turns the data f
 * into those of the reduced system at S, and keeps at E what the second needs. The second, once x'
 * has been put at S, turns them into the solution x. */
void reduction_forward(const Reduction *reduction, int columns, double *values);
void reduction_backward(const Reduction *reduction, int columns, double *values);

#endif
