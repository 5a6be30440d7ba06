/* An element carries a density as masses at the nodes of a rule. Seen from afar those are point
 * masses; near it, its potential is computed exactly. */
#ifndef GFUN_SOLVE_GREEN_ELEMENT_H
#define GFUN_SOLVE_GREEN_ELEMENT_H

#include "geometry/scene/scene.h"
#include "numerics/potential.h"

typedef enum ElementKind {
    SERIES,  /* a whole circle or slit */
    PANEL,   /* a stretch of any edge, with s = u^power to smooth a singularity at its anchor */
    CLUSTER, /* a group, seen through a series on its hull: cluster.h */
    DUST,    /* a group at the capture circle, left out; it has checks but no unknowns */
} ElementKind;

typedef struct Element {
    ElementKind kind;
    const Rule *rule; /* NULL for dust */
    int n, checks;
    size_t first, first_check;
    const Piece *piece;
    const Group *group;

    Complex anchor, rest; /* their sum is the centre of a series, or the anchor of a chart */
    double depth;         /* of that point, as in Points */
    Complex middle;       /* as an offset from that point; with `size`, a disk round the element */
    double size;
    double near_size; /* targets this close to the middle may be near */
    double near_rate; /* and those within this rate are */
    double far_rate;  /* the point masses converge at least this fast at all other targets */

    Complex scale; /* of a series: z = centre + scale w, or scale (w + 1/w) / 2 */
    bool reflects; /* and w is conjugated */
    double rate;   /* the expected convergence of the density: see rate.h */

    Chart chart;
    XReal t[2]; /* the edge's parameter at the anchor and at the other end */
    const Vertex *vertex, *other_vertex; /* at the anchor and the other end, or NULL */
    int power, cuts; /* `cuts` counts the times that refinement has cut at this anchor */

    bool coarse; /* laid for a first look, without regard to tol */

    const double *response;    /* of a cluster: n x n, from incoming potential to masses */
    double error, fixed_error; /* what refining it can remove, and what it cannot */
    double weight;             /* the measured size of what its error is relative to */
    double decay;              /* the measured ratio of one moment to the next */
} Element;

enum { DUST_CHECKS = 6 };

/* These set the geometry in a capture disk of radius r, which may be INFINITY. element_set_order
 * must follow. element_panel is false if the stretch needs more than one chart. */
Element element_series(const Piece *piece, double r);
Element element_group(const Group *group, double r);
bool element_panel(Element *e, const Piece *piece, XReal t0, XReal t1, const Vertex *vertex,
                   double r);

/* Point masses stand in for the exact potential where they are within `accuracy` of it for the
 * highest mode. */
bool element_set_order(Element *e, int order, double accuracy, Error *err);

static inline XComplex element_anchor(const Element *e) {
    return (XComplex)e->anchor + e->rest;
}

/* The offset of point k, among the nodes and then the checks of the rule, from the anchor. */
Complex element_offset(const Element *e, int k);

/* The rate at which a polynomial on a panel converges to what is singular at the chart's s. */
double element_rate_at(const Element *e, Complex s);

/* Where a target lies as seen from an element. */
typedef struct Sight {
    Complex offset;
    Complex s, root; /* on a panel: the preimage and its principal root, or NaN. Else 1 / w */
    double mean;     /* on a series: exp(2 times the equilibrium potential) */
    bool near;
} Sight;

Sight element_sight(const Element *e, Complex offset);

/* out[j BATCH + i] = the integral of log|z_i - w| against the unit density of node j. */
void element_potential(const Element *e, int count, const Sight *sights, double *out);

/* The mass between the element's start and the edge's parameter t. */
double element_mass_up_to(const Element *e, const double *moments, XReal t);

#endif
