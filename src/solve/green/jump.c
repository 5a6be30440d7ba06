#include "solve/green/jump.h"

#include "numerics/dilogarithm.h"
#include "numerics/parallel.h"

#include <stdlib.h>

enum { GAUSS_ORDER = 24, POINTS_A_TASK = 2048 };

/* Edges that leave a vertex at less than this angle form a cusp, where the density is not c / s. */
static const double LEAST_ANGLE = 1e-9;

/* F'(0); at infinity, the direction of the ray over the scale of the chart. */
static Complex first_slope(const Element *e) {
    const Chart *chart = &e->chart;
    return chart->form == CHART_INFINITE ? chart->scale / norm2(chart->scale)
                                         : chart_offset(chart, 0x1p-80) * 0x1p80;
}

static int round_vertices(const void *a, const void *b) {
    const Jump *p = a, *q = b;
    if (p->vertex != q->vertex)
        return p->vertex < q->vertex ? -1 : 1;
    return (p->heading > q->heading) - (p->heading < q->heading);
}

/* Across a sector of angle a the field is linear in the angle. If its two sides have values that
 * differ by d, that adds d / (2 pi a) to the c of one, and takes it from the other's. */
static bool share_sector(Jump *from, Jump *to, double angle) {
    double flux = (from->value - to->value) / (2 * PI * greater(angle, LEAST_ANGLE));
    from->strength += flux;
    to->strength -= flux;
    return angle >= LEAST_ANGLE || fabs(from->value - to->value) < LEAST_ANGLE;
}

/* False, with no strengths, at a cusp whose sides have different values. */
static bool set_strengths(Jump *first, Jump *last, double tol) {
    Jump circle = {0};
    bool ok = first->vertex->on_circle
                  ? share_sector(&circle, first, first->heading) &&
                        share_sector(last, &circle, PI - last->heading)
                  : share_sector(last, first, first->heading + 2 * PI - last->heading);
    double spread = first->vertex->on_circle;
    for (Jump *jump = first; jump < last; jump++) {
        ok = ok && share_sector(jump, jump + 1, jump[1].heading - jump->heading);
        spread += fabs(jump[1].value - jump->value);
    }
    for (Jump *jump = first; jump <= last && !(ok && spread > tol / 8); jump++)
        jump->strength = 0;
    return ok;
}

bool jumps_find(Jumps *jumps, const Solution *solution, JumpLimit *limit, Error *err) {
    jumps->n = 0;
    for (size_t k = 0; k < solution->mesh.elements.n; k++) {
        const Element *e = &solution->mesh.elements.at[k];
        if (!e->vertex || !(e->vertex->on_circle || e->vertex->data_singular))
            continue;
        Jump jump = {e->vertex, k, .heading = scene_heading(e->vertex, first_slope(e))};
        if (!limit(solution, e, &jump.value, err) || !PUSH(jumps, err, jump))
            return false;
    }
    if (jumps->n > 0)
        qsort(jumps->at, jumps->n, sizeof(Jump), round_vertices);
    for (size_t first = 0, end = 0; first < jumps->n; first = end) {
        while (end < jumps->n && jumps->at[end].vertex == jumps->at[first].vertex)
            end++;
        if (!set_strengths(&jumps->at[first], &jumps->at[end - 1], solution->problem.tol) &&
            jumps->at[first].vertex == &solution->scene.vertices.at[VERTEX_AT_INFINITY])
            return FAIL(
                err, "f has different limits along two parallel edges that run to infinity; "
                     "subtract the linear function with those limits, or close the strip far away");
    }
    return true;
}

/* The integral of ds / s from a fixed small distance to the end of the panel, less a constant. */
static XReal log_length(const Element *e) {
    return xlog(modulus(first_slope(e)));
}

double jumps_mass(const Jumps *jumps, const Solution *solution) {
    XReal mass = 0;
    for (size_t k = 0; k < jumps->n; k++)
        mass +=
            jumps->at[k].strength * log_length(&solution->mesh.elements.at[jumps->at[k].element]);
    return mass;
}

/* The integral of log|(z - w(s)) / (z - w(0))| / s, up to a constant that is the same for all z. */
static XReal chart_integral(const Element *e, const Rule *gauss, Complex offset) {
    const Chart *chart = &e->chart;
    if (chart->form != CHART_POLYNOMIAL)
        return -dilogarithm(chart->form == CHART_INFINITE
                                ? 1 + offset / chart->scale
                                : chart->scale / offset + I * chart->bend);
    Sight sight = element_sight(e, offset);
    bool rooted = !isnan(creal(sight.root));
    double s[GAUSS_ORDER + 1] = {0}, squares[GAUSS_ORDER + 1];
    for (int j = 0; j <= GAUSS_ORDER; j++) {
        s[j] = j ? (1 + gauss->x[j - 1]) / 2 : 0;
        squares[j] = rooted ? 0 : norm2(offset - chart_offset(chart, s[j]));
    }
    if (rooted)
        chart_slopes(chart, sight.s, GAUSS_ORDER + 1, s, squares);
    XReal sum = rooted ? -dilogarithm(1 / sight.s) : 0;
    for (int j = 1; j <= GAUSS_ORDER; j++)
        sum += gauss->weight[j - 1] * log(squares[j] / squares[0]) / (2 * s[j]);
    return sum;
}

typedef struct Job {
    const Jumps *jumps;
    const Solution *solution;
    const Points *points;
    const Rule *gauss;
    double factor, *out;
} Job;

static XReal unit_potential(const Job *job, const Element *e, size_t k) {
    double r = job->solution->scene.radius;
    Complex offset = points_from(job->points, k, e);
    if (offset == 0) /* the vertex itself, where the field has no one value */
        offset = 1e-90;
    XReal direct = chart_integral(e, job->gauss, offset);
    if (r < INFINITY)
        return chart_integral(e, job->gauss, offset + points_to_mirror(job->points, k, r)) - direct;
    return e->size == INFINITY ? -direct : -direct - log_length(e) * xlog(modulus(offset));
}

static bool add_at_points(void *context, size_t task, Error *err) {
    const Job *job = context;
    (void)err;
    for (size_t k = task * POINTS_A_TASK; k < (task + 1) * POINTS_A_TASK && k < job->points->count;
         k++) {
        XReal sum = 0;
        for (const Jump *jump = job->jumps->at; jump < job->jumps->at + job->jumps->n; jump++)
            if (jump->strength != 0)
                sum += jump->strength *
                       unit_potential(job, &job->solution->mesh.elements.at[jump->element], k);
        job->out[k] += job->factor * sum;
    }
    return true;
}

bool jumps_add(const Jumps *jumps, const Solution *solution, const Points *points, double factor,
               double *out, Error *err) {
    Job job = {jumps, solution, points, rule_get(LEGENDRE, GAUSS_ORDER, err), factor, out};
    size_t tasks = jumps->n ? (points->count + POINTS_A_TASK - 1) / POINTS_A_TASK : 0;
    return job.gauss && parallel_for(solution->problem.threads, tasks, add_at_points, &job, err);
}
