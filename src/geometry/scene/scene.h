/* The boundary inside one capture circle, as a plane graph. Edges are cut where they meet one
 * another or the circle; what is repeated, buried in a filled part or outside the circle is gone.
 * The circle is centred at 0.
 *
 * The graph is a half-edge arrangement. Its edges are the pieces of the boundary and the arcs of
 * the capture circle, and each knows its two neighbours round the vertex at either end. */
#ifndef GFUN_GEOMETRY_SCENE_SCENE_H
#define GFUN_GEOMETRY_SCENE_SCENE_H

#include "geometry/scene/frontier.h"

/* All rays end at this vertex. Its `z` means nothing. */
enum { VERTEX_AT_INFINITY = 0 };

typedef struct Vertex {
    XComplex z;
    Complex z_rest; /* see precise.h */
    bool on_circle;
    bool crosses;  /* an edge passes through the circle here, and does not just touch it or end */
    int degree;    /* how many ends of pieces are here; arcs of the circle do not count */
    double widest; /* the greatest angle of a sector of the domain here */
    bool data_singular; /* the boundary values are not smooth here */
} Vertex;

/* Whether two pieces leave a vertex in opposite directions, to rounding: as where a closed curve
 * starts, or where a piece was split. */
static inline bool vertex_is_straight(const Vertex *vertex) {
    return vertex->degree == 2 && fabs(vertex->widest - PI) < 1e-12;
}

static inline PreciseComplex vertex_point(const Vertex *vertex) {
    return (PreciseComplex){vertex->z, vertex->z_rest};
}

/* An edge of the arrangement as it leaves the vertex at one of its ends. The number 2 e + end
 * stands for that end of edge e, where the arcs are counted first and then the pieces. */
typedef size_t HalfEdge;

/* The two ways round a vertex. They index the sides of a half-edge: looking away from the vertex,
 * the counter-clockwise side is the left. At infinity they are as seen from the finite plane. */
enum { COUNTER_CLOCKWISE = 0, CLOCKWISE = 1 };

/* The next half-edge round a vertex, and the angle from this one to it. */
typedef struct Turn {
    HalfEdge to;
    double angle;
} Turn;

/* The stretch t[0] <= t <= t[1] of a strand, which meets nothing between its ends. */
typedef struct Piece {
    const Strand *strand;
    XReal t[2];
    size_t vertex[2];
    int filled;           /* the side that belongs to the set: 1 left, -1 right, 0 neither */
    bool whole;           /* it is a whole edge, and meets nothing */
    bool parallel;        /* it is a ray beside a parallel ray, and one of the two is a slit */
    double t_rest[2];     /* see precise.h */
    Turn turns[2][2];     /* by end and side */
    double sectors[2][2]; /* the angles of those turns, but 0 where the sector is filled */
    int data_degree;      /* of a polynomial that fits the boundary values, if they were surveyed */
} Piece;

/* A parameter on a piece, with its rest if it is that of an end. */
static inline Precise piece_parameter(const Piece *piece, XReal t) {
    return (Precise){t, t == piece->t[0]   ? piece->t_rest[0]
                        : t == piece->t[1] ? piece->t_rest[1]
                                           : 0};
}

/* A share of the way along a piece that is no likely point of symmetry, and so of a contact. */
#define GENERIC_SHARE 0.47

/* Boundary that lies on the capture circle. It runs counter-clockwise through `angle`. */
typedef struct Rim {
    XComplex from, to;
    double angle;
    size_t vertex[2]; /* at `from` and `to` */
    Complex from_rest, to_rest;
} Rim;

typedef struct Scene {
    double radius; /* of the capture circle; INFINITY if there is none */
    Frontier frontier;
    ARRAY(Vertex) vertices;
    ARRAY(Piece) pieces;
    ARRAY(Rim) rims;
    /* The capture circle, cut at the ends of pieces and rims into counter-clockwise arcs. If
     * nothing meets it, it is one loop at VERTEX_AT_INFINITY, which no ray then uses. */
    Strand *circle;
    ARRAY(Piece) arcs;
    /* The greatest roundoff in the position of a piece, over its distance from 0. */
    double position_roundoff;
    /* The share of the circle along which roundoff may have moved the points where pieces meet it
     * at a small angle. */
    double grazing_roundoff;
} Scene;

/* Start from {0}; release with scene_clear, also after an error. */
bool scene_build(Scene *scene, const SceneRequest *request, Error *err);
void scene_clear(Scene *scene);

/* The next edge round a vertex: end `end` of a piece, or of an arc of the capture circle, whose
 * index among the arcs is then `piece`. */
typedef struct Neighbour {
    bool is_capture_circle;
    size_t piece;
    int end;
    double angle;
} Neighbour;

/* The neighbour of a piece round the vertex at one of its ends, on the side COUNTER_CLOCKWISE or
 * CLOCKWISE, with the angle between the two whether or not that sector is filled. At a tip it is
 * the piece itself, at 2 pi. At infinity the angle is that between the directions of the rays, and
 * is 0 if they are parallel. */
Neighbour scene_neighbour(const Scene *scene, size_t piece, int end, int side);

/* Cuts a piece at a t strictly between its ends, in constant time. The part before t stays at
 * `piece`; the part after t becomes the last piece, and the cut the last vertex. Pointers to pieces
 * and vertices do not survive this. After a failure the scene is as it was. */
bool scene_split_piece(Scene *scene, size_t piece, XReal t, Error *err);

static inline size_t scene_edge_count(const Scene *scene) {
    return scene->arcs.n + scene->pieces.n;
}

/* Edge e of the arrangement: an arc or a piece. */
static inline Piece *scene_edge(const Scene *scene, size_t e) {
    return e < scene->arcs.n ? &scene->arcs.at[e] : &scene->pieces.at[e - scene->arcs.n];
}

static inline HalfEdge half_edge_of_piece(const Scene *scene, size_t piece, int end) {
    return 2 * (scene->arcs.n + piece) + end;
}

/* The arc or piece along which a half-edge runs. */
static inline Piece *half_edge_piece(const Scene *scene, HalfEdge h) {
    return scene_edge(scene, h / 2);
}

/* The end of its piece at which a half-edge starts. */
static inline int half_edge_end(HalfEdge h) {
    return (int)(h % 2);
}

/* The same edge in the other direction. */
static inline HalfEdge half_edge_twin(HalfEdge h) {
    return h ^ 1;
}

static inline bool half_edge_is_arc(const Scene *scene, HalfEdge h) {
    return h / 2 < scene->arcs.n;
}

/* The half-edge that follows h in the walk round the face on its left. */
HalfEdge half_edge_next(const Scene *scene, HalfEdge h);

/* What the roundoff in the scene may do to a harmonic measure at 0 that has this value. Moving the
 * boundary by a share e of its distance from 0 changes the measure by about e (1 - value). */
static inline double scene_roundoff_error(const Scene *scene, double value) {
    return scene->position_roundoff * clamp(1 - value, 0, 1) + scene->grazing_roundoff;
}

/* An edge that comes within this distance of the circle |z| = r touches it: the user's numbers
 * cannot tell that from contact. It is the mean of the noises of the edge and of the circle. */
static inline double scene_noise(const Edge *edge, double r) {
    return (edge->noise + DBL_EPSILON * r) / 2;
}

typedef enum CircleSide { INSIDE_CIRCLE, ON_CIRCLE, OUTSIDE_CIRCLE } CircleSide;

/* Where a stretch of an edge lies that does not cross the circle |z| = r by more than `noise`. */
CircleSide scene_side(const Edge *edge, XReal t0, XReal t1, double r, double noise);

/* The harmonic measure of the rims, in the capture disk, at anchor + offset. */
double scene_rim_measure(const Scene *scene, Complex anchor, Complex offset);

#endif
