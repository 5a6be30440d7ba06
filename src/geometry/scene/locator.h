/* Whether a point lies in the base's face: in the domain, or in the region that a capture circle
 * cuts from it. This needs no scene, and a recursion of any level costs only what lies near the
 * point and the base. */
#ifndef GFUN_GEOMETRY_SCENE_LOCATOR_H
#define GFUN_GEOMETRY_SCENE_LOCATOR_H

#include "geometry/set/domain.h"

/* A locator keeps what it finds for later points, so it is for one thread at a time. Making one
 * costs nothing. */
typedef struct Locator Locator;

/* r is the capture radius, or INFINITY. It borrows the domain. Release with locator_free. */
Locator *locator_new(const Domain *domain, double r, Error *err);
void locator_free(Locator *locator);

typedef struct Location {
    bool reached;   /* it is in the base's face */
    bool on_border; /* it is within a few noises of an edge or the circle, reached or not */
} Location;

/* z is measured from the base. Fails if too many nodes bear on the answer. */
bool locator_find(Locator *locator, XComplex z, Location *location, Error *err);

/* The steps that all its points have taken so far. A step takes at most a few microseconds. */
long locator_steps(const Locator *locator);

/* About how much memory it holds. */
size_t locator_bytes(const Locator *locator);

#endif
