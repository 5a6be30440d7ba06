/* Inverting the Riemann map by Newton's method, and bounding the error of that.
 *
 * Let the computed f(z) miss w by m, and let the map's error be e. Then the true image of z lies
 * within rho = m + e of w, and z is off by at most the extent of the set that goes into that disk.
 * This holds however z was found, and whether or not Newton's method converged. */
#include "map/riemann.h"

/* The roundoff of a value of the map, whose modulus is at most 1. */
#define ROUNDOFF (4 * DBL_EPSILON)

/* The derivative comes from differences of the nodes' images, and is trusted only if no image lies
 * within this many times rho of w. It is then right to a factor of about 2 over the disk. */
#define TRUSTED_RADII 4

/* The miss that a point outside the nodes is given: more than the diameter of the disk. */
#define OUTSIDE_MISS 4

/* A point is lost if the best map that doubles allow, with an error of BEST_ERROR, would leave it
 * unknown by LOST of the domain's size. The second is above what the sharpest corner that is not
 * cut off leaves, 1e-12^(0.5 / pi), so that only cusps, necks and channels lose points. */
#define BEST_ERROR 1e-12
#define LOST 0.1

/* Towards a corner of angle theta each of Newton's steps gains only a factor of 1 - theta / pi, so
 * it may take this many. A step that twelve halvings do not mend is in a useless direction. */
enum { MOST_STEPS = 200, MOST_HALVINGS = 12 };

typedef struct Iterate {
    Complex z;
    Jet f;
    double miss; /* |f - w|; OUTSIDE_MISS outside the domain */
} Iterate;

static Iterate iterate_at(const Riemann *map, Complex w, Complex z) {
    double winding;
    Jet f = riemann_interpolant(map, (Anchored){z, 0}, &winding);
    double miss = modulus(f.value - w);
    return (Iterate){z, f, winding >= LEAST_WINDING && !isnan(miss) ? miss : OUTSIDE_MISS};
}

/* A step is halved until it helps. */
static Iterate newton(const Riemann *map, Complex w, Complex start) {
    Iterate now = iterate_at(map, w, start);
    for (int step = 0, halvings = 0;
         step < MOST_STEPS && halvings < MOST_HALVINGS && now.miss > ROUNDOFF / 4; step++) {
        Complex z = now.z - ldexp(1, -halvings) * (now.f.value - w) / now.f.slope;
        Iterate next = iterate_at(map, w, z);
        if (next.miss < now.miss) {
            now = next;
            halvings -= halvings > 0;
        } else if (now.miss <= ROUNDOFF || z == now.z) {
            break;
        } else {
            halvings++;
        }
    }
    return now;
}

/* Cauchy's integral of the inverse over the unit circle, in barycentric form. The chords between
 * the nodes' images stand for dw, so it is only a first guess. */
static Complex guess(const Riemann *map, Complex w) {
    const Contour *c = &map->contour;
    Complex above = 0, below = 0;
    for (size_t j = 0; j < c->count; j++) {
        Complex d = map->w[j] - w;
        Complex dw = map->w[j + 1 < c->count ? j + 1 : 0] - map->w[j ? j - 1 : c->count - 1];
        Complex weight = dw * conj(d) / (norm2(d) + ROUNDOFF * ROUNDOFF);
        above += weight * contour_from(c, j, 0);
        below += weight;
    }
    return above / below;
}

/* The slow and sure way: from 0 along the radius, each step a fifth of what is left to the circle.
 * By Koebe's theorem such a step stays well inside the domain. */
static Iterate follow_radius(const Riemann *map, Complex w) {
    double radius = modulus(w), left = 1;
    Complex z = 0;
    while ((left *= 0.8) > greater(1 - radius, ROUNDOFF))
        z = newton(map, w / radius * (1 - left), z).z;
    return newton(map, w, z);
}

/* How far from z the boundary reaches whose image lies within `radius` of w; 0 if no node's does.
 * Beyond such a node, the chords to its two neighbours are followed in proportion. */
static double boundary_extent(const Riemann *map, Complex w, Complex z, double radius) {
    const Contour *c = &map->contour;
    double extent = 0;
    for (size_t j = 0; j < c->count; j++) {
        if (norm2(map->w[j] - w) > radius * radius)
            continue;
        const size_t neighbours[] = {(j + c->count - 1) % c->count, (j + 1) % c->count};
        Complex node = contour_from(c, j, z);
        for (int k = 0; k < 2; k++) {
            double share = radius / greater(modulus(map->w[neighbours[k]] - map->w[j]), radius);
            Complex chord = contour_from(c, neighbours[k], z) - node;
            extent = greater(extent, modulus(node + share * chord));
        }
    }
    return extent;
}

/* How far from z the parts reach that were cut off and whose image lies within `radius` of w. A
 * pocket goes where the horn at its neck does, and a point that may be in one is lost. */
static double cut_extent(const Riemann *map, Complex w, Complex z, double radius) {
    const Border *border = &map->border;
    double extent = 0;
    for (const Horn *horn = border->horns.at; horn < border->horns.at + border->horns.n; horn++) {
        if (modulus(map->horn_images[horn - border->horns.at] - w) > radius)
            continue;
        extent = greater(extent, modulus(horn->tip - z));
        for (size_t k = 0; k < border->pockets.n; k++)
            if (modulus(border->pockets.at[k].neck - horn->tip) < modulus(horn->cut - horn->tip))
                return INFINITY;
    }
    return extent;
}

static size_t nearest_image(const Riemann *map, Complex w) {
    size_t nearest = 0;
    for (size_t j = 0; j < map->contour.count; j++)
        if (norm2(map->w[j] - w) < norm2(map->w[nearest] - w))
            nearest = j;
    return nearest;
}

/* How far z may be off, for a map with this error, as a share of the domain's size. If the nearest
 * image of a node is d from w, the distance is rho / |f'|, times 1 + 8 rho / d for the change and
 * the error of f' over the disk. If d is too small for that, it is the extent of the boundary whose
 * image is that near. */
static double uncertainty_of(const Riemann *map, Complex w, const Iterate *found, double error) {
    double rho = found->miss + error, d = modulus(map->w[nearest_image(map, w)] - w);
    double radius = TRUSTED_RADII * rho;
    double distance = d > radius ? rho / modulus(found->f.slope) * (1 + 8 * rho / d)
                                 : boundary_extent(map, w, found->z, radius);
    return fmax(distance, cut_extent(map, w, found->z, radius)) / map->size;
}

/* Either the miss is roundoff, or it comes from the roundoff of z, as at a reentrant corner. */
static bool is_solved(const Riemann *map, Complex w, const Iterate *found) {
    return found->miss <= 2 * ROUNDOFF || uncertainty_of(map, w, found, 0) <= 16 * ROUNDOFF;
}

static Iterate better(Iterate a, Iterate b) {
    return b.miss < a.miss ? b : a;
}

bool riemann_inverse(const Riemann *map, Complex w, Jet *inverse, double *uncertainty, Error *err) {
    Iterate found = newton(map, w, w == 0 ? 0 : guess(map, w));
    if (!is_solved(map, w, &found))
        found =
            better(found, newton(map, w, contour_from(&map->contour, nearest_image(map, w), 0)));
    if (w != 0 && !is_solved(map, w, &found))
        found = better(found, follow_radius(map, w));
    *inverse = (Jet){w == 0 ? 0 : found.z, 1 / found.f.slope};
    *uncertainty = w == 0 ? 0 : uncertainty_of(map, w, &found, map->error);
    return *uncertainty < LOST ||
           (*uncertainty < INFINITY &&
            uncertainty_of(map, w, &found, lesser(map->error, BEST_ERROR)) < LOST) ||
           FAIL(err,
                "crowding: the points that go to within rounding of (%.17g, %.17g) lie far "
                "apart, so the inverse cannot be found there",
                creal(w), cimag(w));
}
