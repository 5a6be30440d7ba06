/* Evaluating the Riemann map, and inverting it by Newton's method. */
#include "map/riemann.h"

#define ROUNDING (4 * DBL_EPSILON)

static Jet cauchy(const Riemann *map, Complex z) {
    Jet opened = notches_open(&map->notches, z);
    Jet jet = contour_cauchy(&map->opened, map->w, opened.value);
    return (Jet){jet.value, jet.slope * opened.slope};
}

/* The horn that a point of the domain lies in or behind, if it is in a part that was cut off. */
static const Horn *horn_of(const Riemann *map, Complex z) {
    const Border *border = &map->border;
    if (border->horns.n == 0 || contour_surrounds(&map->contour, map->contour.curves.at[0], z))
        return NULL;
    for (size_t k = 0; k < border->pockets.n; k++) {
        const Pocket *pocket = &border->pockets.at[k];
        if (loop_distance(&pocket->loop, z) < 1e-12 * map->size || loop_surrounds(&pocket->loop, z))
            z = pocket->neck;
    }
    for (size_t k = 0; k < border->horns.n; k++) {
        const Horn *horn = &border->horns.at[k];
        Complex place = (z - horn->tip) / (horn->cut - horn->tip);
        if (creal(place) > -0.1 && creal(place) < 1.01 && fabs(cimag(place)) < 0.3)
            return horn;
    }
    return NULL;
}

Jet riemann_map(const Riemann *map, Complex z) {
    const Horn *horn = horn_of(map, z);
    Jet jet = cauchy(map, horn ? horn->cut : z);
    jet.slope = horn ? 0 : jet.slope;
    jet.value = z == 0 ? 0 : jet.value / greater(1, modulus(jet.value));
    return jet;
}

/* Cauchy's integral over the unit circle, in barycentric form. The chords between the nodes' images
 * stand for dw, so it is only a first guess; but it is a mean of nodes with the right ones near. */
static Complex guess(const Riemann *map, Complex w, size_t *nearest) {
    const Contour *c = &map->contour;
    Complex above = 0, below = 0;
    double least = INFINITY;
    for (size_t j = 0; j < c->count; j++) {
        Complex d = map->w[j] - w;
        Complex dw = map->w[j + 1 < c->count ? j + 1 : 0] - map->w[j ? j - 1 : c->count - 1];
        Complex weight = dw * conj(d) / (norm2(d) + 1e-40);
        above += weight * contour_from(c, j, 0);
        below += weight;
        if (norm2(d) < least) {
            least = norm2(d);
            *nearest = j;
        }
    }
    return above / below;
}

/* A step is halved until it helps. Outside the domain the formula gives nothing near w for long,
 * which keeps the steps from straying. */
static double newton(const Riemann *map, Complex w, Complex *z, Jet *jet) {
    *jet = cauchy(map, *z);
    double miss = modulus(jet->value - w);
    for (int step = 0, halvings = 0; step < 200 && halvings < 12 && miss > ROUNDING / 4; step++) {
        Complex next = *z - ldexp(1, -halvings) * (jet->value - w) / jet->slope;
        Jet there = cauchy(map, next);
        if (modulus(there.value - w) < miss &&
            norm2(there.value) < 1 + 2 * miss * miss + 1e-9 + miss) {
            *z = next;
            *jet = there;
            miss = modulus(there.value - w);
            halvings -= halvings > 0;
        } else if (miss <= ROUNDING * (1 + modulus(*z) * modulus(jet->slope))) {
            break;
        } else {
            halvings++;
        }
    }
    return isnan(miss) ? INFINITY : miss;
}

/* The slow and sure way: along the radius from 0, each step a part of what is left to the
 * circle. */
static double follow_radius(const Riemann *map, Complex w, Complex *z, Jet *jet) {
    double size = modulus(w);
    *z = 0;
    for (int step = 1; step < 160 && pow(0.8, step) > 1 - size; step++)
        newton(map, w / size * (1 - pow(0.8, step)), z, jet);
    return newton(map, w, z, jet);
}

/* How far from z lie the nodes whose images are within `reach` of w; infinite if there are none. */
static double spread(const Riemann *map, Complex w, Complex z, double reach) {
    double farthest = -1;
    for (size_t j = 0; j < map->contour.count; j++)
        if (norm2(map->w[j] - w) <= reach * reach)
            farthest = greater(farthest, modulus(contour_from(&map->contour, j, z)));
    return farthest < 0 ? INFINITY : farthest;
}

static bool is_solved(const Riemann *map, double miss, Complex z, const Jet *jet) {
    return miss <= 4 * ROUNDING * (1 + lesser(modulus(z) * modulus(jet->slope), 1e6)) &&
           modulus(z) <= map->size * 1.01;
}

/* How far, for the size of the domain, z may move while its image moves by `reach`. */
static double inverse_uncertainty(const Riemann *map, Complex w, Complex z, Complex slope,
                                  double reach) {
    double distance = fmin(reach / modulus(slope), spread(map, w, z, 2 * reach));
    for (size_t k = 0; k < map->border.horns.n; k++)
        if (modulus(riemann_map(map, map->border.horns.at[k].cut).value - w) <= 2 * reach)
            distance = map->border.pockets.n
                           ? map->size
                           : greater(distance, modulus(map->border.horns.at[k].tip - z));
    return distance / map->size;
}

bool riemann_inverse(const Riemann *map, Complex w, Jet *inverse, double *uncertainty, Error *err) {
    size_t nearest = 0;
    Complex z = w == 0 ? 0 : guess(map, w, &nearest);
    Jet jet, other;
    double miss = newton(map, w, &z, &jet);
    for (int trial = 0; trial < 2 && !is_solved(map, miss, z, &jet); trial++) {
        Complex start = contour_from(&map->contour, nearest, 0);
        double less = (trial ? follow_radius : newton)(map, w, &start, &other);
        if (less < miss) {
            miss = less;
            z = start;
            jet = other;
        }
    }
    *inverse = (Jet){w == 0 ? 0 : z, 1 / jet.slope};
    *uncertainty = inverse_uncertainty(map, w, z, jet.slope, miss + ROUNDING + map->error / 1000);
    return *uncertainty < 1e-6 ||
           inverse_uncertainty(map, w, z, jet.slope, miss + lesser(map->error, 1e-12)) < 1e-2 ||
           FAIL(err,
                "crowding: the points that go to within rounding of (%.17g, %.17g) lie far "
                "apart, so the inverse cannot be found there",
                creal(w), cimag(w));
}
