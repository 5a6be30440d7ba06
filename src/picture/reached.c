#include "picture/reached.h"

#include "geometry/curve/circline.h"
#include "geometry/scene/locator.h"
#include "geometry/set/set.h"

/* This many steps of the locator take a few seconds. */
enum { MOST_STEPS = 8000000 };

/* Sizes in pixels, chosen by eye. What has a smaller radius than the first is reached or not as a
 * whole, and the points that tell are the second away from it. */
static const double WHOLE_PIXELS = 1, ASIDE_PIXELS = 0.25;

typedef struct Painter {
    const Domain *domain;
    Locator *locator;
    double r;
    Pen *pen;
    bool draws_exits;
    Error *err;
} Painter;

/* Sets *reached if either of the points z + aside and z - aside is in the base's face. */
static bool probe_both(Painter *p, XComplex z, Complex aside, bool *reached) {
    for (int sign = 1; sign >= -1 && !*reached; sign -= 2) {
        Location location;
        if (locator_steps(p->locator) > MOST_STEPS)
            return FAIL(p->err, "locating the points would take more than %d steps", MOST_STEPS);
        if (!locator_find(p->locator, z + sign * aside, &location, p->err))
            return false;
        *reached = location.reached;
    }
    return true;
}

/* A stretch of the circle that lies on the boundary is no exit. */
static bool is_drawn(Painter *p, const Edge *edge, XReal t, bool *drawn) {
    XComplex z = edge_point(edge, t), velocity = edge_velocity(edge, t);
    Placed cover = {0};
    *drawn = false;
    if (!probe_both(p, z, I * velocity / xmodulus(velocity) * ASIDE_PIXELS * p->pen->pixel,
                    drawn) ||
        (*drawn && p->draws_exits && !domain_covering(p->domain, z, &cover, p->err)))
        return false;
    *drawn = *drawn && !cover.node;
    return true;
}

/* The stretch of an edge that has been found to be drawn, and is not drawn yet. */
typedef struct Run {
    const Edge *edge;
    XReal from, to;
} Run;

static void end_run(Painter *p, Run *run, XReal next) {
    if (run->to > run->from)
        pen_stroke(p->pen, run->edge, run->from, run->to);
    run->from = run->to = next;
}

static bool is_in_sight(const Painter *p, const Hull *hull) {
    return pen_sees(p->pen, hull) && hull_near(hull, 0) <= p->r + p->pen->pixel;
}

static bool follow_stretch(Painter *p, Run *run, XReal t0, XReal t1) {
    Hull hull = edge_hull(run->edge, t0, t1);
    XReal middle = (t0 + t1) / 2;
    bool seen = is_in_sight(p, &hull), drawn = false;
    if (seen && hull.radius > WHOLE_PIXELS * p->pen->pixel && t0 < middle && middle < t1)
        return follow_stretch(p, run, t0, middle) && follow_stretch(p, run, middle, t1);
    if (seen && !is_drawn(p, run->edge, middle, &drawn))
        return false;
    if (drawn)
        run->to = t1;
    else
        end_run(p, run, t1);
    return true;
}

static bool follow_edge(Painter *p, const Edge *edge) {
    Run run = {edge, 0, 0};
    bool ok =
        follow_stretch(p, &run, 0, edge_is_ray(edge) ? xmodulus(edge->from) + p->r : edge->span);
    end_run(p, &run, 0);
    return ok;
}

static bool dot_if_reached(Painter *p, const Hull *hull) {
    Complex aside = hull->axis * (hull->radius + ASIDE_PIXELS * p->pen->pixel);
    bool reached = false;
    if (!probe_both(p, hull->centre, I * aside, &reached) ||
        !probe_both(p, hull->centre, aside, &reached))
        return false;
    if (reached)
        pen_dot(p->pen, hull);
    return true;
}

static Descent paint_node(void *context, const Placed *placed, const Hull *hull, Error *err) {
    Painter *p = context;
    bool ok;
    (void)err;
    if (!is_in_sight(p, hull))
        return DESCENT_SKIP;
    if (hull->radius < WHOLE_PIXELS * p->pen->pixel) {
        ok = dot_if_reached(p, hull);
    } else if (placed->node->kind == NODE_EDGE) {
        Edge edge = placed_edge(placed, placed->node->edge);
        ok = follow_edge(p, &edge);
    } else {
        return DESCENT_OPEN;
    }
    return ok && p->pen->ok ? DESCENT_SKIP : DESCENT_FAIL;
}

bool reached_draw(const Domain *domain, double r, Pen *boundary, Pen *exits, Error *err) {
    Painter p = {domain, locator_new(domain, r, err), r, boundary, .err = err};
    Edge circle = circline_arc(0, r, 0, 2 * XPI);
    bool ok = p.locator != NULL;
    for (int k = 0; ok && k < domain->root_count; k++)
        ok = set_descend(&domain->roots[k], paint_node, &p, err);
    p.pen = exits;
    p.draws_exits = true;
    ok = ok && follow_edge(&p, &circle);
    locator_free(p.locator);
    return ok;
}
