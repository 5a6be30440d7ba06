#include "layer/mesh/screening.h"

#include "base/interrupt.h"
#include "base/union_find.h"
#include "geometry/curve/boxes.h"
#include "layer/element/omitted.h"

#include <stdlib.h>

/* As timed, a pilot solve pays from this many separate parts on, if they have no more than this
 * many pieces each. A long chain of pieces leaks too much on a coarse mesh to show its screening.
 */
enum { LEAST_PARTS = 40, MOST_PIECES_A_PART = 8 };

/* Leaving out less than this share of the items saves too little to risk a second solve for. */
static const double LEAST_OMITTED = 0.1;

/* As measured on clouds and lattices of n items, leaving out those whose masses are below a and b
 * gives an error of up to this many times a b sqrt(n). */
static const double ERROR_PER_PRODUCT = 100;

/* The bounds a that are tried for the primal mass are this factor apart. */
static const double BOUND_STEP = 3;

/* Point masses say nothing of parts that lie stacked or nested, much nearer than they are long. The
 * strands are in the order of the tree, so each one is a neighbour of the one before. */
static bool is_mostly_stacked(const Scene *scene) {
    const Strand *strands = scene->frontier.strands.at;
    size_t stacked = 0;
    for (size_t k = 1; k < scene->frontier.strands.n; k++) {
        const Hull *a = &strands[k - 1].hull, *b = &strands[k].hull;
        stacked += modulus(hull_offset(a, hull_centre(b))) < lesser(a->radius, b->radius) / 2;
    }
    return 2 * stacked > scene->frontier.strands.n;
}

bool screening_pays(const Scene *scene, bool *pays, Error *err) {
    *pays = false;
    if (item_count(scene) < LEAST_PARTS || is_mostly_stacked(scene))
        return true;
    size_t parts = 0, *parent = NEW(size_t, scene->vertices.n, err);
    if (!parent)
        return false;
    for (size_t k = 0; k < scene->vertices.n; k++) {
        parent[k] = k;
        parts += scene->vertices.at[k].degree > 0;
    }
    for (const Piece *piece = scene->pieces.at; piece < scene->pieces.at + scene->pieces.n; piece++)
        parts -= union_find_join(parent, piece->vertex[0], piece->vertex[1]);
    free(parent);
    for (size_t k = 0; k < scene->frontier.groups.n; k++)
        parts += scene->frontier.groups.at[k].response != NULL;
    *pays = parts >= LEAST_PARTS && scene->pieces.n <= MOST_PIECES_A_PART * parts;
    return true;
}

Exposure *screening_measure(const Mesh *pilot, const double *primal, const double *dual,
                            Error *err) {
    Exposure *exposures = NEW(Exposure, item_count(pilot->scene), err);
    for (size_t k = 0; exposures && k < pilot->elements.n; k++) {
        const Element *e = &pilot->elements.at[k];
        Exposure *exposure = &exposures[item_index(pilot->scene, e->site.piece, e->site.group)];
        exposure->primal += masses_variation(e->grid.n, primal + e->grid.first);
        exposure->dual += masses_variation(e->grid.n, dual + e->grid.first);
    }
    return exposures;
}

/* Whether the data are harmonic within the ring of a disk, with room to spare. */
static bool ring_is_free(const Mesh *mesh, const Hull *disk) {
    double reach = (OMITTED_RING + 0.5) * disk->radius;
    for (int k = 0; k < mesh->request->point_count; k++)
        if (xmodulus(disk->centre - mesh->request->points[k]) <= reach)
            return false;
    return xmodulus(disk->centre) + reach < mesh->scene->radius;
}

static bool is_below(const Exposure *exposure, double primal_bound, double product) {
    return exposure->primal <= primal_bound && exposure->dual * primal_bound <= product;
}

/* A small product of its two masses is not enough to leave an item out: where many are missing, the
 * greatest primal and the greatest dual value on the rim of the cavity spread through all of it. So
 * each mass has a bound of its own, with the given product. This finds the bound for the primal
 * mass that leaves out most; or 0, if none leaves out enough. */
static double best_primal_bound(const Mesh *mesh, double product) {
    size_t count = item_count(mesh->scene);
    double best = 0, most = LEAST_OMITTED * (double)count;
    int steps = product > 0 ? (int)ceil(-log(product) / log(BOUND_STEP)) : 0;
    for (int step = 0; step < steps; step++) {
        double bound = pow(BOUND_STEP, -step), below = 0;
        for (size_t k = 0; k < count; k++)
            below += is_below(&mesh->exposures[k], bound, product);
        if (below > most) {
            most = below;
            best = bound;
        }
    }
    return best;
}

/* The covering of the omitted items by disks. */
typedef struct Covering {
    Mesh *mesh;
    Boxes kept; /* over the other items */
    Error *err;
} Covering;

static Box item_box(const Scene *scene, size_t item) {
    const Hull *hull = item_hull(scene, item);
    return box_around(hull->centre, lesser(hull->radius, MAX_COORDINATE));
}

/* A disk that holds some items. *across is the direction in which their centres spread most. */
static Hull disk_round(const Scene *scene, const size_t *items, size_t count, Complex *across) {
    const Hull *first = item_hull(scene, items[0]);
    double left = 0, right = 0, bottom = 0, top = 0, radius = 0;
    for (size_t k = 1; k < count; k++) {
        Complex z = hull_offset(first, hull_centre(item_hull(scene, items[k])));
        left = lesser(left, creal(z));
        right = greater(right, creal(z));
        bottom = lesser(bottom, cimag(z));
        top = greater(top, cimag(z));
    }
    PreciseComplex centre =
        cprecise_add(hull_centre(first), cprecise(CMPLX(left + right, bottom + top) / 2));
    for (size_t k = 0; k < count; k++) {
        const Hull *hull = item_hull(scene, items[k]);
        radius = greater(radius, modulus(hull_offset(hull, centre)) + hull->radius);
    }
    *across = right - left > top - bottom ? 1 : I;
    return hull_of_disk(centre, radius);
}

/* Moves to the front the items whose centres lie behind the disk's, and counts them. */
static size_t partition(const Scene *scene, size_t *items, size_t count, const Hull *disk,
                        Complex across) {
    size_t behind = 0;
    for (size_t k = 0; k < count; k++) {
        size_t item = items[k];
        if (dot(hull_offset(disk, hull_centre(item_hull(scene, item))), across) < 0) {
            items[k] = items[behind];
            items[behind++] = item;
        }
    }
    return behind;
}

static bool stop_at_first(void *context, size_t k) {
    (void)context;
    (void)k;
    return false;
}

/* Whitney's covering: a disk takes many items only if its ring is clear of those that are kept,
 * towards which the residuals grow fast. So a cavity takes about as many disks as its rim has
 * items.
 */
static bool cover(const Covering *c, size_t *items, size_t count) {
    const Scene *scene = c->mesh->scene;
    Complex across;
    Hull disk = disk_round(scene, items, count, &across);
    Box ring = box_around(disk.centre, OMITTED_RING * disk.radius);
    if (count == 1 ||
        (ring_is_free(c->mesh, &disk) && boxes_visit(&c->kept, &ring, stop_at_first, NULL)))
        return mesh_add(c->mesh, omitted_element(&disk, &c->mesh->kernel), 0, c->err);
    size_t behind = partition(scene, items, count, &disk, across);
    if (behind == 0 || behind == count) /* they are concentric */
        behind = count / 2;
    return interrupt_poll(c->err) && cover(c, items, behind) &&
           cover(c, items + behind, count - behind);
}

static bool cover_omitted(Mesh *mesh, Arena *arena, Error *err) {
    size_t count = item_count(mesh->scene), omitted = 0, kept = 0;
    size_t *items = TAKE(arena, size_t, count, err);
    Box *boxes = TAKE(arena, Box, count, err);
    if (!items || !boxes)
        return false;
    for (size_t k = 0; k < count; k++)
        if (mesh->exposures[k].omitted)
            items[omitted++] = k;
        else
            boxes[kept++] = item_box(mesh->scene, k);
    Covering covering = {mesh, .err = err};
    return omitted == 0 || (boxes_index(&covering.kept, boxes, kept, arena, err) &&
                            cover(&covering, items, omitted));
}

bool screening_omit(Mesh *mesh, double allowed, Error *err) {
    size_t count = item_count(mesh->scene);
    double product = allowed / (ERROR_PER_PRODUCT * sqrt((double)count));
    double bound = best_primal_bound(mesh, product);
    for (size_t k = 0; k < count; k++)
        mesh->exposures[k].omitted = bound > 0 && is_below(&mesh->exposures[k], bound, product) &&
                                     ring_is_free(mesh, item_hull(mesh->scene, k));
    Arena arena = {0};
    bool ok = cover_omitted(mesh, &arena, err);
    arena_clear(&arena);
    return ok;
}

double screening_error(const Mesh *mesh, const ElementError *errors) {
    double sum = 0;
    for (size_t k = 0; k < mesh->elements.n; k++)
        if (mesh->elements.at[k].kind == &omitted_kind)
            sum += errors[k].omitted;
    return sum;
}
