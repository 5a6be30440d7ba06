#include "solve/walk/clearance.h"

/* How many times nearer than all else a cell must be to become the focus. It must be above 1 to
 * leave room for steps, and the search grows with it. It bears on the speed alone. */
static const double ISOLATION = 1.5;

/* The squared distance to the box. Here x + |x| is twice the positive part of x, without a branch
 * that no processor could predict. */
static inline double bound_near2(const Bound *bound, Complex z) {
    Complex v = z - bound->centre;
    double x = fabs(dot(bound->axis, v)) - bound->half_length;
    double y = fabs(cross(bound->axis, v)) - bound->half_width;
    return norm2(CMPLX(x + fabs(x), y + fabs(y))) / 4;
}

static inline double bound_near(const Bound *bound, Complex z) {
    return sqrt(bound_near2(bound, z));
}

static inline Foot foot_at_end(Complex end, Complex z) {
    return (Foot){modulus(z - end), 0, end, 0};
}

/* The arc lies on the curve f = y - k |z|^2 / 2 = 0, from which z is 2 f / (1 + |grad f|) away. */
static inline Foot arc_foot(const Cell *leaf, Complex z) {
    Complex end = leaf->arc.end, folded = CMPLX(fabs(creal(z)), cimag(z));
    if (dot(folded - end, leaf->arc.heading) >= 0)
        return foot_at_end(creal(z) < 0 ? -conj(end) : end, z);
    double k = leaf->arc.curvature;
    if (k == 0)
        return (Foot){fabs(cimag(z)), 1 - creal(folded), creal(z), I};
    Complex gradient = I - k * z;
    double slope = modulus(gradient), height = (2 * cimag(z) - k * norm2(z)) / (1 + slope);
    return (Foot){fabs(height), lesser(modulus(folded - end), 1 / fabs(k)),
                  z - gradient * (height / greater(slope, DBL_MIN)), gradient};
}

/* Clenshaw's recurrence, and its derivative. */
static Complex series_point(const SplineSpan *span, double x, Complex *velocity) {
    Complex b1 = 0, b2 = 0, d1 = 0, d2 = 0;
    for (int k = span->terms - 1; k > 0; k--) {
        Complex b = span->c[k] - b2 + 2 * x * b1, d = 2 * b1 - d2 + 2 * x * d1;
        d2 = d1;
        d1 = d;
        b2 = b1;
        b1 = b;
    }
    *velocity = b1 + x * d1 - d2;
    return span->c[0] + x * b1 - b2;
}

/* Projects z on the tangent, again and again. The stretch is nearly straight, so each round gains a
 * digit or more. A foot that is off by s along the curve changes the distance by about
 * s^2 / length, so the rounds stop when that is a millionth of the distance. From four widths of
 * the box away, its own distance is close enough. */
static Foot spline_foot(const Cell *leaf, Complex z) {
    enum { MAX_ROUNDS = 12 };
    const Bound *bound = &leaf->bound;
    const SplineSpan *span = leaf->spline.span;
    double near = bound_near(bound, z), from = leaf->spline.from, to = leaf->spline.to;
    if (near > 4 * bound->half_width + 1e-3 * bound->half_length)
        return (Foot){.distance = near};
    double share = (1 + dot(bound->axis, z - bound->centre) / bound->half_length) / 2;
    double x = from + clamp(share, 0, 1) * (to - from), shift, speed, height;
    Complex offset, velocity;
    for (int round = 0;; round++) {
        offset = z - span->origin - series_point(span, x, &velocity);
        speed = modulus(velocity);
        height = fabs(cross(velocity, offset)) / speed;
        double wanted = x + dot(velocity, offset) / (speed * speed), next = clamp(wanted, from, to);
        if (next == x && wanted != x)
            return foot_at_end(z - offset, z);
        shift = (next - x) * speed;
        if (shift * shift <= 1e-6 * height * bound->half_length || round == MAX_ROUNDS)
            break;
        x = next;
    }
    return (Foot){height, lesser(x - from, to - x) * speed, z - offset + shift / speed * velocity,
                  I * velocity};
}

static inline double circle_distance(Complex z) {
    return fabs(modulus(z) - 1);
}

Foot clearance_foot(const Cell *leaf, Complex z) {
    switch (leaf->kind) {
    case CELL_CIRCLE:
        return (Foot){circle_distance(z), 1, z / greater(modulus(z), DBL_MIN), z};
    case CELL_ARC:
        return arc_foot(leaf, z);
    case CELL_RAY:
        return creal(z) > 0 ? (Foot){fabs(cimag(z)), creal(z), creal(z), I} : foot_at_end(0, z);
    default:
        return spline_foot(leaf, z);
    }
}

static inline void focus_on(Clearance *out, const Cell *cell, Complex z) {
    out->focus = cell;
    out->room = INFINITY;
    out->z = z;
    out->turn = out->scale = 1;
    out->reflects = false;
}

/* In these, `near` is the distance to the cell's bound, and what lies beyond `cutoff` need not be
 * told exactly. */
static void search_group(const Cell *group, Complex z, double cutoff, long *visits, Clearance *out);

static inline void search_unframed(const Cell *cell, Complex z, double near, double cutoff,
                                   long *visits, Clearance *out) {
    if (cell_is_leaf(cell)) {
        out->distance =
            cell->kind == CELL_CIRCLE ? circle_distance(z) : clearance_foot(cell, z).distance;
        out->uncertainty = point_roundoff(z);
    } else if (near > cell->far_distance || (*visits += cell->count) > MAX_CLEARANCE_VISITS) {
        out->distance = near;
        out->uncertainty = 0;
    } else {
        search_group(cell, z, cutoff, visits, out);
        return;
    }
    focus_on(out, cell, z);
}

static inline __attribute__((always_inline)) void
search(const Cell *cell, Complex z, double near, double cutoff, long *visits, Clearance *out) {
    if (cell->kind != CELL_FRAME) {
        search_unframed(cell, z, near, cutoff, visits, out);
        return;
    }
    double scale = cell->frame.scale;
    bool reflects = cell->frame.reflects;
    Complex w = (z - cell->frame.origin) * cell->frame.inverse_turn;
    search_unframed(cell->frame.inner, reflects ? conj(w) : w, near / scale, cutoff / scale, visits,
                    out);
    out->distance *= scale;
    out->uncertainty = greater(out->uncertainty * scale, point_roundoff(z)) + cell->frame.noise;
    out->room *= scale;
    out->turn = cell->frame.turn * (reflects ? conj(out->turn) : out->turn);
    out->scale *= scale;
    out->reflects ^= reflects;
}

/* The least of `count` numbers, whose place then holds INFINITY. */
static inline int take_least(double *values, int count, double *least) {
    int place = 0;
    double value = values[0];
    for (int k = 1; k < count; k++) {
        place = values[k] < value ? k : place;
        value = lesser(values[k], value);
    }
    values[place] = INFINITY;
    *least = value;
    return place;
}

/* The members are searched in the order of their bounds, for as long as they can matter. */
static void search_group(const Cell *group, Complex z, double cutoff, long *visits,
                         Clearance *out) {
    double squares[MAX_MEMBERS] = {0}, square, other = INFINITY;
    for (int k = 0; k < group->count; k++)
        squares[k] = bound_near2(&group->members[k].bound, z);
    const Cell *next = &group->members[take_least(squares, group->count, &square)];
    if (square >= cutoff * cutoff) {
        *out = (Clearance){sqrt(square), 0, group, INFINITY, z, 1, 1, false};
        return;
    }
    search(next, z, sqrt(square), cutoff, visits, out);
    for (;;) {
        next = &group->members[take_least(squares, group->count, &square)];
        cutoff = lesser(cutoff, ISOLATION * out->distance);
        if (square >= cutoff * cutoff)
            break;
        Clearance rival;
        search(next, z, sqrt(square), cutoff, visits, &rival);
        other = lesser(other, greater(out->distance, rival.distance));
        if (rival.distance < out->distance)
            *out = rival;
    }
    other = lesser(other, sqrt(square));
    if (other >= ISOLATION * out->distance) {
        out->room = lesser(out->room, other);
    } else {
        out->distance = lesser(out->distance, other);
        focus_on(out, group, z);
    }
}

bool clearance_find(const Cell *cell, Complex z, Clearance *clearance) {
    long visits = 0;
    search(cell, z, bound_near(&cell->bound, z), INFINITY, &visits, clearance);
    return visits <= MAX_CLEARANCE_VISITS;
}
