/* A subset of the boundary, over which harmonic measure is summed: all that lies in a closed disk
 * about the base, or in a shape. */
#ifndef GFUN_SOLVE_MEASURE_SUBSET_H
#define GFUN_SOLVE_MEASURE_SUBSET_H

#include "geometry/set/node.h"

/* A stretch of an edge, in the frame of the base. */
typedef struct Stretch {
    Edge edge;
    Hull hull;
    XReal t[2]; /* in increasing order */
} Stretch;

typedef enum Inclusion { INCLUDES_NONE, INCLUDES_ALL, INCLUDES_SOME } Inclusion;

typedef struct Subset Subset;

typedef void CutVisit(void *context, Precise t);

typedef struct SubsetKind {
    /* How much it includes of what lies in a hull; that is `group`, unless this is NULL. It may say
     * INCLUDES_SOME when it cannot tell. */
    bool (*includes)(Subset *subset, const Hull *hull, const Placed *group, Inclusion *inclusion,
                     Error *err);
    /* Visits each t at which a stretch may enter or leave it, and perhaps others. */
    bool (*cut)(const Subset *subset, const Stretch *stretch, CutVisit *visit, void *context,
                Error *err);
    /* Whether it holds a stretch from a to b, between which there is no cut. */
    bool (*holds)(const Subset *subset, const Stretch *stretch, XReal a, XReal b, bool *holds,
                  Error *err);
    /* The speed, in t, at which a stretch crosses its border at the cut t; 0 if it does not. */
    double (*crossing_speed)(const Subset *subset, const Stretch *stretch, Precise t);
} SubsetKind;

struct Subset {
    const SubsetKind *kind;
    double radius; /* of a disk */
    Placed shape;
    long covered, not_covered; /* of the groups that the shape has met so far */
};

Subset subset_disk(double radius);
Subset subset_shape(Placed shape);

/* No tolerance is taken to be more than this share of the size of the part that it is applied to.
 */
#define SMALL_SHARE_OF_PART 1e-3

#endif
