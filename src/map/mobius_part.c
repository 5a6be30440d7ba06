/* The image of one part. A conformal map keeps left and right, so each edge keeps the side on which
 * it is filled; only a filled part that holds the pole is turned inside out. */
#include "map/mobius.h"

#include "geometry/curve/circline.h"
#include "geometry/set/part_recursive.h"
#include "geometry/set/set.h"

#include <stdlib.h>

typedef ARRAY(Edge) Edges;

static XComplex pole_of(const Mobius *m) {
    return -m->d / m->c;
}

/* The k for which the map is a / c + k / (z - pole). */
static XComplex residue_of(const Mobius *m) {
    return (m->b * m->c - m->a * m->d) / (m->c * m->c);
}

void mobius_circle(const Mobius *m, XComplex *centre, XReal *radius) {
    XComplex k = residue_of(m), d = *centre - pole_of(m);
    XReal power = (xmodulus(d) - *radius) * (xmodulus(d) + *radius);
    *centre = m->a / m->c + k * xconj(d) / power;
    *radius *= xmodulus(k) / xfabs(power);
}

static XComplex image_at(const Mobius *m, const Edge *edge, XReal t) {
    return t == RAY_SPAN ? m->a / m->c : mobius_apply(m, edge_point(edge, t));
}

/* The image of the stretch from t to the pole, which lies ahead or behind. */
static bool add_ray(Edges *images, const Mobius *m, const Edge *edge, XReal t, bool ahead,
                    Error *err) {
    XComplex k = residue_of(m);
    XComplex heading = t == RAY_SPAN
                           ? -k / edge->tangent
                           : mobius_slope(m, edge_point(edge, t)) * edge_velocity(edge, t);
    Edge ray = circline_ray(image_at(m, edge, t), cprecise(ahead ? heading : -heading));
    ray.filled = ahead ? edge->filled : -edge->filled;
    return PUSH(images, err, ray);
}

/* Whether the edge whose images come next is the first ray of a filled part. */
static bool comes_in(const Edges *images, const Edge *edge) {
    return edge_is_ray(edge) && edge->filled && images->n == 0;
}

/* An arc is fixed by its ends and its first heading. That of a filled part's first ray runs back to
 * its start, to keep the edges in order round the part. */
static bool add_arc(Edges *images, const Mobius *m, const Edge *edge, Error *err) {
    XComplex from = image_at(m, edge, 0), to = image_at(m, edge, edge->span);
    XComplex tangent = mobius_slope(m, edge->from) * edge->tangent;
    XReal half = xarg((to - from) * xconj(tangent));
    XComplex through = (from + to) / 2 - I * (to - from) / 2 * xtan(half / 2);
    bool back = comes_in(images, edge);
    Edge arc;
    if (!circline_through(back ? to : from, through, back ? from : to, &arc))
        return FAIL(err, "the pole is so near an edge that its image is all but a whole circle");
    arc.filled = back ? -edge->filled : edge->filled;
    return PUSH(images, err, arc);
}

static bool add_circle(Edges *images, const Mobius *m, const Edge *edge, Error *err) {
    XComplex centre = circline_centre(edge);
    XReal radius = 1 / xfabs(edge->curvature);
    bool inside_out = (xmodulus(pole_of(m) - centre) < radius) != (edge->curvature < 0);
    mobius_circle(m, &centre, &radius);
    Edge circle = circline_arc(centre, radius, 0, 2 * XPI);
    circle.filled = inside_out ? -edge->filled : edge->filled;
    return PUSH(images, err, circle);
}

/* A pole within this of an edge lies on it: twice the noise of the edge and of the pole. */
static double pole_tolerance(const Mobius *m, const Edge *edge) {
    return 2 * (edge_noise(edge, pole_of(m)) + DBL_EPSILON * modulus(pole_of(m)));
}

static bool add_images(Edges *images, const Mobius *m, const Edge *edge, Error *err) {
    XComplex pole = pole_of(m);
    Range range = edge_distances(edge, pole, 0, edge->span);
    double tolerance = pole_tolerance(m, edge);
    if (range.least > tolerance)
        return (edge_is_circle(edge) ? add_circle : add_arc)(images, m, edge, err);
    if (edge_is_circle(edge))
        return add_ray(images, m, edge, range.t_greatest, true, err) &&
               add_ray(images, m, edge, range.t_greatest, false, err);
    bool back = comes_in(images, edge);
    for (int k = 0; k < 2; k++) {
        XReal t = k == back ? 0 : edge->span;
        if (xmodulus(edge_point(edge, t) - pole) > tolerance &&
            !add_ray(images, m, edge, t, t == 0, err))
            return false;
    }
    return true;
}

static void reverse(Edge *first, Edge *end) {
    for (; first + 1 < end; first++) {
        Edge held = *first;
        *first = *--end;
        *end = held;
    }
}

/* Turns the list round so that two rays which follow each other are its last and its first. */
static void start_at_infinity(Edges *images) {
    Edge *first = images->at, *end = first + images->n;
    for (Edge *edge = first + 1; edge < end; edge++)
        if (first->filled && edge_is_ray(edge - 1) && edge_is_ray(edge)) {
            reverse(first, edge);
            reverse(edge, end);
            reverse(first, end);
            return;
        }
}

/* Two unit tangents are parallel if they differ by less than the first of these, and opposite if
 * their sum is less than the second. Each has passed through the map's derivative, which costs tens
 * of roundings, or thousands near the pole. The second only chooses a name. */
#define PARALLEL 1e-12
#define OPPOSITE 1e-14

/* Whether a filled image has no rays, or just two that are not parallel. */
static bool is_a_region(const Edges *images) {
    const Edge *first = images->at, *last = first + images->n - 1;
    size_t rays = 0;
    for (const Edge *edge = first; edge <= last; edge++)
        rays += edge_is_ray(edge);
    return rays == 0 || (rays == 2 && edge_is_ray(first) && edge_is_ray(last) &&
                         xmodulus(first->tangent - last->tangent) > PARALLEL);
}

/* The two rays of a half-plane make one circle, or one line. */
static size_t whole_edges(const Mobius *m, const Placed *part, Edge *whole) {
    const Part *own = part->node->part;
    if (own->count != 2 || !edge_is_ray(own->edges) || !edge_is_ray(own->edges + 1))
        return 0;
    Edge ray = placed_edge(part, own->edges), other = placed_edge(part, own->edges + 1);
    XReal height = xcross(ray.tangent, pole_of(m) - ray.from);
    if (ray.from != other.from || xmodulus(ray.tangent + other.tangent) > 4 * DBL_EPSILON)
        return 0;
    XComplex far = m->a / m->c, k = residue_of(m);
    if (xfabs(height) <= pole_tolerance(m, &ray)) {
        whole[0] = circline_ray(far, cprecise(-k / ray.tangent));
        whole[1] = circline_ray(far, cprecise(k / ray.tangent));
        whole[0].filled = ray.filled;
        whole[1].filled = -ray.filled;
        return 2;
    }
    XComplex spoke = k / (-2 * I * height * ray.tangent);
    whole[0] = circline_arc(far + spoke, xmodulus(spoke), 0, 2 * XPI);
    whole[0].filled = height < 0 ? ray.filled : -ray.filled;
    return 1;
}

static const char *name_of(const Edges *edges) {
    const Edge *first = edges->at;
    if (first->filled)
        return edges->n == 2 && edge_is_ray(first) && edge_is_ray(first + 1)
                   ? (xmodulus(first[0].tangent + first[1].tangent) < OPPOSITE ? "halfplane"
                                                                               : "wedge")
                   : "polygon";
    return edges->n > 1         ? "polyline"
           : edge_is_ray(first) ? "ray"
           : first->curvature   ? "arc"
                                : "slit";
}

static Part *part_of_images(const Edges *images, Error *err) {
    const Edge *first = images->at;
    for (size_t k = 0; k < images->n; k++)
        if (!(xmodulus(first[k].from) <= MAX_COORDINATE && first[k].span >= 1 / MAX_COORDINATE)) {
            error_set(err, "the image is too large or too small for a shape");
            return NULL;
        }
    if (first->filled && !is_a_region(images)) {
        error_set(err, "the pole lies at a cusp of a filled part, or on two of its sides to within "
                       "rounding: no shape is like its image");
        return NULL;
    }
    if (images->n == 1 && first->filled)
        return part_disk(circline_centre(first), 1 / first->curvature, err);
    Part *part = part_of_edges(name_of(images), first, images->n, err);
    if (part && images->n == 1 && first->curvature != 0) {
        part->centre = circline_centre(first);
        part->radius = 1 / xfabs(first->curvature);
    }
    return part;
}

static Shape *image_of_edges(const Mobius *m, const Placed *part, bool *inside_out, Error *err) {
    const Part *own = part->node->part;
    Spot spot;
    XReal depth;
    Edge whole[2];
    if (!edge_is_circline(own->edges)) {
        error_set(err, "only lines and circles have images under a Mobius map, not this %s",
                  own->name);
        return NULL;
    }
    if (!set_depth(part, pole_of(m), &depth, &spot, err))
        return NULL;
    Edge nearest = spot_edge(&spot);
    *inside_out = depth > pole_tolerance(m, &nearest);
    Edges images = {0};
    size_t wholes = whole_edges(m, part, whole);
    bool ok = true;
    for (size_t k = 0; ok && k < (wholes ? wholes : own->count); k++) {
        Edge edge = wholes ? whole[k] : placed_edge(part, &own->edges[k]);
        ok = wholes ? PUSH(&images, err, edge) : add_images(&images, m, &edge, err);
    }
    for (size_t k = 0; *inside_out && k < images.n; k++)
        images.at[k].filled *= -1;
    ok = ok && (images.n > 0 || FAIL(err, "a part is lost in the rounding of the pole"));
    if (ok && images.n > 2)
        start_at_infinity(&images);
    Shape *image = ok ? shape_of_part(part_of_images(&images, err), err) : NULL;
    free(images.at);
    return image;
}

/* The sides of a recursive polygon have images that are not similar, so they are listed first. */
Shape *mobius_part(const Mobius *m, const Placed *part, bool *inside_out, Error *err) {
    if (!part->node->part->recursion)
        return image_of_edges(m, part, inside_out, err);
    Corner *corners = recursive_corners(part->node->part, err);
    Part *listed = corners ? part_chain(corners, (size_t)part->node->edges, true, err) : NULL;
    Placed in_place = *part;
    in_place.node = listed ? &listed->node : NULL;
    Shape *image = listed ? image_of_edges(m, &in_place, inside_out, err) : NULL;
    part_free(listed);
    free(corners);
    return image;
}
