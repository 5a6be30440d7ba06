/* The points of a scene at which the density on a panel nearby, continued off the boundary, is
 * expected to be singular. The first mesh is graded towards them. */
#ifndef GFUN_LAYER_MESH_SINGULARITIES_H
#define GFUN_LAYER_MESH_SINGULARITIES_H

#include "geometry/curve/boxes.h"
#include "geometry/scene/scene.h"
#include "layer/kernel/kernel.h"

typedef struct Singularity {
    XComplex z;
    const Vertex *vertex; /* or NULL, if it is like a pole */
    double strength;      /* 1 for a pole or a sharp corner; less for a weak corner */
} Singularity;

typedef struct Singularities {
    ARRAY(Singularity) list;
    Boxes index;   /* over the list */
    double extent; /* the distance from 0 of the farthest singularity or vertex */
    Arena arena;
} Singularities;

/* Start from {0}; a second call does nothing. Release with singularities_clear, also after an
 * error. */
bool singularities_find(Singularities *found, const Scene *scene, const SceneRequest *request,
                        const Kernel *kernel, Error *err);
void singularities_clear(Singularities *found);

#endif
