/* Finding and keeping the skeletons (element/skeleton.h) of the settings in a set's tangles. That
 * of a leaf comes from a mesh on its edges, and any other from those of its halves. Each serves
 * every copy in its setting, at every radius. They are for GOAL_INTEGRALS. */
#ifndef GFUN_LAYER_GROUP_SKELETONS_H
#define GFUN_LAYER_GROUP_SKELETONS_H

#include "base/memo.h"
#include "layer/element/skeleton.h"

#include <stdatomic.h>

/* Any thread may ask for more. */
typedef struct Skeletons {
    SkeletonSource source; /* first, so that it leads here */
    double tol;
    Settings settings;
    Memo found;
    atomic_size_t bytes; /* about how much memory they hold */
} Skeletons;

/* As timed, skeletons pay in a tangle of this many edges; and of far fewer, if they are used at
 * many radii. */
enum { LEAST_TANGLE = 5000, LEAST_TANGLE_IN_SWEEP = 400 };

/* For the trees of a request, and problems with this tol. Release with skeletons_free. */
Skeletons *skeletons_new(const SceneRequest *request, double least_edges, double tol, Error *err);
void skeletons_free(void *skeletons);

/* Lets the request take the groups of tangles as skeletons, if there are any. */
void skeletons_allow(Skeletons *skeletons, SceneRequest *request);

#endif
