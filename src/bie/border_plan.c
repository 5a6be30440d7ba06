/* How many nodes each side needs. If a function of period 1 is analytic within y of the real line,
 * the trapezoidal rule on n nodes errs by about exp(-2 pi n y). So each singularity near a side
 * asks for
 *
 *     n = log_accuracy / (2 pi y),
 *
 * where y is its distance in the parameter of the nodes, and the side gets the greatest such n.
 * This is only a first guess. Callers estimate the error by comparing levels of refinement, so the
 * constants here are round figures that bear on the time taken. */
#include "bie/border.h"

#include "base/interrupt.h"
#include "bie/kress.h"

#include <stdlib.h>

enum {
    LEAST_NODES = 8, /* what a side has before accuracy is counted */
    /* A side is split where one near place asks for more nodes than this. That is about what the
     * two new graded corners cost, with a margin of two or three. */
    WORTH_SPLITTING = 600,
    MOST_SPLITS = 64, /* of one side; it only makes sure of an end */
    PROBES = 12,      /* the places along a side at which a strait is measured */
};

/* A side that comes within this share of another's length may form a strait with it; within the
 * second share, the place may be worth a split. Farther ones ask for under 200 nodes. */
#define STRAIT_GAP 0.05
#define LOCAL_GAP 0.02

/* A step along a spline's parameter, which runs from 0 to 1, must not be lost to rounding. */
#define LEAST_STRIDE (4 * DBL_EPSILON)

/* A curve is nearly straight over a stride, and is fitted by one series over some such number. */
#define ANALYTIC_STRIDES 16

/* The order p of the grading. Below 8 the error at a corner falls too slowly for ten digits; above
 * 18 so many nodes crowd into the corners that the middle of a side is left short. */
enum { LEAST_ORDER = 8, MOST_ORDER = 18 };

/* A side as it was before any splitting, with a disk that holds it. */
typedef struct NearbySide {
    Side side;
    Complex centre, ends[2];
    double radius;
    bool smooth; /* it is a whole loop with no corner */
} NearbySide;

typedef struct Planner {
    const NodeRequest *request;
    ARRAY(NearbySide) neighbours;
    Side *side;      /* the one in hand */
    size_t original; /* the index of the neighbour that it is a part of */
    /* The most nodes that one place along it asks for, and the share at which that place lies. */
    double most_local_nodes, split;
} Planner;

static NearbySide neighbour_of(const Side *side, bool smooth) {
    Hull hull =
        edge_hull(&side->edge, xfmin(side->t[0], side->t[1]), xfmax(side->t[0], side->t[1]));
    return (NearbySide){
        *side, hull.centre, {side_point(side, 0), side_point(side, 1)}, hull.radius, smooth};
}

/* Allows for a singularity at `distance` from the side's point at `share`. It is `local` if
 * splitting the side there would grade the nodes towards it.
 *
 * In the share, its distance is y = distance / speed; off a circle of curvature k,
 * log(1 + k distance) / k takes the place of the distance. On a graded side it lies at rho
 * exp(i theta) from the nearer end. The grading is like a power there, so in the parameter of the
 * nodes its distance is theta rho / w', where w' is the slope of the grading at the value rho. */
static void allow_for_singularity(Planner *p, double share, double distance, bool local) {
    Side *side = p->side;
    double curvature = edge_is_circline(&side->edge) ? xfabs(side->edge.curvature) : 0;
    double y = (curvature > 0 ? log1p(distance * curvature) / curvature : distance) /
               (double)xmodulus(side_velocity(side, share));
    double x = lesser(share, 1 - share), rho = hypot(x, y);
    if (!(y > 0))
        return;
    local = local && (side->order == 0 || x > 2 * y); /* else it is as good as at the end */
    if (side->order > 0)
        y = atan2(y, x) * rho / kress_slope_at(side->order, lesser(rho, 0.5));
    double nodes = p->request->log_accuracy / (2 * PI * y);
    side->nodes = greater(side->nodes, nodes);
    if (local && nodes > p->most_local_nodes) {
        p->most_local_nodes = nodes;
        p->split = share;
    }
}

static bool ends_on(const NearbySide *a, const NearbySide *slit, double snap) {
    double share;
    return slit->side.two_faced && (side_distance(&slit->side, a->ends[0], &share) <= snap ||
                                    side_distance(&slit->side, a->ends[1], &share) <= snap);
}

/* The grading sees to sides that meet, and a slit's far face is no neighbour of what ends on it. */
static bool touch(const NearbySide *a, const NearbySide *b) {
    double snap = sides_tolerance(&a->side, &b->side);
    for (int k = 0; k < 4; k++)
        if (modulus(a->ends[k / 2] - b->ends[k % 2]) <= snap)
            return true;
    return ends_on(a, b, snap) || ends_on(b, a, snap);
}

/* The solution is singular at the corners of other sides. One that is all but on this side is its
 * own end, or lies on the far face of a slit; or else it leaves a gap that the scene has seen. */
static void allow_for_corners(Planner *p, const NearbySide *other) {
    const NearbySide *own = &p->neighbours.at[p->original];
    double snap = sides_tolerance(p->side, &other->side);
    for (int end = 0; end < 2 && !other->smooth; end++) {
        double share, distance = side_distance(p->side, other->ends[end], &share);
        double from_ends = lesser(modulus(other->ends[end] - own->ends[0]),
                                  modulus(other->ends[end] - own->ends[1]));
        if (distance > snap ||
            (!p->side->two_faced && other->side.two_faced && from_ends > 2 * snap))
            allow_for_singularity(p, share, distance, true);
    }
}

/* The kernel is singular on the other side. Its closest approach is local if the gap is four times
 * as wide a tenth of the way on. Otherwise the two may form a long strait, which is measured at
 * probes that are graded towards both ends. */
static void allow_for_side(Planner *p, const NearbySide *other, double length) {
    const Side *side = p->side;
    double shares[2], distance = sides_closest(side, &other->side, shares), share = shares[0],
                      there;
    double aside = share + (share < 0.5 ? 0.1 : -0.1);
    allow_for_singularity(p, share, distance,
                          distance < LOCAL_GAP * length &&
                              side_distance(&other->side, side_point(side, aside), &there) >
                                  4 * distance);
    for (int k = 0; k < PROBES && side->order > 0 && distance < STRAIT_GAP * length; k++) {
        double slope, w = kress_grade(4, (double)(k + 2 - k % 2) / (2 * PROBES), &slope);
        share = k % 2 ? w : 1 - w;
        allow_for_singularity(p, share,
                              side_distance(&other->side, side_point(side, share), &there), false);
    }
}

/* Measures the distance from the point at `share` to the rest of the curve that the side was cut
 * from, beyond `window` in its parameter, either way round. */
static void allow_for_rest(Planner *p, double share, XReal window) {
    const Side *side = p->side, *whole = &p->neighbours.at[p->original].side;
    XReal t = side->t[0] + share * (side->t[1] - side->t[0]);
    XReal low = xfmin(whole->t[0], whole->t[1]), high = xfmax(whole->t[0], whole->t[1]);
    XReal round = high - low - window;
    const XReal rests[2][2] = {{xfmax(t - round, low), t - window},
                               {t + window, xfmin(t + round, high)}};
    for (int k = 0; k < 2; k++)
        if (rests[k][0] < rests[k][1]) {
            Range range =
                edge_distances(&side->edge, side_point(side, share), rests[k][0], rests[k][1]);
            allow_for_singularity(p, share, range.least, false);
        }
}

/* A curve may come back close to itself, as a thin ellipse does. This is measured at even probes,
 * against all that lies more than an eighth of the side away. */
static void allow_for_itself(Planner *p) {
    for (int k = 0; k < 2 * PROBES; k++)
        allow_for_rest(p, (k + 0.5) / (2 * PROBES), xfabs(p->side->t[1] - p->side->t[0]) / 8);
}

/* Two curves that meet may also run close together far from their corner, as the two halves of a
 * thin airfoil do. The faces of a slit, and sides that a root will part, are left out. */
static void allow_for_touching_curve(Planner *p, const Side *other) {
    const Side *whole = &p->neighbours.at[p->original].side;
    if (whole->two_faced || whole->branches || other->branches)
        return;
    for (int k = 1; k < PROBES; k++) {
        double share = (double)k / PROBES, there;
        allow_for_singularity(p, share, side_distance(other, side_point(p->side, share), &there),
                              false);
    }
}

/* A narrow feature of a curve could lie between the nodes of two levels, which would then agree. It
 * shows as a short stride, and the curve is taken to be analytic only to ANALYTIC_STRIDES from each
 * point. A sharp bend is also like the tip of a parabola, whose focus is a singularity: in the
 * parameter that is as far off as a point at the radius of curvature would be. */
static void allow_for_features(Planner *p) {
    const Side *side = p->side;
    XReal end = xfmax(side->t[0], side->t[1]);
    for (XReal t = xfmin(side->t[0], side->t[1]); t < end;) {
        XReal stride = xfmax(side->edge.kind->stride(&side->edge, t), LEAST_STRIDE);
        XReal middle = (t + xfmin(t + stride, end)) / 2;
        double share = (middle - side->t[0]) / (side->t[1] - side->t[0]);
        double analytic = ANALYTIC_STRIDES * stride * xmodulus(edge_velocity(&side->edge, middle));
        allow_for_singularity(p, share,
                              1 / greater(fabs(side_curvature(side, share)), 1 / analytic), true);
        t += stride;
    }
}

/* What lies farther off than the side is long asks for fewer nodes than any side has, and is
 * skipped. */
static void allow_for_all(Planner *p) {
    NearbySide self = neighbour_of(p->side, false);
    double length = xmodulus(side_velocity(p->side, 0.5)), share, least = INFINITY;
    for (size_t k = 0; k < p->neighbours.n; k++) {
        const NearbySide *other = &p->neighbours.at[k];
        double gap = modulus(other->centre - self.centre) - other->radius - self.radius;
        if (k == p->original || gap > length)
            continue;
        allow_for_corners(p, other);
        if (!touch(other, &p->neighbours.at[p->original]))
            allow_for_side(p, other, length);
        else if (p->side->edge.sampled && other->side.edge.sampled)
            allow_for_touching_curve(p, &other->side);
    }
    for (size_t k = 0; k < p->request->point_count; k++) {
        Complex z = p->request->points[k];
        if (modulus(z - self.centre) - self.radius < lesser(2 * length, 4 * least)) {
            double distance = side_distance(p->side, z, &share);
            allow_for_singularity(p, share, distance, true);
            least = lesser(least, distance);
        }
    }
}

/* Sets the order p of the grading, and the nodes that the side's own corners ask for. At a corner
 * of angle theta the solution varies like x^beta, where beta = min(1, pi / theta), so the rule
 * converges like n^(-p beta). The order is chosen to make p beta = 0.4 log_accuracy, and at least
 * 8.
 *
 * The side across the corner, at the angle phi, is a singularity at the angle phi / p in the graded
 * parameter. The error at node j is then about exp(-2 pi j phi / p) (2.6 j / n)^(p beta), where 2.6
 * is the slope of Kress's cubic at 0. It is greatest at j = p^2 beta / (2 pi phi), and setting that
 * to exp(-log_accuracy) gives
 *
 *     n = 0.15 (p^2 beta / phi) exp(log_accuracy / (p beta)).
 *
 * A corner thinner than phi = 0.1 is left to the comparison of levels. */
static void grade(Side *side, const double angles[2], double log_accuracy) {
    double least_beta = PI / greater(PI, greater(angles[0], angles[1]));
    double p = side->order =
        (int)clamp(greater(0.4 * log_accuracy, 8) / least_beta, LEAST_ORDER, MOST_ORDER);
    side->nodes = LEAST_NODES + log_accuracy;
    for (int end = 0; end < 2; end++) {
        double beta = PI / greater(PI, angles[end]);
        double phi = greater(lesser(angles[end], 2 * PI - angles[end]), 0.1);
        if (angles[end] == 2 * PI) /* a tip, which a square root will open */
            phi = PI;
        side->nodes =
            greater(side->nodes, 0.15 * p * p * beta / phi * exp(log_accuracy / (p * beta)));
    }
}

/* A branch point counts as the tip of a slit, since its square root halves the order of the
 * grading. */
static void grade_side(Loop *loop, size_t k, double log_accuracy) {
    double angles[2];
    for (size_t end = 0; end < 2; end++)
        angles[end] =
            loop->at[(k + end) % loop->n].branches ? 2 * PI : loop_angle(loop, (k + end) % loop->n);
    grade(&loop->at[k], angles, log_accuracy);
}

/* A whole circle is made to start at the place. Any other side is cut in two there, unless that is
 * its end already. */
static bool split(Loop *loop, size_t k, double share, Error *err) {
    Side *side = &loop->at[k];
    if (side->order > 0 || !edge_is_circle(&side->edge))
        return share < 1e-9 || share > 1 - 1e-9 || loop_split(loop, k, share, err);
    side_start_circle_at(side, share);
    return true;
}

/* Plans each side, and again after each split. With no singularity near, a circle needs next to no
 * nodes, and another curve enough for its own shape. */
static bool plan_loop(Planner *p, Loop *loop, Error *err) {
    bool smooth = loop_is_smooth(loop);
    size_t splits = 0, parts = 1; /* that are left of the original side in hand */
    for (size_t k = 0; k < loop->n;) {
        if (!interrupt_poll(err))
            return false;
        p->side = &loop->at[k];
        p->side->nodes = LEAST_NODES + (loop_is_circle(loop) ? 0.25 : 2) * p->request->log_accuracy;
        p->most_local_nodes = 0;
        if (!smooth)
            grade_side(loop, k, p->request->corner_log_accuracy);
        if (!edge_is_circline(&p->side->edge)) {
            allow_for_itself(p);
            allow_for_features(p);
        }
        allow_for_all(p);
        if (p->most_local_nodes > WORTH_SPLITTING && p->most_local_nodes > p->side->nodes / 2 &&
            splits++ < MOST_SPLITS) {
            size_t before = loop->n;
            if (!split(loop, k, p->split, err))
                return false;
            parts += loop->n - before;
            smooth = false;
            continue;
        }
        k++;
        if (--parts == 0) {
            p->original++;
            parts = 1;
            splits = 0;
        }
    }
    return true;
}

static bool share_equally(Loop *loop, const NodeRequest *request, Error *err) {
    size_t n = request->n;
    if (n < 2 * loop->n)
        return FAIL(err, "n = %zu is too few for a curve of %zu sides", n, loop->n);
    for (size_t k = 0; k < loop->n; k++) {
        size_t nodes = n / loop->n + (k < n % loop->n);
        if (!loop_is_smooth(loop))
            grade_side(loop, k, lesser(request->corner_log_accuracy, (double)nodes / 2));
        loop->at[k].nodes = (double)nodes;
    }
    return true;
}

static bool add_neighbours(Planner *p, const Border *border, Error *err) {
    for (size_t k = 0; border && k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++)
            if (!PUSH(
                    &p->neighbours, err,
                    neighbour_of(&border->loops.at[k].at[j], loop_is_smooth(&border->loops.at[k]))))
                return false;
    return true;
}

bool border_plan(Border *border, const NodeRequest *request, Error *err) {
    Planner p = {.request = request};
    bool ok = add_neighbours(&p, border, err) && add_neighbours(&p, request->others, err);
    for (size_t k = 0; ok && k < border->loops.n; k++)
        ok = request->n ? share_equally(&border->loops.at[k], request, err)
                        : plan_loop(&p, &border->loops.at[k], err);
    free(p.neighbours.at);
    return ok;
}
