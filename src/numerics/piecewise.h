/* Splitting a real function of t, which is known only through its values, into segments on which
 * one polynomial fits it. The points at which it jumps or has a kink are found to rounding, by
 * zooming in on the largest fourth difference, much as Pachon, Platte and Trefethen detect edges.
 */
#ifndef GFUN_NUMERICS_PIECEWISE_H
#define GFUN_NUMERICS_PIECEWISE_H

#include "base/memory.h"
#include "base/precise.h"

/* What lies at the end of a segment. */
typedef enum Joint {
    JOINT_SMOOTH,   /* nothing: the function only varies too fast for one polynomial */
    JOINT_SINGULAR, /* a jump, a kink, or a singularity such as a square root's */
    JOINT_GRADING,  /* a step on the way down to such a singularity */
} Joint;

typedef struct Segment {
    XReal t[2];
    Joint joint;               /* at t[1] */
    int degree;                /* of the polynomial */
    double value[2], slope[2]; /* of the polynomial at the two ends; the slope is in t */
} Segment;

/* Set the fields up to `noise`, and leave the rest zero. Release with free(segments.at). */
typedef struct Piecewise {
    bool (*f)(void *context, Precise t, double *value, Error *err);
    void *context;
    XReal t[2];
    double resolution; /* values of t that are nearer than this cannot be told apart */
    double snap[2];    /* a jump this near to an end belongs to that end */
    size_t samples;    /* equally spaced; no feature that one of them shows is missed */
    /* How closely the polynomials fit, beyond the rounding of f. It is raised if the function
     * needs more segments than the samples could tell apart. */
    double noise;
    ARRAY(Segment) segments; /* in order */
    bool singular[2];        /* at the two ends */
    double clearance[2];     /* how far from each end a jump lay that now belongs to it */
} Piecewise;

bool piecewise_fit(Piecewise *p, Error *err);

#endif
