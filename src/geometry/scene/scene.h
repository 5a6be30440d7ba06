/* The boundary inside one capture circle, as a plane graph. Edges are cut where they meet one
 * another or the circle; what is repeated, buried in a filled part or outside the circle is gone.
 * The circle is centred at 0. */
#ifndef GFUN_GEOMETRY_SCENE_SCENE_H
#define GFUN_GEOMETRY_SCENE_SCENE_H

#include "geometry/scene/frontier.h"

enum { VERTEX_AT_INFINITY = 0 }; /* where all rays end */

typedef struct Vertex {
    XComplex z;
    bool on_circle;
    int degree;
    double widest; /* of the domain's sectors here */
    bool rough;    /* the boundary values are not smooth here */
} Vertex;

typedef struct Piece {
    const Strand *strand;
    XReal t[2];
    size_t vertex[2];
    int filled;           /* as in Edge */
    bool whole;           /* a whole edge that meets nothing */
    bool parallel;        /* a ray with a neighbour in its own direction, where one is a slit */
    double sectors[2][2]; /* at each end, the angles of the domain on its two sides, or 0 */
} Piece;

/* Boundary that lies on the capture circle, counter-clockwise. */
typedef struct Rim {
    XComplex from, to;
    double angle;
} Rim;

typedef struct Scene {
    double radius;
    Frontier frontier;
    ARRAY(Vertex) vertices;
    ARRAY(Piece) pieces;
    ARRAY(Rim) rims;
    /* Relative to their distance from 0: the blur of the edges (edge.h), and the vagueness of
     * the points where they graze the circle. */
    double blur, vagueness;
} Scene;

/* Start from {0}; release with scene_clear, also after an error. */
bool scene_build(Scene *scene, const SceneRequest *request, Error *err);
void scene_clear(Scene *scene);

/* What those may do to a probability, seen from 0, that has this value. */
static inline double scene_roundoff_error(const Scene *scene, double value) {
    return scene->blur * clamp(1 - value, 0, 1) + scene->vagueness;
}

/* An edge that comes within this of the capture circle touches it. */
static inline double scene_noise(const Edge *edge, double r) {
    return (edge->noise + DBL_EPSILON * r) / 2;
}

typedef enum CircleSide { INSIDE_CIRCLE, ON_CIRCLE, OUTSIDE_CIRCLE } CircleSide;

/* Where a stretch of an edge lies that does not cross the circle |z| = r by more than `noise`. */
CircleSide scene_side(const Edge *edge, XReal t0, XReal t1, double r, double noise);

/* The angle of a direction at a vertex; on the circle, from 0 to pi, measured from its tangent. */
static inline double scene_heading(const Vertex *vertex, Complex direction) {
    return vertex->on_circle ? fabs(carg(direction * conj(I * (Complex)vertex->z)))
                             : carg(direction);
}

/* The harmonic measure of the rims, in the capture disk, at anchor + offset. */
double scene_rim_measure(const Scene *scene, Complex anchor, Complex offset);

/* The stages of scene_build: cutting the strands into pieces, and measuring the vertices. */
bool scene_cut(Scene *scene, Error *err);
bool scene_measure_vertices(Scene *scene, Error *err);

#endif
