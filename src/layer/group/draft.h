/* A draft is a skeleton that has not been thinned yet: all the nodes of a mesh on a few edges, or
 * those of the skeletons of two halves. */
#ifndef GFUN_LAYER_GROUP_DRAFT_H
#define GFUN_LAYER_GROUP_DRAFT_H

#include "layer/element/skeleton.h"

/* Room for n nodes and some origins; the two matrices are zero. */
bool draft_take(Skeleton *draft, int n, int origins, Arena *arena, Error *err);

/* The draft of a setting from the skeletons of its halves. */
bool draft_of_halves(Skeleton *draft, const Setting *setting, const Skeleton *const *halves,
                     Arena *arena, Error *err);

/* Thins a draft down to the nodes that the fence can tell apart within a threshold, and destroys
 * its matrices. The skeleton goes in `kept`; its n is 0 if there is none. */
bool draft_thin(Skeleton *draft, const Setting *setting, double threshold, Skeleton *skeleton,
                Arena *kept, Error *err);

#endif
