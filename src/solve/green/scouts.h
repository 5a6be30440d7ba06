/* A cheap guess at the chance of escaping to a radius, however small that is, by splitting: a few
 * walks on spheres run from one circle to the next, and those that survive are the starts of the
 * next stage. The chance is the product of the shares that survive. It is good to a few factors of
 * ten, and only says where a solve is worth trying. The walks are seeded, so it is always the same.
 */
#ifndef GFUN_SOLVE_GREEN_SCOUTS_H
#define GFUN_SOLVE_GREEN_SCOUTS_H

#include "geometry/set/domain.h"
#include "numerics/random.h"

enum { MOST_SCOUTS = 10 };

typedef struct Scouts {
    double radius, chance; /* of getting this far */
    double stride;         /* the next circle lies this much farther out */
    double onset;          /* the last radius that was still likely to be reached */
    int count;
    Complex at[MOST_SCOUTS];
    Random random;
} Scouts;

/* At the base. */
Scouts scouts_start(const Domain *domain);

/* One stage. If too few survive it, the scouts stay where they are and take a shorter stride. If
 * even the shortest is blocked, their chance becomes 0. */
bool scouts_advance(Scouts *scouts, const Domain *domain, Error *err);

#endif
