/* A composition of maps, inverses and Mobius maps: what the user holds as a map. */
#ifndef GFUN_MAP_CHAIN_H
#define GFUN_MAP_CHAIN_H

#include "map/map.h"
#include "map/mobius.h"

typedef struct Step {
    Map *map; /* NULL for a Mobius map */
    bool inverted;
    Mobius mobius;
} Step;

/* The steps, in the order in which they act. Start from {0}; release with chain_clear. */
typedef ARRAY(Step) Chain;

/* Takes a reference of its own to the step's map. Two Mobius maps in a row become one. */
bool chain_append(Chain *chain, Step step, Error *err);
void chain_clear(Chain *chain);

Step step_inverse(Step step);

/* NULL for a Mobius map. */
static inline Domain *step_source(const Step *step) {
    return !step->map ? NULL : step->inverted ? step->map->target : step->map->source;
}

/* Fails unless z lies in the step's domain or on its boundary. */
bool step_admits(const Step *step, Complex z, Error *err);

/* The value is finite; the slope may not be. Where crowding leaves the value less certain than a
 * step's tol, *uncertainty is raised to that uncertainty. */
bool chain_apply(const Chain *chain, Complex z, Jet *jet, double *uncertainty, Error *err);

#endif
