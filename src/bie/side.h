/* A smooth stretch of the boundary of a face, with the face on its left. A place on a side is given
 * by its share of the way along it, from 0 at the start to 1 at the end. */
#ifndef GFUN_BIE_SIDE_H
#define GFUN_BIE_SIDE_H

#include "geometry/curve/circline.h"

typedef struct Side {
    Edge edge;
    XReal t[2];     /* the parameters of the edge at the start and the end, in either order */
    Complex anchor; /* where it starts */
    double nodes;   /* how many it gets at level 0 of the refinement */
    int order;      /* of Kress's grading towards its ends; 0 on a smooth closed curve */
    bool capture;   /* it is an arc of the capture circle */
    bool two_faced; /* the face lies on both sides of it, and the loop runs along it twice */
    bool branches;  /* its start is the branch point of a square root that will be applied */
} Side;

/* The step of a finite difference along a side, as a share of it. It is about the cube root of
 * DBL_EPSILON, which balances the errors of truncation and of rounding. */
#define DIFFERENCE_STEP 1e-5

/* Points this many times the noise apart may be one corner: each comes from a few roundings of the
 * user's numbers, and the factor leaves a margin over those. */
#define SAME_POINT_NOISES 16

/* The distance within which points of two sides are taken to be one. */
static inline double sides_tolerance(const Side *a, const Side *b) {
    return SAME_POINT_NOISES * (a->edge.noise + b->edge.noise);
}

/* The point, and its derivative with respect to the share. */
XComplex side_point(const Side *side, XReal share);
XComplex side_velocity(const Side *side, XReal share);

/* The point at the share w from an end, which is 0 or 1, less that end. It keeps its digits however
 * small it is. */
XComplex side_offset(const Side *side, int end, double w);

/* The length, to within 1%. */
double side_length(const Side *side);

/* The distance from z, and where it is least. */
double side_distance(const Side *side, XComplex z, double *share);

/* A cut near one end of a side takes at most this share of it, so that cuts at both ends leave more
 * than a third. */
#define FARTHEST_CUT 0.3

/* The share at which a side is at the distance x from its end, which is 0 or 1. It is at most
 * FARTHEST_CUT from that end. */
XReal side_share_at(const Side *side, int end, double x);

/* The curvature, positive where the side bends away from the face. */
double side_curvature(const Side *side, double share);

/* The narrowest strait between two sides, and where it is on each. They may come closer at an end
 * of either. */
double sides_closest(const Side *a, const Side *b, double shares[2]);

/* Makes a whole circle start and end at a share of the way round it. */
void side_start_circle_at(Side *side, double share);

#endif
