/* The faces into which a scene's pieces divide the capture disk, or the plane. */
#ifndef GFUN_GEOMETRY_SCENE_FACES_H
#define GFUN_GEOMETRY_SCENE_FACES_H

#include "geometry/curve/boxes.h"
#include "geometry/scene/scene.h"

#include <stdint.h>

/* A stretch of an edge that a test ray crosses at most once. All test rays are parallel, and
 * `height` is the distance of each end to the left of the one through 0. */
typedef struct Fence {
    const Edge *edge;
    XReal t[2], height[2];
    uint64_t label;
} Fence;

typedef struct Faces {
    bool built;
    ARRAY(Fence) fences;
    Boxes index;
    Arena arena;
} Faces;

/* Borrows the scene. Start from {0}; release with faces_clear, also after an error. */
bool faces_build(Faces *faces, const Scene *scene, Error *err);
void faces_clear(Faces *faces);

/* A number that two points share just when they lie in one face (but for a chance of 2^-64). The
 * face outside everything has 0. */
uint64_t faces_name(const Faces *faces, XComplex z);

/* Whether z lies, to rounding, on a piece or on the circle. */
bool faces_on_border(const Faces *faces, XComplex z);

#endif
