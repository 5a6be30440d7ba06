/* Free constants. Constant k is added to the potential on the boundary with one label, or on all of
 * it; in return, the masses there must have a given total. With A the collocation matrix and B the
 * matrix whose column k is 1 at the nodes of constant k, the equations are
 *
 *     A m + B c = data,    B^T m = totals.
 *
 * Let U = A^-1 B and m0 = A^-1 data. Then m = m0 - U c, where (B^T U) c = B^T m0 - totals. */
#ifndef GFUN_LAYER_SYSTEM_CONSTANTS_H
#define GFUN_LAYER_SYSTEM_CONSTANTS_H

#include "layer/mesh/mesh.h"

enum { EVERY_LABEL = -1 };

/* Set the first three fields. */
typedef struct Constants {
    const Mesh *mesh;
    int count;
    const int *labels;         /* of each; or EVERY_LABEL */
    const double *unit_masses; /* U */
    double *lu;                /* the factors of B^T U, which is a matrix of capacitances */
    int *pivots;
} Constants;

/* Writes the `count` columns of B. */
void constants_columns(const Constants *constants, double *out);

/* Takes U, which it borrows, and factors B^T U in the arena. */
bool constants_factor(Constants *constants, const double *unit_masses, Arena *arena, Error *err);

/* Turns one column m0 into m, and writes c. NULL totals are all 0. */
void constants_impose(const Constants *constants, const double *totals, double *masses, double *c);

/* B c on the boundary with this label. */
double constants_at(const Constants *constants, const double *c, int label);

#endif
