/* A small residual bounds the error of a potential, but not that of each part's mass: between two
 * walls that are close for their length, a tiny difference of potential moves much mass from one to
 * the other. So the system is solved once more, for residuals of the size that was left, with
 * random signs. Summed over any elements, the masses that come out are the doubt in that sum. */
#ifndef GFUN_SOLVE_GREEN_DOUBT_H
#define GFUN_SOLVE_GREEN_DOUBT_H

#include "solve/green/solution.h"

enum { DOUBTS = 4 };

/* For a floating solution that still has its factors. Sets *masses to DOUBTS columns, to release
 * with free; or to NULL, and *bound to the most that any sum can be off, if that is negligible. */
bool doubts_find(Solution *solution, double **masses, double *bound, Error *err);

#endif
