/* The primitives of which sets are made. Each constructor checks its arguments, and returns NULL
 * with the cause or a part to release with part_free. */
#ifndef GFUN_GEOMETRY_SET_PART_H
#define GFUN_GEOMETRY_SET_PART_H

#include "base/fingerprint.h"
#include "geometry/curve/spline_fit.h"
#include "geometry/set/node.h"

typedef struct Part {
    const char *name; /* its constructor's: "disk", "slit", ... */
    size_t count;
    /* Those of a filled part are in order round it. If it is unbounded, the first and the last are
     * rays, and the way round comes in along the first. */
    Edge *edges;
    /* If this is not NULL, the one edge is only the pattern of the sides: see part_recursive.h. */
    const struct Recursion *recursion;
    XComplex centre;
    double radius;   /* with the centre: of a disk or an arc; otherwise 0 */
    Node node, only; /* its tree; and the leaf of that, if it has one edge */
    Spline *splines; /* which its edges follow, if it is a curve or an ellipse */
    size_t spline_count;
    Arena arena;
    uint64_t print; /* of its constructor's arguments */
} Part;

Part *part_disk(XComplex centre, XReal radius, Error *err);
Part *part_slit(XComplex a, XComplex b, Error *err);
Part *part_arc(XComplex centre, XReal radius, XReal from, XReal to, Error *err);
Part *part_ray(XComplex a, XReal angle, Error *err);
Part *part_halfplane(XComplex a, XComplex b, Error *err);
Part *part_wedge(XComplex apex, XReal from, XReal to, Error *err);
Part *part_ellipse(Complex centre, double a, double b, double angle, Error *err);
Part *part_curve(const SampledCurve *curve, bool closed, Error *err);

/* A vertex, and the point that bends the side after it into an arc. */
typedef struct Corner {
    Complex z, through;
    bool bent;
} Corner;

/* A polygon if `closed`, else a polyline. Repeated vertices are passed over. */
Part *part_chain(const Corner *corners, size_t count, bool closed, Error *err);
uint64_t part_chain_fingerprint(const Corner *corners, size_t count, bool closed);

/* A part of any circlines, with their `filled` sides set. */
Part *part_of_edges(const char *name, const Edge *edges, size_t count, Error *err);

/* Sets the fingerprint of a part, unless that is NULL, and returns the part. */
Part *part_signed(Part *part, uint64_t print);

void part_free(Part *part);

static inline bool part_is_filled(const Part *part) {
    return part->edges[0].filled != 0;
}

/* For constructors: a part with room for `count` edges; and its tree, once they are set.
 * part_finish frees a part that it refuses. */
Part *part_begin(const char *name, size_t count, Error *err);
Part *part_finish(Part *part, Error *err);

/* In place of part_finish, for a constructor that has made the tree of the edges itself. */
void part_set_tree(Part *part, const Node *edges);

#endif
