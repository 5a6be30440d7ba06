/* Drawing the border of a captured region that has too many edges for a scene. Each few pixels of
 * the boundary are drawn if a point beside them lies in the base's face. */
#ifndef GFUN_PICTURE_REACHED_H
#define GFUN_PICTURE_REACHED_H

#include "geometry/set/domain.h"
#include "picture/pen.h"

/* The first pen gets the boundary that is reached within the radius r, and the second the arcs by
 * which the region leaves the circle. Fails also if that would take too long. */
bool reached_draw(const Domain *domain, double r, Pen *boundary, Pen *exits, Error *err);

#endif
