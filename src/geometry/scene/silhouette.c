#include "geometry/scene/silhouette.h"

#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"
#include "geometry/scene/scene.h"
#include "geometry/set/set.h"

#include <stdlib.h>

/* A silhouette with more sides saves too little, and those of the levels above would only grow. */
enum { MOST_SIDES = 64 };

/* A vertex lies on a side if it is within this many noises of it, as in meeting_snap. */
enum { SNAP_NOISES = 4 };

/* The walk round the outer face of a scene, which is clockwise round the set. */
typedef struct Circuit {
    const Scene *scene;
    double noise, snap;
    ARRAY(size_t) vertices;
    ARRAY(Edge) sides;
} Circuit;

static bool has_only_segments(const Node *node) {
    for (int k = 0; k < node_children(node); k++)
        if (!has_only_segments(node->below[k]))
            return false;
    return node->kind != NODE_EDGE || edge_is_segment(node->edge);
}

/* A quick test that dismisses clouds and Cantor sets: the halves of one polygon must touch. */
static bool may_have_silhouette(const Node *set) {
    if (set->kind != NODE_PAIR || set->edges > MAX_SILHOUETTE_EDGES || !hull_is_bounded(&set->hull))
        return false;
    double margin = GREATEST_SNAP * set->hull.radius;
    return !hull_apart(&set->below[0]->hull, &set->below[1]->hull, margin) &&
           has_only_segments(set);
}

static void measure_noise(Circuit *c) {
    double shortest = INFINITY;
    for (size_t k = 0; k < c->scene->frontier.strands.n; k++) {
        const Edge *edge = &c->scene->frontier.strands.at[k].edge;
        c->noise = greater(c->noise, edge->noise);
        shortest = lesser(shortest, edge->span);
    }
    c->snap = lesser(SNAP_NOISES * c->noise, GREATEST_SNAP * shortest);
}

static size_t start_of(const Scene *scene, HalfEdge h) {
    return half_edge_piece(scene, h)->vertex[half_edge_end(h)];
}

/* The vertex that is farthest from any one point is a corner of the convex hull. So the widest
 * sector there, which is more than pi, belongs to the outer face. */
static HalfEdge outer_half_edge(const Scene *scene) {
    XComplex origin = scene->vertices.at[start_of(scene, 0)].z;
    HalfEdge outer = 0;
    XReal farthest = 0;
    for (HalfEdge h = 0; h < 2 * scene_edge_count(scene); h++) {
        XReal distance = xmodulus(scene->vertices.at[start_of(scene, h)].z - origin);
        double angle = half_edge_piece(scene, h)->turns[half_edge_end(h)][COUNTER_CLOCKWISE].angle;
        if (distance > farthest && angle > PI) {
            farthest = distance;
            outer = h;
        }
    }
    return outer;
}

static bool walk_round(Circuit *c, Error *err) {
    HalfEdge start = outer_half_edge(c->scene);
    for (HalfEdge h = start; h != start || c->vertices.n == 0; h = half_edge_next(c->scene, h))
        if (!PUSH(&c->vertices, err, start_of(c->scene, h)))
            return false;
    return true;
}

/* Point k of the walk, which ends where it began. */
static XComplex point_of(const Circuit *c, size_t k) {
    return c->scene->vertices.at[c->vertices.at[k % c->vertices.n]].z;
}

/* Whether the walk from point `first` to point `last` keeps to the segment between them. */
static bool runs_straight(const Circuit *c, size_t first, size_t last) {
    if (point_of(c, first) == point_of(c, last))
        return false;
    Edge side = circline_segment(point_of(c, first), point_of(c, last));
    XReal t;
    for (size_t k = first + 1; k < last; k++)
        if (!meeting_on_edge(&side, 0, side.span, cprecise(point_of(c, k)), c->snap, &t))
            return false;
    return true;
}

/* Stops after MOST_SIDES + 1 sides. */
static bool merge_sides(Circuit *c, Error *err) {
    for (size_t first = 0, last = 1; first < c->vertices.n && c->sides.n <= MOST_SIDES;
         first = last++) {
        while (last < c->vertices.n && runs_straight(c, first, last + 1))
            last++;
        Edge side = circline_segment(point_of(c, first), point_of(c, last));
        side.noise = greater(side.noise, c->noise);
        side.filled = -1;
        if (!PUSH(&c->sides, err, side))
            return false;
    }
    return true;
}

static bool is_simple(const Circuit *c) {
    for (size_t j = 0; j < c->vertices.n; j++)
        for (size_t k = 0; k < j; k++)
            if (c->vertices.at[j] == c->vertices.at[k])
                return false;
    return true;
}

/* The walk goes round one component. The others do not cross it, so their vertices tell whether it
 * encloses them. */
static bool holds_all_vertices(const Circuit *c, const Part *part, bool *holds, Error *err) {
    Placed placed = node_root(&part->node, similarity_shift(0), false);
    *holds = true;
    for (size_t v = 0; *holds && v < c->scene->vertices.n; v++) {
        const Vertex *vertex = &c->scene->vertices.at[v];
        XReal depth = 0;
        Spot spot;
        if (vertex->degree > 0 && !set_depth(&placed, vertex->z, &depth, &spot, err))
            return false;
        *holds = depth >= -c->snap;
    }
    return true;
}

/* A walk of two sides goes out along a slit and back. */
static bool make_part(Circuit *c, double edges, Part **part, Error *err) {
    bool is_slit = c->sides.n == 2, holds = false;
    size_t count = is_slit ? 1 : c->sides.n;
    if (count > MOST_SIDES || (double)count >= edges || !(is_slit || is_simple(c)))
        return true;
    if (is_slit)
        c->sides.at[0].filled = 0;
    *part = part_of_edges(is_slit ? "slit" : "polygon", c->sides.at, count, err);
    bool ok = *part && holds_all_vertices(c, *part, &holds, err);
    if (!ok || !holds) {
        part_free(*part);
        *part = NULL;
    }
    return ok;
}

bool silhouette_find(const Node *set, Part **part, Error *err) {
    *part = NULL;
    if (!may_have_silhouette(set))
        return true;
    Placed root = node_root(set, similarity_shift(0), false);
    SceneRequest request = {&root, 1, INFINITY, .least_edges = INFINITY,
                            .most_items = MAX_FRONTIER};
    Scene scene = {0};
    Circuit circuit = {.scene = &scene};
    bool ok = scene_build(&scene, &request, err);
    if (ok && scene.pieces.n > 0) {
        measure_noise(&circuit);
        ok = walk_round(&circuit, err) && merge_sides(&circuit, err) &&
             make_part(&circuit, set->edges, part, err);
    }
    free(circuit.vertices.at);
    free(circuit.sides.at);
    scene_clear(&scene);
    return ok;
}
