/* Whether a point lies in a domain: that is, in the same face of the boundary as the base. */
#ifndef GFUN_GEOMETRY_SCENE_CONTAINMENT_H
#define GFUN_GEOMETRY_SCENE_CONTAINMENT_H

#include "geometry/set/domain.h"

/* The domain is open: it does not contain its boundary. For one thread at a time. */
bool domain_contains(Domain *domain, Complex z, bool *contains, Error *err);

/* About how much memory the domain holds for answering that. */
size_t containment_bytes(const Domain *domain);

#endif
