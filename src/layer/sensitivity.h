/* How far the masses may be off. A small residual bounds the error of a potential, but not that of
 * each part's mass: between two walls that are close for their length, a tiny difference of
 * potential moves much mass from one to the other, as in a condenser.
 *
 * So the system is solved again for the residual itself, and for a few random data of its size.
 * Summed over any elements, the masses that come out are samples of the error in that sum. This is
 * statistical condition estimation, after Kenney and Laub. */
#ifndef GFUN_LAYER_SENSITIVITY_H
#define GFUN_LAYER_SENSITIVITY_H

#include "layer/solution.h"

enum { SENSITIVITY_SAMPLES = 4 };

typedef struct Sensitivity {
    double *masses; /* SENSITIVITY_SAMPLES columns, to release with free; NULL if negligible */
    double bound;   /* if they are negligible, the most that any sum of them comes to; else 0 */
} Sensitivity;

/* Of the first column of a solution that still has its factors. */
bool sensitivity_find(Sensitivity *sensitivity, Solution *solution, Error *err);

#endif
