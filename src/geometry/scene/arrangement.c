/* Moving about the half-edge arrangement, and cutting one of its pieces. */
#include "geometry/scene/scene.h"

static Turn *turn_of(const Scene *scene, HalfEdge h, int side) {
    return &half_edge_piece(scene, h)->turns[half_edge_end(h)][side];
}

Neighbour scene_neighbour(const Scene *scene, size_t piece, int end, int side) {
    Turn turn = scene->pieces.at[piece].turns[end][side];
    bool is_arc = half_edge_is_arc(scene, turn.to);
    size_t index = turn.to / 2 - (is_arc ? 0 : scene->arcs.n);
    return (Neighbour){is_arc, index, half_edge_end(turn.to), turn.angle};
}

/* A walk with the face on its left leaves a vertex by the edge that is next clockwise from the way
 * back. Infinity is seen from the other side, so there it is the next counter-clockwise. */
HalfEdge half_edge_next(const Scene *scene, HalfEdge h) {
    HalfEdge back = half_edge_twin(h);
    bool at_infinity = half_edge_piece(scene, back)->t[half_edge_end(back)] == RAY_SPAN;
    return turn_of(scene, back, at_infinity ? COUNTER_CLOCKWISE : CLOCKWISE)->to;
}

/* The half-edge `heir`, which has a copy of the turns of `old`, takes its place round a vertex. */
static void replace_half_edge(Scene *scene, HalfEdge old, HalfEdge heir) {
    for (int side = 0; side < 2; side++) {
        Turn *turn = turn_of(scene, heir, side);
        if (turn->to == old)
            turn->to = heir;
        else
            turn_of(scene, turn->to, 1 - side)->to = heir;
    }
}

bool scene_split_piece(Scene *scene, size_t piece, XReal t, Error *err) {
    size_t rest = scene->pieces.n, vertex = scene->vertices.n;
    PreciseComplex z = edge_precise_point(&scene->pieces.at[piece].strand->edge, precise(t));
    if (!PUSH(&scene->vertices, err, (Vertex){z.value, z.rest, .degree = 2, .widest = PI}))
        return false;
    if (!PUSH(&scene->pieces, err, scene->pieces.at[piece])) {
        scene->vertices.n--;
        return false;
    }
    HalfEdge backward = half_edge_of_piece(scene, piece, 1);
    HalfEdge forward = half_edge_of_piece(scene, rest, 0);
    replace_half_edge(scene, backward, half_edge_twin(forward));
    Piece *before = &scene->pieces.at[piece], *after = &scene->pieces.at[rest];
    before->t[1] = after->t[0] = t;
    before->t_rest[1] = after->t_rest[0] = 0;
    before->vertex[1] = after->vertex[0] = vertex;
    before->whole = after->whole = false;
    for (int side = 0; side < 2; side++) {
        before->turns[1][side] = (Turn){forward, PI};
        after->turns[0][side] = (Turn){backward, PI};
        before->sectors[1][side] = after->sectors[0][side] = PI;
    }
    return true;
}
