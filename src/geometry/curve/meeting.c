#include "geometry/curve/meeting.h"

#include "geometry/curve/circline.h"

double meeting_snap(const Edge *a, const Edge *b) {
    double shorter = lesser(edge_length(a, 0, a->span), edge_length(b, 0, b->span));
    return lesser(2 * (a->noise + b->noise), GREATEST_SNAP * shorter);
}

bool meeting_on_edge(const Edge *edge, XReal t0, XReal t1, PreciseComplex z, double snap,
                     XReal *t) {
    Range range = edge_distances_from(edge, z, t0, t1);
    *t = range.t_least;
    return range.least <= snap + edge_added_slack(edge, z.value);
}

/* A walk along one edge that looks for the other. */
typedef struct Walk {
    const Edge *along, *other;
    bool swapped; /* `along` is the caller's second edge */
    double snap;
    MeetingVisit *visit;
    void *context;
} Walk;

/* Visits the point of the walk at t, if it lies on the other edge. */
static void try_point(void *context, XReal t) {
    const Walk *w = context;
    PreciseComplex z = edge_quick_point(w->along, t);
    double snap = w->snap + edge_added_slack(w->along, z.value);
    XReal u;
    if (meeting_on_edge(w->other, 0, w->other->span, z, snap, &u))
        w->visit(w->context, w->swapped ? u : t, w->swapped ? t : u);
}

static void try_zero(void *context, XReal t, bool crosses) {
    (void)crosses;
    try_point(context, t);
}

static void try_ends(Walk *w) {
    try_point(w, 0);
    if (!edge_is_ray(w->along))
        try_point(w, w->along->span);
}

/* The distance to the other edge, positive on its left, and the length over which that edge is
 * straight at its nearest point. */
static XReal signed_distance(const Walk *w, XReal t, XReal *straight) {
    PreciseComplex z = edge_quick_point(w->along, t);
    Range range = edge_distances_from(w->other, z, 0, w->other->span);
    XComplex velocity = edge_velocity(w->other, range.t_least);
    *straight = w->other->kind->stride(w->other, range.t_least) * xmodulus(velocity);
    XComplex way = cprecise_sub(z, edge_quick_point(w->other, range.t_least)).value;
    return xcross(velocity, way) < 0 ? -range.least : range.least;
}

static XReal distance_at(const void *context, XReal t) {
    XReal straight;
    return signed_distance(context, t, &straight);
}

/* For two curves without a closed form: samples the signed distance, in steps so short that neither
 * curve turns much within one, and tries its zeros. */
static void march(Walk *w) {
    RootScan scan = {distance_at, w, try_point, w, .noise = w->snap};
    for (XReal t = 0;;) {
        XReal straight, distance = signed_distance(w, t, &straight);
        roots_feed(&scan, t, distance);
        if (t == w->along->span)
            return;
        XReal safe = xfmax(xfabs(distance), straight) / xmodulus(edge_velocity(w->along, t));
        t = xfmin(t + xfmin(w->along->kind->stride(w->along, t), safe) / 2, w->along->span);
    }
}

void meeting_visit(const Edge *a, const Edge *b, MeetingVisit *visit, void *context) {
    double snap = meeting_snap(a, b);
    Walk on_a = {a, b, false, snap, visit, context}, on_b = {b, a, true, snap, visit, context};
    try_ends(&on_a);
    try_ends(&on_b);
    if (!edge_is_circline(a) && !edge_is_circline(b)) {
        march(&on_a);
        return;
    }
    /* The straighter edge gives the quadratic, which is then nearest to a distance. */
    bool quadratic_of_b =
        !edge_is_circline(a) || (edge_is_circline(b) && xfabs(b->curvature) <= xfabs(a->curvature));
    Walk *w = quadratic_of_b ? &on_a : &on_b;
    Quadratic quadratic = circline_quadratic(w->other);
    edge_zeros(w->along, &quadratic, snap / 2, 0, w->along->span, try_zero, w);
}

/* The most that roundoff explains of a step in the parameter t, where the speed is |v|: that of t
 * itself, and that of two points in 64 bits, for which 1/64 of their noise allows 32 times over. */
static XReal longest_step(const Edge *edge, XReal t, XComplex v, double noise) {
    XReal size = edge_is_ray(edge) ? t : edge->span;
    return PARAMETER_ROUNDINGS * XEPSILON * size + noise / 64 / xmodulus(v);
}

static bool is_end(const Edge *edge, Precise t) {
    return t.value == 0 || t.value == edge->span;
}

/* An end stays where it is, and no step passes one. */
static void take_step(const Edge *edge, Precise *t, XReal step) {
    Precise moved = precise_two_sum(t->value, step);
    if (!is_end(edge, *t) && moved.value > 0 && moved.value < edge->span)
        *t = moved;
}

/* One step of Newton's method: for the velocities u and v, the steps solve u da - v db = gap. */
void meeting_refine(const Edge *a, const Edge *b, Precise *on_a, Precise *on_b) {
    if (is_end(a, *on_a) && is_end(b, *on_b))
        return;
    XComplex gap =
        cprecise_rounded(cprecise_sub(edge_precise_point(b, *on_b), edge_precise_point(a, *on_a)));
    XComplex u = edge_velocity(a, on_a->value), v = edge_velocity(b, on_b->value);
    XReal determinant = xcross(u, v);
    if (determinant == 0)
        return;
    XReal da = xcross(gap, v) / determinant, db = xcross(gap, u) / determinant;
    double noise = a->noise + b->noise;
    if (xfabs(da) <= longest_step(a, on_a->value, u, noise) &&
        xfabs(db) <= longest_step(b, on_b->value, v, noise)) {
        take_step(a, on_a, da);
        take_step(b, on_b, db);
    }
}
