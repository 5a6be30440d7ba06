/* Faces are told apart by labels on the edges of the arrangement. Each edge outside a spanning
 * forest gets a random label, and each edge of the forest the exclusive or of the labels whose
 * cycles run through it. A closed path then crosses labels that cancel, so the labels that a ray
 * from z crosses name the face of z. This uses no angles, and so no tangency can mislead it. */
#include "geometry/scene/faces.h"

#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "base/union_find.h"
#include "geometry/curve/meeting.h"

#include <stdlib.h>

/* The direction of the test rays: of modulus 1, and one that no user's ray is likely to share. */
#define HEADING XCMPLX(XLITERAL(0.943507), XLITERAL(0.3313525930953310043826))

/* A fence is at most this many strides long, so that its box is tight. The capture circle, which
 * every test ray crosses, has fences of one stride. */
enum { FENCE_STRIDES = 4 };

/* The box of a fence is widened by this many times its noise, to hold all that snaps to it. */
enum { BOX_NOISES = 16 };

/* In this frame the test rays run to the right, each at a constant height. */
static XComplex in_ray_frame(XComplex z) {
    return z * xconj(HEADING);
}

/* A vertex, while the forest is stripped leaf by leaf. */
typedef struct ForestVertex {
    size_t degree;  /* in what is left of the forest */
    size_t edges;   /* the exclusive or of the indices of those edges: at a leaf, its one edge */
    uint64_t label; /* the exclusive or of the labels given so far to the edges that end here */
} ForestVertex;

/* Enters edge e at its two ends, where it changes the degree in the forest by 1, 0 or -1. */
static void enter_edge(ForestVertex *forest, const Scene *scene, size_t e, uint64_t label,
                       int change) {
    for (int end = 0; end < 2; end++) {
        ForestVertex *vertex = &forest[scene_edge(scene, e)->vertex[end]];
        vertex->degree += change;
        vertex->edges ^= change ? e : 0;
        vertex->label ^= label;
    }
}

/* The labels round each vertex must cancel, which fixes the label of the one edge at a leaf. */
static void strip_forest(ForestVertex *forest, const Scene *scene, uint64_t *labels) {
    for (size_t start = 0; start < scene->vertices.n; start++)
        for (size_t v = start; forest[v].degree == 1;) {
            size_t e = forest[v].edges;
            const size_t *ends = scene_edge(scene, e)->vertex;
            labels[e] = forest[v].label;
            enter_edge(forest, scene, e, labels[e], -1);
            v = ends[0] == v ? ends[1] : ends[0];
        }
}

static bool label_edges(const Scene *scene, uint64_t *labels, Error *err) {
    size_t *parent = NEW(size_t, scene->vertices.n, err);
    ForestVertex *forest = parent ? NEW(ForestVertex, scene->vertices.n, err) : NULL;
    bool ok = forest != NULL;
    for (size_t v = 0; ok && v < scene->vertices.n; v++)
        parent[v] = v;
    for (size_t e = 0; ok && e < scene_edge_count(scene); e++) {
        const size_t *ends = scene_edge(scene, e)->vertex;
        bool in_forest = union_find_join(parent, ends[0], ends[1]);
        labels[e] = in_forest ? 0 : fingerprint_real(1, (double)e);
        enter_edge(forest, scene, e, labels[e], in_forest);
    }
    if (ok)
        strip_forest(forest, scene, labels);
    free(parent);
    free(forest);
    return ok;
}

/* Cuts one edge into fences. */
typedef struct Fencer {
    Faces *faces;
    Fence fence; /* the one in hand, whose start is set */
    bool ok;
    Error *err;
} Fencer;

static void end_fence_at_height(Fencer *f, XReal t, XReal height) {
    f->fence.t[1] = t;
    f->fence.height[1] = height;
    f->ok = f->ok && PUSH(&f->faces->fences, f->err, f->fence);
    f->fence.t[0] = t;
    f->fence.height[0] = height;
}

static void end_fence(void *context, XReal t) {
    Fencer *f = context;
    end_fence_at_height(f, t, ximag(in_ray_frame(edge_point(f->fence.edge, t))));
}

/* Edges that share a vertex must agree on its height to the last bit. */
static XReal end_height(const Scene *scene, const Piece *piece, int end) {
    size_t v = piece->vertex[end];
    return ximag(in_ray_frame(v == VERTEX_AT_INFINITY
                                  ? edge_point(&piece->strand->edge, piece->t[end])
                                  : scene->vertices.at[v].z));
}

/* A fence ends wherever the height of the edge is stationary. */
static bool add_fences(Faces *faces, const Scene *scene, const Piece *piece, uint64_t label,
                       Error *err) {
    const Edge *edge = &piece->strand->edge;
    int strides = piece->strand == scene->circle ? 1 : FENCE_STRIDES;
    Fencer f = {faces, {edge, {piece->t[0]}, {end_height(scene, piece, 0)}, label}, true, err};
    XReal t = piece->t[0];
    while (t < piece->t[1]) {
        XReal next = xfmin(t + strides * edge->kind->stride(edge, t), piece->t[1]);
        Quadratic height = quadratic_height(0, I * HEADING);
        edge->kind->turns(edge, &height, t, next, end_fence, &f);
        if (next < piece->t[1])
            end_fence(&f, next);
        t = next;
    }
    end_fence_at_height(&f, piece->t[1], end_height(scene, piece, 1));
    return f.ok;
}

static bool index_fences(Faces *faces, Error *err) {
    Box *boxes = TAKE(&faces->arena, Box, faces->fences.n, err);
    for (size_t k = 0; boxes && k < faces->fences.n; k++) {
        if (!interrupt_poll(err))
            return false;
        const Fence *fence = &faces->fences.at[k];
        Hull hull = edge_hull(fence->edge, fence->t[0], fence->t[1]);
        Similarity turn = similarity_of(xconj(HEADING), 0, false);
        hull = hull_moved(&hull, &turn);
        boxes[k] = box_of_hull(&hull, BOX_NOISES * fence->edge->noise);
    }
    return boxes && boxes_index(&faces->index, boxes, faces->fences.n, &faces->arena, err);
}

bool faces_build(Faces *faces, const Scene *scene, Error *err) {
    uint64_t *labels = NEW(uint64_t, scene_edge_count(scene), err);
    bool ok = labels && label_edges(scene, labels, err);
    for (size_t e = 0; ok && e < scene_edge_count(scene); e++)
        ok = interrupt_poll(err) && add_fences(faces, scene, scene_edge(scene, e), labels[e], err);
    free(labels);
    faces->built = ok && index_fences(faces, err);
    return faces->built;
}

void faces_clear(Faces *faces) {
    free(faces->fences.at);
    arena_clear(&faces->arena);
    *faces = (Faces){0};
}

/* The test ray from z. */
typedef struct Probe {
    const Faces *faces;
    XComplex z, turned; /* `turned` is z in the frame of the rays */
    uint64_t name;      /* the exclusive or of the labels crossed so far */
} Probe;

/* A fence is crossed if its ends are on opposite sides of the ray's line, and it meets that line
 * ahead of z. An end on the line counts as below it, so that a vertex is crossed once. */
static bool cross_fence(void *context, size_t k) {
    Probe *probe = context;
    const Fence *fence = &probe->faces->fences.at[k];
    XReal height = ximag(probe->turned);
    if (!fence->label || (fence->height[0] > height) == (fence->height[1] > height))
        return true;
    bool ahead = probe->faces->index.boxes[k].low[0] > xreal(probe->turned);
    if (!ahead) {
        Quadratic above = quadratic_height(probe->z, I * HEADING);
        XReal t = fence->edge->kind->crossing(fence->edge, &above, fence->t[0], fence->t[1]);
        ahead = xdot(HEADING, edge_point(fence->edge, t) - probe->z) > 0;
    }
    probe->name ^= ahead ? fence->label : 0;
    return true;
}

uint64_t faces_name(const Faces *faces, XComplex z) {
    Probe probe = {faces, z, in_ray_frame(z), 0};
    Box ray = box_around(probe.turned, 0);
    ray.high[0] = INFINITY;
    boxes_visit(&faces->index, &ray, cross_fence, &probe);
    return probe.name;
}

static bool misses_fence(void *context, size_t k) {
    const Probe *probe = context;
    const Fence *fence = &probe->faces->fences.at[k];
    XReal t;
    return !meeting_on_edge(fence->edge, fence->t[0], fence->t[1], cprecise(probe->z),
                            meeting_snap(fence->edge, fence->edge), &t);
}

bool faces_on_border(const Faces *faces, XComplex z) {
    Box at = box_around(in_ray_frame(z), 0);
    return !boxes_visit(&faces->index, &at, misses_fence, &(Probe){faces, .z = z});
}
