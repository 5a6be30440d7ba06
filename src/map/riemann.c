#include "map/riemann.h"

#include "bie/equation.h"

#include <stdlib.h>

enum {
    MOST_NODES = 600000, /* they take 900 MB */
    MOST_SIDES = 10000,  /* at 60 nodes each, the fewest that are of use */
    MOST_EDGES = 40000,  /* of the whole scene, of which some do not bound the base's face */
    MOST_LEVELS = 16,    /* of refinement: 200 times the nodes of the first guess */
    COARSEST_LEVEL = -4, /* a quarter of the first guess; fewer nodes would give no digit */
    PATIENT_LEVELS = 6,  /* are tried even if they seem not to help: 7 times the first guess */
    CHEAP_NODES = 20000, /* a solve with fewer takes under a second */
};

/* The inverse is off by the error over |f'|. So where it is cheap the error is brought this many
 * times below `tol`, and the inverse then meets `tol` wherever the domain is not crowded. */
#define INVERSE_MARGIN 16

/* That margin is not sought below this error, where two levels differ mostly by roundoff. */
#define LEAST_AIM 1e-13

/* A difference between levels that is below this and has stopped falling is put down to
 * roundoff. */
#define ROUNDOFF_DIFFERENCE 1e-9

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
    free(map->horn_images);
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

/* The first level aims at a tenth of `tol`. */
static bool plan(Border *border, const Notches *notches, double tol, Error *err) {
    double log_accuracy = log(10 / tol);
    Complex *points = notches_singular_points(notches, err);
    NodeRequest request = {log_accuracy, log_accuracy, points, .point_count = notches->n + 1};
    bool ok = points && border_plan(border, &request, err);
    free(points);
    return ok;
}

/* Leaves the residual in map->error. The linear solve aims at a thousandth of `tol`. */
static bool solve_level(Riemann *map, const Border *border, const Notches *notches, int level,
                        double tol, int threads, Error *err) {
    Complex slope, base = notches_open(notches, (Anchored){0, 0}, &slope).hi;
    bool ok = border_sample(border, level, &map->contour, err) &&
              border_sample(border, level, &map->opened, err) &&
              notches_open_contour(notches, &map->opened, err) &&
              (map->w = NEW(Complex, map->contour.count, err));
    if (ok && notches->n > 0)
        border_close_breaks(border, level, &map->opened);
    ok = ok && riemann_boundary(&map->opened, base, tol / 1e3, threads, map->w, &map->error, err);
    for (size_t j = 0; ok && j < map->contour.count; j++)
        map->w[j] *= conj(slope) / modulus(slope);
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

/* The finest level up to 0 that leaves room for one more. */
static bool find_first_level(const Border *border, int *level, Error *err) {
    *level = 0;
    while (*level > COARSEST_LEVEL && border_nodes(border, *level + 1) > MOST_NODES)
        --*level;
    return border_nodes(border, *level + 1) <= MOST_NODES ||
           FAIL(err,
                "the map would take %.2g nodes, and the limit is %d: the domain has too "
                "many sides, or crowding in a long and narrow part",
                border_nodes(border, 1), MOST_NODES);
}

/* The roundoff of a map on some thousands of nodes, next to a sharp corner. */
static const double ROUNDOFF_NOISE = 2e-13;

/* The error of the finer of two levels, whose greatest difference is given:
 *
 *     2 difference + noise + 10 residual + 2 pi cut_measure + 16 DBL_EPSILON.
 *
 * The factor 2 covers an error that falls by only a third from one level to the next, and 10 the
 * norm of (I - N)^-1 at ordinary corners. What was cut off goes to an arc of length 2 pi
 * cut_measure. No two points of the disk are more than 2 apart. Up to ROUNDOFF_NOISE, the
 * difference is only one sample of the roundoff, which does not fall, and so it counts twice. */
static double error_of(double difference, double residual, const Border *border) {
    double noise = 2 * lesser(difference, ROUNDOFF_NOISE);
    return lesser(2 * difference + noise + 10 * residual + 2 * PI * border->cut_measure +
                      16 * DBL_EPSILON,
                  2);
}

/* Refines until two levels agree, or until that does not help, and keeps the finer. */
static bool refine(Riemann *map, const Border *border, const Notches *notches, double tol,
                   int threads, Error *err) {
    int level;
    bool ok = find_first_level(border, &level, err) &&
              solve_level(map, border, notches, level, tol, threads, err);
    for (double last = INFINITY, difference = 0; ok; last = difference) {
        Riemann coarse = *map;
        *map = (Riemann){0};
        ok = solve_level(map, border, notches, ++level, tol, threads, err) &&
             compare(&coarse, map, threads, &difference, err);
        riemann_clear(&coarse);
        bool is_unresolved = map->error > greater(UNRESOLVED_RESIDUAL, 10 * tol);
        bool is_hopeless =
            is_unresolved ? level >= PATIENT_LEVELS : difference < ROUNDOFF_DIFFERENCE;
        double next = border_nodes(border, level + 1);
        double aim =
            next < CHEAP_NODES ? greater(tol / INVERSE_MARGIN, lesser(tol, LEAST_AIM)) : tol;
        map->error = error_of(difference, map->error, border);
        if (map->error <= aim || (is_hopeless && difference > last / 2) || level == MOST_LEVELS ||
            next > MOST_NODES)
            break;
    }
    return ok;
}

/* All levels sample the same curve, so their comparison cannot see that a fitted curve is a little
 * off the user's, nor all that the rounding of the nodes' offsets does. A shift d changes the map
 * by about d max |f'|, and the factor 4 allows for the logarithm that conjugation adds. At a
 * reentrant corner f' is unbounded, but points there are measured from the corner itself, so it is
 * taken over chords of at least a millionth of the size. */
static double error_of_fit(const Riemann *map) {
    const Loop *loop = map->border.loops.at;
    const Contour *c = &map->contour;
    double shift = 0, greatest = 0;
    for (const Side *side = loop->at; side < loop->at + loop->n; side++)
        shift = greater(shift, edge_roundoff(&side->edge));
    for (size_t j = 1; j < c->count; j++) {
        double chord = modulus(contour_from(c, j, c->hi[j - 1]) - c->lo[j - 1]);
        double slope = modulus(map->w[j] - map->w[j - 1]) / greater(chord, 1e-6 * map->size);
        greatest = greater(greatest, (shift + DBL_EPSILON / 2 * modulus(c->lo[j])) * slope);
    }
    return 4 * greatest;
}

bool riemann_build(Riemann *map, const Domain *domain, double tol, int threads, Error *err) {
    Border border = {0};
    Notches notches = {0};
    bool ok = trace(&border, domain, err) && notches_find(&notches, border.loops.at, NULL, err) &&
              plan(&border, &notches, tol, err) &&
              refine(map, &border, &notches, tol, threads, err);
    map->notches = notches;
    map->border = border;
    for (size_t j = 0; ok && j < map->contour.count; j++)
        map->size = greater(map->size, modulus(contour_from(&map->contour, j, 0)));
    if (ok)
        map->error += error_of_fit(map);
    ok = ok && (map->horn_images = NEW(Complex, border.horns.n, err));
    for (size_t k = 0; ok && k < border.horns.n; k++)
        map->horn_images[k] = riemann_map(map, cprecise(border.horns.at[k].cut)).value;
    return ok;
}
