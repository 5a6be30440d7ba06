/* Making a Jordan curve of an outer curve into which slits reach. */
#ifndef GFUN_SOLVE_NEUMANN_UNFOLD_H
#define GFUN_SOLVE_NEUMANN_UNFOLD_H

#include "bie/contour.h"

/* Maps a contour by a branch of sqrt(z - tip), where the tip is the anchor of node `first` of the
 * outer curve and lies just before it. points[0] is the base, and points[k] lies in hole k. */
void unfold(Contour *contour, size_t first, Complex *points);

#endif
