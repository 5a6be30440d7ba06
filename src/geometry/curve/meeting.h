/* Where two edges meet. */
#ifndef GFUN_GEOMETRY_CURVE_MEETING_H
#define GFUN_GEOMETRY_CURVE_MEETING_H

#include "geometry/curve/edge.h"

/* No tolerance for rounding is more than this share of a part's size, so that a part of size 1e-12
 * at a distance of 1 keeps its shape. */
#define GREATEST_SNAP 1e-3

/* The distance within which points of two edges are taken to be one: a few roundings, but always
 * a small part of the smaller edge. */
double meeting_snap(const Edge *a, const Edge *b);

/* Whether z lies on an edge between t0 and t1, to within `snap`; if so, at which parameter. */
bool meeting_on_edge(const Edge *edge, XReal t0, XReal t1, PreciseComplex z, double snap, XReal *t);

typedef void MeetingVisit(void *context, XReal on_a, XReal on_b);

/* Visits the parameters of each crossing and contact, some perhaps more than once. Edges that run
 * together meet at the ends of their common stretch. */
void meeting_visit(const Edge *a, const Edge *b, MeetingVisit *visit, void *context);

/* Gives the parameters of a meeting the rests that their roundoff lost, so that the two edges are
 * at one point to within a precise rounding. At a contact or an end they stay as they are. */
void meeting_refine(const Edge *a, const Edge *b, Precise *on_a, Precise *on_b);

#endif
