/* A boundary that runs close along the capture circle has a Green potential as small as the gap,
 * and the difference of a target's potential and its mirror image's would lose that many digits.
 * Here the difference is carried through every step instead. */
#ifndef GFUN_SOLVE_GREEN_THIN_H
#define GFUN_SOLVE_GREEN_THIN_H

#include "solve/green/element.h"

/* Sets out[j BATCH] to element_potential at the sighted point + step, less that at the point.
 * False, with nothing written, if the plain difference will have to do. */
bool thin_difference(const Element *e, const Sight *sight, Complex step, double *out);

#endif
