/* A smooth stretch of the boundary of a face, with the face on its left. */
#ifndef GFUN_BIE_SIDE_H
#define GFUN_BIE_SIDE_H

#include "geometry/curve/circline.h"

typedef struct Side {
    Edge edge;
    XReal t[2];     /* from and to, in either order */
    Complex anchor; /* where it starts */
    bool capture;   /* it is an arc of the capture circle */
    bool two_faced; /* the face lies on both sides of it, and the loop runs along it twice */
    bool branches;  /* a square root about its start will part two sides */
    double need;    /* of nodes */
    int order;      /* of Kress's grading towards its ends; 0 on a smooth closed curve */
} Side;

/* The distance within which points of two sides are taken to be one. */
static inline double sides_snap(const Side *a, const Side *b) {
    return 16 * (a->edge.noise + b->edge.noise);
}

/* These take the share of the way along a side, from 0 to 1. */
XComplex side_point(const Side *side, XReal share);
XComplex side_velocity(const Side *side, XReal share);

/* The distance from z, and where it is least. */
double side_distance(const Side *side, XComplex z, double *share);

/* The share at which a side is at the distance x from its end, 0 or 1; at most FARTHEST_CUT from
 * that end. */
#define FARTHEST_CUT 0.3
XReal side_share_at(const Side *side, int end, double x);

/* The curvature, positive where the side bends away from the face. */
double side_bulge(const Side *side, double share);

/* The narrowest strait between two sides, and where it is on each. They may come closer at an end
 * of either. */
double sides_closest(const Side *a, const Side *b, double shares[2]);

/* Makes a whole circle start and end at a share of the way round it. */
void side_open_circle(Side *side, double share);

#endif
