/* Each piece outside a spanning forest of the graph gets a random label, and each piece of the
 * forest the exclusive or of the labels whose cycles run through it. A closed path then crosses
 * labels that cancel, and the labels that a ray from z crosses name the face of z. */
#include "geometry/scene/faces.h"

#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "base/union_find.h"
#include "geometry/curve/circline.h"
#include "geometry/curve/meeting.h"

#include <stdlib.h>

/* The direction of the test rays, which no user's ray is likely to share. */
#define HEADING XCMPLX(0.943507L, 0.3313525930953310043826L)

static XComplex in_ray_frame(XComplex z) {
    return z * xconj(HEADING);
}

typedef struct Link {
    const Edge *edge;
    XReal t[2];
    size_t vertex[2];
    uint64_t label;
} Link;

typedef ARRAY(Link) Links;

static int by_start(const void *a, const void *b) {
    const Link *p = a, *q = b;
    return (p->t[0] > q->t[0]) - (p->t[0] < q->t[0]);
}

/* The arcs of the capture circle between the vertices on it. */
static bool link_circle(Links *links, const Scene *scene, const Edge *circle, Error *err) {
    size_t first = links->n;
    for (size_t v = 0; v < scene->vertices.n; v++) {
        const Vertex *vertex = &scene->vertices.at[v];
        XReal t = scene->radius * xfmod(xarg(vertex->z) + 2 * XPI, 2 * XPI);
        if (vertex->on_circle && vertex->degree > 0 &&
            !PUSH(links, err, (Link){circle, {t}, {v}, 0}))
            return false;
    }
    if (links->n == first) /* a loop at a vertex that no ray uses */
        return PUSH(links, err,
                    (Link){circle, {0, circle->span}, {VERTEX_AT_INFINITY, VERTEX_AT_INFINITY}, 0});
    qsort(links->at + first, links->n - first, sizeof(Link), by_start);
    for (size_t k = first; k < links->n; k++) {
        const Link *next = &links->at[k + 1 < links->n ? k + 1 : first];
        links->at[k].t[1] = next->t[0] + (k + 1 < links->n ? 0 : circle->span);
        links->at[k].vertex[1] = next->vertex[0];
    }
    return true;
}

/* A vertex, while the forest is stripped leaf by leaf. */
typedef struct Twig {
    size_t degree, links; /* of the forest; `links` is the exclusive or of their indices */
    uint64_t label;
} Twig;

static void attach(Twig *twigs, const Link *link, size_t index, int change) {
    for (int end = 0; end < 2; end++) {
        Twig *twig = &twigs[link->vertex[end]];
        twig->degree += change;
        twig->links ^= change ? index : 0;
        twig->label ^= link->label;
    }
}

static bool label_links(Links *links, size_t vertices, Error *err) {
    size_t *parent = NEW(size_t, vertices, err);
    Twig *twigs = parent ? NEW(Twig, vertices, err) : NULL;
    for (size_t v = 0; twigs && v < vertices; v++)
        parent[v] = v;
    for (size_t k = 0; twigs && k < links->n; k++) {
        Link *link = &links->at[k];
        bool in_forest = union_find_join(parent, link->vertex[0], link->vertex[1]);
        link->label = in_forest ? 0 : fingerprint_real(1, (double)k);
        attach(twigs, link, k, in_forest);
    }
    for (size_t start = 0; twigs && links->n > 0 && start < vertices; start++)
        for (size_t v = start; twigs[v].degree == 1;) {
            Link *link = &links->at[twigs[v].links];
            link->label = twigs[v].label;
            attach(twigs, link, twigs[v].links, -1);
            v = link->vertex[0] + link->vertex[1] - v;
        }
    free(parent);
    free(twigs);
    return twigs != NULL;
}

typedef struct Fencer {
    Faces *faces;
    Fence fence; /* its start is set */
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

/* Links that share a vertex must agree on its height to the last bit. */
static XReal end_height(const Scene *scene, const Link *link, int end) {
    size_t v = link->vertex[end];
    return ximag(in_ray_frame(v == VERTEX_AT_INFINITY ? edge_point(link->edge, link->t[end])
                                                      : scene->vertices.at[v].z));
}

static bool fence_link(Faces *faces, const Scene *scene, const Link *link, Error *err) {
    const Edge *edge = link->edge;
    Fencer f = {faces, {edge, {link->t[0]}, {end_height(scene, link, 0)}, link->label}, true, err};
    XReal t = link->t[0];
    while (t < link->t[1]) {
        XReal next =
            xfmin(t + (edge == faces->circle ? 1 : 4) * edge->kind->stride(edge, t), link->t[1]);
        edge->kind->turns(edge, &(Quadratic){0, I * HEADING, 0}, t, next, end_fence, &f);
        if (next < link->t[1])
            end_fence(&f, next);
        t = next;
    }
    end_fence_at_height(&f, link->t[1], end_height(scene, link, 1));
    return f.ok;
}

static bool index_fences(Faces *faces, Error *err) {
    Box *boxes = TAKE(&faces->arena, Box, faces->fences.n, err);
    for (size_t k = 0; boxes && k < faces->fences.n; k++) {
        if (!interrupt_poll(err))
            return false;
        const Fence *fence = &faces->fences.at[k];
        Hull hull = edge_hull(fence->edge, fence->t[0], fence->t[1]);
        hull = hull_moved(&hull, &(Similarity){xconj(HEADING), 0, false});
        boxes[k] = box_of_hull(&hull, 16 * fence->edge->noise);
    }
    return boxes && boxes_index(&faces->index, boxes, faces->fences.n, &faces->arena, err);
}

bool faces_build(Faces *faces, const Scene *scene, Error *err) {
    Links links = {0};
    faces->circle = TAKE(&faces->arena, Edge, 1, err);
    bool ok = faces->circle != NULL;
    for (size_t k = 0; ok && k < scene->pieces.n; k++) {
        const Piece *p = &scene->pieces.at[k];
        ok = PUSH(&links, err,
                  (Link){&p->strand->edge, {p->t[0], p->t[1]}, {p->vertex[0], p->vertex[1]}, 0});
    }
    if (ok && scene->radius < INFINITY) {
        *faces->circle = circline_arc(0, scene->radius, 0, 2 * XPI);
        ok = link_circle(&links, scene, faces->circle, err);
    }
    ok = ok && label_links(&links, scene->vertices.n, err);
    for (size_t k = 0; ok && k < links.n; k++)
        ok = interrupt_poll(err) && fence_link(faces, scene, &links.at[k], err);
    free(links.at);
    return ok && index_fences(faces, err);
}

void faces_clear(Faces *faces) {
    free(faces->fences.at);
    arena_clear(&faces->arena);
    *faces = (Faces){0};
}

typedef struct Probe {
    const Faces *faces;
    XComplex z, turned;
    uint64_t name;
} Probe;

static bool cross_fence(void *context, size_t k) {
    Probe *probe = context;
    const Fence *fence = &probe->faces->fences.at[k];
    XReal height = ximag(probe->turned);
    if (!fence->label || (fence->height[0] > height) == (fence->height[1] > height))
        return true;
    bool ahead = probe->faces->index.boxes[k].low[0] > xreal(probe->turned);
    if (!ahead) {
        XReal t = fence->edge->kind->crossing(fence->edge, &(Quadratic){probe->z, I * HEADING, 0},
                                              fence->t[0], fence->t[1]);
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
    return !meeting_on_edge(fence->edge, fence->t[0], fence->t[1], probe->z,
                            meeting_snap(fence->edge, fence->edge), &t);
}

bool faces_on_border(const Faces *faces, XComplex z) {
    Box at = box_around(in_ray_frame(z), 0);
    return !boxes_visit(&faces->index, &at, misses_fence, &(Probe){faces, .z = z});
}
