/* The points of a scene at which the densities nearby are singular, with a spatial index. */
#ifndef GFUN_SOLVE_GREEN_FEATURES_H
#define GFUN_SOLVE_GREEN_FEATURES_H

#include "geometry/curve/boxes.h"
#include "geometry/scene/scene.h"

typedef struct Feature {
    XComplex z;
    const Vertex *vertex; /* or NULL */
    double strength;      /* 1 for a charge; less for a weak corner */
} Feature;

typedef struct Features {
    ARRAY(Feature) list;
    Boxes index;
    double extent; /* the distance from 0 of the farthest feature or vertex */
    Arena arena;
} Features;

/* Start from {0}; a second call does nothing. Release with features_clear, also after an error. */
bool features_find(Features *features, const Scene *scene, const SceneRequest *request, Error *err);
void features_clear(Features *features);

#endif
