/* Making a domain, with the solids of its set replaced by their silhouettes. */
#ifndef GFUN_GEOMETRY_SCENE_NEW_DOMAIN_H
#define GFUN_GEOMETRY_SCENE_NEW_DOMAIN_H

#include "geometry/set/domain.h"

/* Keeps its own references to the shapes. Release with domain_free. */
Domain *domain_new(Shape *outside, Shape *inside, Complex base, Error *err);

#endif
