/* The marks of a spline, and what their polygon tells of the curve: its loops and its area. */
#ifndef GFUN_GEOMETRY_CURVE_SPLINE_MARKS_H
#define GFUN_GEOMETRY_CURVE_SPLINE_MARKS_H

#include "geometry/curve/spline.h"

/* Sets the marks of a spline that has its spans. An error gives the t of a kink or a stop. */
bool spline_mark(Spline *spline, Error *err);

/* Whether a higher derivative jumps where span k > 0 begins, as the curvature does at the nose of
 * an airfoil that is made of an upper and a lower half. */
bool spline_has_seam(const Spline *spline, size_t k);

/* The signed area that the line from `origin` to the moving point sweeps. */
double spline_swept_area(const Spline *spline, Complex origin);

/* Chord k runs from mark k to mark k + 1. This says whether the meeting of two counts. */
typedef bool LoopTest(void *context, size_t earlier, size_t later);

/* Finds the first loop that closes between the marks `first` and `last`, and gives its two chords
 * that meet. With a test, only the meetings that pass it count. */
bool marks_find_loop(const SplineMark *marks, size_t first, size_t last, LoopTest *test,
                     void *context, size_t loop[2]);

#endif
