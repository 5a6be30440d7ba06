/* What a solve must make accurate. This sets both its mesh and its error estimate. */
#ifndef GFUN_LAYER_GOAL_H
#define GFUN_LAYER_GOAL_H

typedef enum Goal {
    /* Integrals of one column's data against another column's density, such as g. Their error is a
     * mean of the residual, in which most of it cancels, so they need fewer nodes. */
    GOAL_INTEGRALS,
    /* The potentials themselves, everywhere. Their error is the greatest residual. */
    GOAL_POTENTIALS,
} Goal;

#endif
