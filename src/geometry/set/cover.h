/* Whether one set lies in another, however many parts the two have. */
#ifndef GFUN_GEOMETRY_SET_COVER_H
#define GFUN_GEOMETRY_SET_COVER_H

#include "geometry/set/node.h"

/* Sets *covered if every edge of `inner` lies in `outer` or on it, to within the distance `noise`
 * and always to a thousandth of the edge's size. It may fail to see that, but is never wrong to say
 * so. Two recursions are descended together, and each pair of their nodes is compared once for each
 * relative position, so the time goes with their depth and not with their parts. */
bool set_covers(const Placed *outer, const Placed *inner, double noise, bool *covered, Error *err);

#endif
