/* The circular pre-image of the plane less straight slits, by the iteration of Nasser and Green,
 * and its map phi(zeta) = zeta + O(1 / zeta) onto that domain. */
#ifndef GFUN_MAP_PREIMAGE_H
#define GFUN_MAP_PREIMAGE_H

#include "map/slit.h"

/* Each round compares every pair of circles, which at this number takes some seconds. */
enum { MOST_SLITS = 20000 };

/* A circle, with its part sum_p a[p] (radius / (zeta - centre))^(p + 1) of phi. */
typedef struct Circle {
    Slit slit;
    Complex centre;
    double radius;
    double tips[2]; /* the angles that go to centre + half and centre - half, the second greater */
    double neighbour_distance; /* the slit's distance from the others */
    size_t terms;
    Complex *a;
} Circle;

/* Start from {0}; release with preimage_clear, also after an error. */
typedef struct Preimage {
    size_t count, unknowns;
    Circle *circles;
    double miss;          /* how far the images of the circles are from the slits */
    double relative_miss; /* the same, over the least length beside it: see record_miss */
    double measure_error; /* what that may do to the harmonic measure of all the slits together */
    double circle_error;  /* how far that may put the circles, and the values of phi's inverse, from
                             where they belong */
    Arena series;
} Preimage;

typedef enum PreimageUse { FOR_THE_MAP, FOR_A_MEASURE } PreimageUse;

/* The slits must not meet. It aims to bring the relative_miss or, for a measure, the measure_error
 * below `tol`, and reports what it reached. */
bool preimage_build(Preimage *preimage, const Slit *slits, size_t count, PreimageUse use,
                    double tol, int threads, Error *err);
void preimage_clear(Preimage *preimage);

Jet preimage_map(const Preimage *preimage, Complex zeta);

/* phi at an angle on one of the circles, less the centre of its slit. */
Complex preimage_offset(const Preimage *preimage, const Circle *circle, double angle);

/* The zeta that phi takes to z; a point of a slit is taken on its left. False if it cannot be
 * found. Near a tip it is off by the miss over the root of the distance. */
bool preimage_inverse(const Preimage *preimage, Complex z, Complex *zeta);

/* The same, with its derivative, at an offset from a tip of a circle's slit: end 0 is at
 * centre + half, and 1 at centre - half. This is as accurate at the tip as elsewhere. False if the
 * offset is too large for it. */
bool preimage_inverse_near_tip(const Preimage *preimage, const Circle *circle, int end,
                               Complex offset, Jet *zeta);

/* One round: sets the series and the tips for the circles as they stand, and gives their images,
 * each measured from the centre of its circle. */
bool preimage_solve(Preimage *preimage, double log_accuracy, int threads, Slit *images, Error *err);

#endif
