#include "map/riemann.h"

#include "bie/equation.h"

#include <stdlib.h>

enum {
    MOST_NODES = 600000, /* they take 900 MB */
    MOST_SIDES = 10000,  /* at 60 nodes each, the fewest that are of use */
    MOST_EDGES = 40000,  /* of the whole scene, of which some do not bound the base's face */
    MOST_LEVELS = 16,    /* of refinement: 200 times the nodes of the first guess */
};

/* With A = eta - alpha and gamma = -log|A|, the map is exp(-nu) A exp(A f). Its boundary values
 * have the argument arg A + mu. */
bool riemann_boundary(const Contour *curve, Complex alpha, double tol, int threads, Complex *w,
                      double *residual, Error *err) {
    size_t n = curve->count;
    double *gamma = NEW(double, 2 * n, err), nu;
    if (!gamma)
        return false;
    for (size_t j = 0; j < n; j++) {
        w[j] = contour_from(curve, j, alpha);
        gamma[j] = -log(norm2(w[j]) / norm2(w[0])) / 2;
    }
    Equation equation = {curve, w, tol, threads, .columns = 1};
    bool ok = equation_prepare(&equation, err) &&
              equation_solve(&equation, 1, gamma, gamma + n, &nu, err);
    for (size_t j = 0; ok && j < n; j++)
        w[j] *= cis(gamma[n + j]) / modulus(w[j]);
    *residual = equation.residual + equation.nu_variance;
    equation_clear(&equation);
    free(gamma);
    return ok;
}

void riemann_clear(Riemann *map) {
    contour_clear(&map->contour);
    contour_clear(&map->opened);
    free(map->notches.at);
    free(map->w);
    border_clear(&map->border);
    *map = (Riemann){0};
}

static bool check_jordan(const Border *border, Error *err) {
    if (!border->bounded)
        return FAIL(err, "the domain is unbounded, and must be the inside of a closed curve; "
                         "map.mobius can make it bounded");
    if (border->loops.n > 1)
        return FAIL(err,
                    "the domain is multiply connected, and must be simply connected: it has "
                    "%zu hole%s",
                    border->loops.n - 1, border->loops.n > 2 ? "s" : "");
    if (border->loops.at->n > MOST_SIDES)
        return FAIL(err, "the domain has %zu sides, and the limit is %d", border->loops.at->n,
                    MOST_SIDES);
    for (size_t k = 0; k < border->loops.at->n; k++)
        if (border->loops.at->at[k].two_faced)
            return FAIL(err, "the boundary is not a Jordan curve: a slit reaches into the domain");
    return true;
}

static bool trace(Border *border, const Domain *domain, Error *err) {
    Scene scene = {0};
    SceneRequest request = scene_request(domain, INFINITY);
    request.most_items = MOST_EDGES;
    bool ok = scene_build(&scene, &request, err) && border_trace(border, &scene, err) &&
              check_jordan(border, err) && border_close_necks(border, DBL_EPSILON, err) &&
              border_cut_horns(border, NULL, DBL_EPSILON, err);
    scene_clear(&scene);
    return ok;
}

/* The base and the far ends of the notches' cuts are singular points. */
static bool plan(Border *border, const Notches *notches, double tol, Error *err) {
    double log_accuracy = log(10 / tol);
    Complex *points = NEW(Complex, notches->n + 1, err);
    for (size_t k = 0; points && k < notches->n; k++)
        points[k] = notches->at[k].far;
    bool ok = points && border_plan(border,
                                    &(NodeRequest){log_accuracy, log_accuracy, points,
                                                   .point_count = notches->n + 1},
                                    err);
    free(points);
    return ok;
}

static bool solve_level(Riemann *map, const Border *border, const Notches *notches, int level,
                        double tol, int threads, Error *err) {
    Jet base = notches_open(notches, 0);
    bool ok =
        border_sample(border, level, &map->contour, err) &&
        border_sample(border, level, &map->opened, err) &&
        notches_open_contour(notches, &map->opened, err) &&
        (map->w = NEW(Complex, map->contour.count, err)) &&
        riemann_boundary(&map->opened, base.value, tol / 1e3, threads, map->w, &map->error, err);
    for (size_t j = 0; ok && j < map->contour.count; j++)
        map->w[j] *= conj(base.slope) / modulus(base.slope);
    return ok;
}

/* The greatest difference of two maps, which they take on the boundary. */
static bool compare(const Riemann *coarse, const Riemann *fine, int threads, double *difference,
                    Error *err) {
    Complex *values = NEW(Complex, fine->contour.count, err);
    bool ok = values && contour_cauchy_all(&coarse->opened, coarse->w,
                                           contour_points(&fine->opened), values, threads, err);
    *difference = 0;
    for (size_t j = 0; ok && j < fine->contour.count; j++)
        *difference = fmax(*difference, fmin(modulus(values[j] - fine->w[j]), 2));
    free(values);
    return ok;
}

/* Refines until two levels agree, and keeps the finer. */
static bool refine(Riemann *map, const Border *border, const Notches *notches, double tol,
                   int threads, Error *err) {
    int level = 0;
    while (level > -4 && border_nodes(border, level + 1) > MOST_NODES)
        level--;
    if (border_nodes(border, level + 1) > MOST_NODES)
        return FAIL(err,
                    "the map would take %.2g nodes, and the limit is %d: the domain has too "
                    "many sides, or crowding in a long and narrow part",
                    border_nodes(border, 1), MOST_NODES);
    bool ok = solve_level(map, border, notches, level, tol, threads, err);
    for (double last = INFINITY, difference = 0; ok; last = difference) {
        Riemann coarse = *map;
        *map = (Riemann){0};
        ok = solve_level(map, border, notches, ++level, tol, threads, err) &&
             compare(&coarse, map, threads, &difference, err);
        riemann_clear(&coarse);
        bool stuck = level > 5 && map->error > greater(1e-5, 10 * tol) && difference > last / 2;
        map->error =
            2 * difference + 10 * map->error + 2 * PI * border->cut_measure + 16 * DBL_EPSILON;
        if (map->error <= tol || stuck || level == MOST_LEVELS ||
            (difference < 1e-9 && difference > last / 2) ||
            border_nodes(border, level + 1) > MOST_NODES)
            break;
    }
    map->error = lesser(map->error, 2);
    return ok;
}

bool riemann_build(Riemann *map, const Domain *domain, double tol, int threads, Error *err) {
    Border border = {0};
    Notches notches = {0};
    bool ok = trace(&border, domain, err) && notches_find(&notches, border.loops.at, err) &&
              plan(&border, &notches, tol, err) &&
              refine(map, &border, &notches, tol, threads, err);
    map->notches = notches;
    map->border = border;
    for (size_t j = 0; ok && j < map->contour.count; j++)
        map->size = greater(map->size, modulus(contour_from(&map->contour, j, 0)));
    return ok;
}
