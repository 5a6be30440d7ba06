/* How many nodes each side needs. The trapezoidal rule on n nodes errs by exp(-2 pi n y), for a
 * singularity at the distance y from the real line of a parameter of period 1. This is only a first
 * guess: callers compare levels. */
#include "bie/border.h"

#include "base/interrupt.h"
#include "bie/kress.h"

#include <stdlib.h>

enum { LEAST_NODES = 8, WORTH_SPLITTING = 600, MOST_SPLITS = 64, PROBES = 12 };

/* A side as it was before any splitting, as others see it. */
typedef struct Obstacle {
    Side side;
    Complex centre, ends[2];
    double radius;
    bool smooth; /* it is a whole loop with no corner */
} Obstacle;

typedef struct Planner {
    const Demand *demand;
    ARRAY(Obstacle) obstacles;
    Side *side;          /* in hand */
    size_t original;     /* the obstacle that it is a part of */
    double worst, split; /* the greatest need of a local cause, and its share of the side */
} Planner;

static Obstacle obstacle_of(const Side *side, bool smooth) {
    Hull hull =
        edge_hull(&side->edge, xfmin(side->t[0], side->t[1]), xfmax(side->t[0], side->t[1]));
    return (Obstacle){
        *side, hull.centre, {side_point(side, 0), side_point(side, 1)}, hull.radius, smooth};
}

/* Reckons with a singularity at a distance from the side's point at `share`. */
static void reckon(Planner *p, double share, double distance, bool local) {
    Side *side = p->side;
    double bend = edge_is_circline(&side->edge) ? xfabs(side->edge.curvature) : 0;
    double y = (bend > 0 ? log1p(distance * bend) / bend : distance) /
               (double)xmodulus(side_velocity(side, share));
    double x = lesser(share, 1 - share), rho = hypot(x, y);
    if (!(y > 0))
        return;
    local = local && (side->order == 0 || x > 2 * y);
    if (side->order > 0)
        y = atan2(y, x) * rho / kress_slope_at(side->order, lesser(rho, 0.5));
    double need = p->demand->digits / (2 * PI * y);
    side->need = greater(side->need, need);
    if (local && need > p->worst) {
        p->worst = need;
        p->split = share;
    }
}

static bool ends_on(const Obstacle *a, const Obstacle *slit, double snap) {
    double share;
    return slit->side.two_faced && (side_distance(&slit->side, a->ends[0], &share) <= snap ||
                                    side_distance(&slit->side, a->ends[1], &share) <= snap);
}

/* The grading sees to sides that meet, and a slit's far face is no neighbour of what ends on it. */
static bool touch(const Obstacle *a, const Obstacle *b) {
    double snap = sides_snap(&a->side, &b->side);
    for (int k = 0; k < 4; k++)
        if (modulus(a->ends[k / 2] - b->ends[k % 2]) <= snap)
            return true;
    return ends_on(a, b, snap) || ends_on(b, a, snap);
}

/* The solution is singular at the corners of other sides. */
static void reckon_with_ends(Planner *p, const Obstacle *other) {
    for (int end = 0; end < 2 && !other->smooth; end++) {
        double share, distance = side_distance(p->side, other->ends[end], &share);
        if (distance > sides_snap(p->side, &other->side))
            reckon(p, share, distance, true);
    }
}

/* The closest approach; and probes, which catch a long narrow strait. */
static void reckon_with_side(Planner *p, const Obstacle *other, double length) {
    const Side *side = p->side;
    double shares[2], distance = sides_closest(side, &other->side, shares), share = shares[0],
                      there;
    double aside = share + (share < 0.5 ? 0.1 : -0.1);
    reckon(p, share, distance,
           distance < 0.02 * length &&
               side_distance(&other->side, side_point(side, aside), &there) > 4 * distance);
    for (int k = 0; k < PROBES && side->order > 0 && distance < 0.05 * length; k++) {
        double slope, w = kress_grade(4, (double)(k + 2 - k % 2) / (2 * PROBES), &slope);
        share = k % 2 ? w : 1 - w;
        reckon(p, share, side_distance(&other->side, side_point(side, share), &there), false);
    }
}

/* A curve may come back close to itself, as a thin ellipse does. */
static void reckon_with_itself(Planner *p) {
    const Side *side = p->side;
    XReal length = side->t[1] - side->t[0];
    for (int k = 0; k < 2 * PROBES; k++) {
        double share = (k + 0.5) / (2 * PROBES), there;
        const double rests[2][2] = {{greater(share - 0.875, 0), share - 0.125},
                                    {share + 0.125, lesser(share + 0.875, 1)}};
        for (int j = 0; j < 2; j++) {
            Side rest = {side->edge, .t = {side->t[0] + rests[j][0] * length,
                                           side->t[0] + rests[j][1] * length}};
            if (rests[j][0] < rests[j][1])
                reckon(p, share, side_distance(&rest, side_point(side, share), &there), false);
        }
    }
}

static void reckon_with_all(Planner *p) {
    Obstacle self = obstacle_of(p->side, false);
    double length = xmodulus(side_velocity(p->side, 0.5)), share, least = INFINITY;
    for (size_t k = 0; k < p->obstacles.n; k++) {
        const Obstacle *other = &p->obstacles.at[k];
        double gap = modulus(other->centre - self.centre) - other->radius - self.radius;
        if (k == p->original || gap > length)
            continue;
        reckon_with_ends(p, other);
        if (!touch(other, &p->obstacles.at[p->original]))
            reckon_with_side(p, other, length);
    }
    for (size_t k = 0; k < p->demand->point_count; k++) {
        Complex z = p->demand->points[k];
        if (modulus(z - self.centre) - self.radius < lesser(2 * length, 4 * least)) {
            double distance = side_distance(p->side, z, &share);
            reckon(p, share, distance, true);
            least = lesser(least, distance);
        }
    }
}

/* Near a corner the solution varies like x^beta, and the side across it is a singularity at the
 * angle phi / p in the graded parameter. The error at node j is then about
 * exp(-2 pi j phi / p) (2.6 j / n)^(p beta), whose greatest value gives n. */
static void grade(Side *side, const double angles[2], double digits) {
    double least_beta = PI / greater(PI, greater(angles[0], angles[1]));
    double p = side->order = (int)clamp(greater(0.4 * digits, 8) / least_beta, 8, 18);
    side->need = LEAST_NODES + digits;
    for (int end = 0; end < 2; end++) {
        double beta = PI / greater(PI, angles[end]);
        double phi = greater(lesser(angles[end], 2 * PI - angles[end]), 0.1);
        if (angles[end] == 2 * PI) /* a tip, which a square root will open */
            phi = PI;
        side->need = greater(side->need, 0.15 * p * p * beta / phi * exp(digits / (p * beta)));
    }
}

/* A square root halves the order of the grading, as the tip of a slit would. */
static void grade_side(Loop *loop, size_t k, double digits) {
    double angles[2];
    for (size_t end = 0; end < 2; end++)
        angles[end] =
            loop->at[(k + end) % loop->n].branches ? 2 * PI : loop_angle(loop, (k + end) % loop->n);
    grade(&loop->at[k], angles, digits);
}

/* A circle is opened at the place; any other side is cut in two there. */
static bool split(Loop *loop, size_t k, double share, Error *err) {
    Side *side = &loop->at[k];
    if (side->order > 0 || !edge_is_circle(&side->edge))
        return share < 1e-9 || share > 1 - 1e-9 || loop_split(loop, k, share, err);
    side_open_circle(side, share);
    return true;
}

static bool plan_loop(Planner *p, Loop *loop, Error *err) {
    bool smooth = loop_is_smooth(loop);
    size_t splits = 0, parts = 1; /* that are left of the original side in hand */
    for (size_t k = 0; k < loop->n;) {
        if (!interrupt_poll(err))
            return false;
        p->side = &loop->at[k];
        p->side->need = LEAST_NODES + (loop_is_circle(loop) ? 0.25 : 2) * p->demand->digits;
        p->worst = 0;
        if (!smooth)
            grade_side(loop, k, p->demand->corner_digits);
        if (!edge_is_circline(&p->side->edge))
            reckon_with_itself(p);
        reckon_with_all(p);
        if (p->worst > WORTH_SPLITTING && p->worst > p->side->need / 2 && splits++ < MOST_SPLITS) {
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

static bool share_equally(Loop *loop, const Demand *demand, Error *err) {
    size_t n = demand->n;
    if (n < 2 * loop->n)
        return FAIL(err, "n = %zu is too few for a curve of %zu sides", n, loop->n);
    for (size_t k = 0; k < loop->n; k++) {
        size_t nodes = n / loop->n + (k < n % loop->n);
        if (!loop_is_smooth(loop))
            grade_side(loop, k, lesser(demand->corner_digits, (double)nodes / 2));
        loop->at[k].need = (double)nodes;
    }
    return true;
}

static bool add_obstacles(Planner *p, const Border *border, Error *err) {
    for (size_t k = 0; border && k < border->loops.n; k++)
        for (size_t j = 0; j < border->loops.at[k].n; j++)
            if (!PUSH(
                    &p->obstacles, err,
                    obstacle_of(&border->loops.at[k].at[j], loop_is_smooth(&border->loops.at[k]))))
                return false;
    return true;
}

bool border_plan(Border *border, const Demand *demand, Error *err) {
    Planner p = {.demand = demand};
    bool ok = add_obstacles(&p, border, err) && add_obstacles(&p, demand->others, err);
    for (size_t k = 0; ok && k < border->loops.n; k++)
        ok = demand->n ? share_equally(&border->loops.at[k], demand, err)
                       : plan_loop(&p, &border->loops.at[k], err);
    free(p.obstacles.at);
    return ok;
}
