#include "solve/green/jump.h"

#include "numerics/parallel.h"

enum { GAUSS_ORDER = 24, POINTS_A_TASK = 2048 };

/* Re Li2(z) for |z| <= 1 and Re z <= 1/2, by its series in x = -log(1 - z) with Bernoulli numbers:
 * x - x^2 / 4 + sum B_2k x^(2k + 1) / (2k + 1)!. */
static double dilogarithm_series(Complex z) {
    static const double c[] = {1.0 / 36, -1.0 / 3600, 1.0 / 211680, -1.0 / 10886400, 1.0 / 526901760,
                               -4.0647616451442255e-11, 8.9216910204564526e-13, -1.9939295860721076e-14,
                               4.5189800296199182e-16, -1.0356517612181247e-17};
    Complex x = CMPLX(-log1p(norm2(z) - 2 * creal(z)) / 2, atan2(cimag(z), 1 - creal(z))), sum = 0;
    for (int k = sizeof c / sizeof *c; k-- > 0;)
        sum = (sum + c[k]) * x * x;
    return creal(x * (1 + sum - x / 4));
}

static double dilogarithm_in_disk(Complex z) {
    if (creal(z) <= 0.5)
        return dilogarithm_series(z);
    return PI * PI / 6 - (z == 1 ? 0 : dilogarithm_series(1 - z) + creal(clog(z) * clog(1 - z)));
}

/* The integral of log|1 - s / s0| / s over [0, 1], which is -Re Li2(1 / s0). */
static XReal root_integral(Complex s0) {
    if (norm2(s0) >= 1)
        return -dilogarithm_in_disk(conj(s0) / norm2(s0));
    XReal size = logl(norm2(s0) + 1e-200) / 2, angle = carg(-s0);
    return dilogarithm_in_disk(s0) + XPI * XPI / 6 + (size * size - angle * angle) / 2;
}

/* The integral of log|(z - w(s)) / (z - w(0))| / s, up to a constant that is the same for all z. */
static XReal chart_integral(const Element *e, const Rule *gauss, Complex offset) {
    const Chart *chart = &e->chart;
    if (chart->form == CHART_MOBIUS) {
        Complex s0;
        return chart_preimage(chart, offset, &s0) ? root_integral(s0)
                                                  : -dilogarithm_in_disk(chart->scale / offset + I * chart->bend);
    }
    Sight sight = element_sight(e, offset);
    bool rooted = !isnan(creal(sight.root));
    double s[GAUSS_ORDER + 1] = {0}, squares[GAUSS_ORDER + 1];
    for (int j = 0; j <= GAUSS_ORDER; j++) {
        s[j] = j ? (1 + gauss->x[j - 1]) / 2 : 0;
        squares[j] = rooted ? 0 : norm2(offset - chart_offset(chart, s[j]));
    }
    if (rooted)
        chart_slopes(chart, sight.s, GAUSS_ORDER + 1, s, squares);
    XReal sum = rooted ? root_integral(sight.s) : 0;
    for (int j = 1; j <= GAUSS_ORDER; j++)
        sum += gauss->weight[j - 1] * log(squares[j] / squares[0]) / (2 * s[j]);
    return sum;
}

/* The field is linear in the angle across a sector between the circle and the outermost edge, and
 * that sector of angle a adds 1 / (2 pi a) to c. At a tangency there is no such form. */
static double strength(const Solution *solution, const Element *e) {
    if (e->kind != PANEL || !e->vertex || !e->vertex->on_circle)
        return 0;
    Complex step = chart_offset(&e->chart, 1e-13);
    double heading = scene_heading(e->vertex, step), sum = 0;
    for (int side = 0; side < 2; side++) {
        double angle = side ? PI - e->vertex->outermost[1] : e->vertex->outermost[0];
        if (angle < 1e-9)
            return 0;
        sum += fabs(heading - e->vertex->outermost[side]) < 1e-9 ? 1 / (2 * PI * angle) : 0;
    }
    return sum * (1 - scene_rim_measure(&solution->scene, e->anchor, e->rest + step));
}

typedef struct Job {
    const Solution *solution;
    const Points *points;
    const Rule *gauss;
    double factor, *out;
} Job;

static bool add_at_points(void *context, size_t task, Error *err) {
    const Job *job = context;
    const Mesh *mesh = &job->solution->mesh;
    (void)err;
    for (const Element *e = mesh->elements.at; e && e < mesh->elements.at + mesh->elements.n; e++) {
        double c = job->factor * strength(job->solution, e);
        for (size_t k = task * POINTS_A_TASK; c != 0 && k < (task + 1) * POINTS_A_TASK && k < job->points->count; k++) {
            Complex offset = points_from(job->points, k, e);
            Complex mirror = offset + points_to_mirror(job->points, k, mesh->scene->radius);
            job->out[k] += c * (chart_integral(e, job->gauss, mirror) - chart_integral(e, job->gauss, offset));
        }
    }
    return true;
}

bool jumps_add(const Solution *solution, const Points *points, double factor, double *out, Error *err) {
    Job job = {solution, points, rule_get(LEGENDRE, GAUSS_ORDER, err), factor, out};
    size_t tasks = (points->count + POINTS_A_TASK - 1) / POINTS_A_TASK;
    return job.gauss && parallel_for(solution->problem.threads, tasks, add_at_points, &job, err);
}
