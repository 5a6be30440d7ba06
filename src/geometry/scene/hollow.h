/* Hollowing out a recursion whose copies close one another off, but which is no solid: a dust of
 * tangent disks, say, of which only the outermost can be reached. A copy that its neighbours
 * enclose is dropped. Copies with the same neighbours lose the same parts, so what is left is again
 * a recursion, with a few nodes to a level. */
#ifndef GFUN_GEOMETRY_SCENE_HOLLOW_H
#define GFUN_GEOMETRY_SCENE_HOLLOW_H

#include "geometry/set/shape.h"

/* The tree of a shape, which must have been made, without what is hidden from the point
 * `viewpoint`, or from infinity if that is NULL. It is the shape's own tree if that would gain
 * little or take long. New nodes go in the arena. NULL on an error. */
const Node *hollow_out(const Shape *shape, const XComplex *viewpoint, Arena *arena, Error *err);

#endif
