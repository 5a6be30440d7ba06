/* The fence of a group: points that stand for all other boundary, in choosing its skeleton. Some
 * lie on its neighbours, ever closer together towards a contact; the rest lie on the circle at the
 * setting's reach, and stand for everything beyond. */
#ifndef GFUN_LAYER_GROUP_FENCE_H
#define GFUN_LAYER_GROUP_FENCE_H

#include "layer/element/skeleton.h"

typedef struct Fence {
    ARRAY(Complex) points;
    ARRAY(double) lengths; /* that each point stands for */
    bool is_hopeless;      /* a neighbour is unbounded, or runs too close for too long */
} Fence;

/* The fence against which the potentials of some nodes are to be matched within a threshold. Start
 * from {0}; release with fence_clear, also after an error. */
bool fence_build(Fence *fence, const Setting *setting, const Skeleton *nodes, double threshold,
                 Error *err);
void fence_clear(Fence *fence);

#endif
