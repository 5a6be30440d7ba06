/* The draft of a setting of a few edges. Its mesh comes from a trial solve on those edges and a
 * collar of their neighbours, with sources all round. That shows each element's error for the size
 * of its density, from which the error form is made. */
#ifndef GFUN_LAYER_GROUP_LEAF_H
#define GFUN_LAYER_GROUP_LEAF_H

#include "layer/element/skeleton.h"

/* `accuracy` is relative to the product of the primal and the dual mass. The draft's n is 0 if
 * there is none: when edges lie on each other, or the collar is too large. The draft goes in
 * `scratch`, and the elements that its origins point to in `kept`. */
bool leaf_draft(Skeleton *draft, const Setting *setting, double accuracy, Arena *scratch,
                Arena *kept, Error *err);

#endif
