/* The map of the plane, or a half-plane, less straight slits onto a circular domain. */
#include "geometry/scene/new_domain.h"
#include "map/map.h"
#include "map/mobius.h"
#include "map/preimage.h"

#include <stdlib.h>

/* The map is the inverse of the pre-image's phi, followed by a Mobius map that normalises it. */
typedef struct Circular {
    Preimage preimage; /* of the slits less the base, with their mirror images for a half-plane */
    Mobius normalising;
    ARRAY(PreciseComplex) tips; /* two for each of the slits that are not mirror images */
} Circular;

/* The inverse of phi, at a point of the user's plane. */
static bool find_zeta(const Map *map, Complex z, Jet *zeta, Error *err) {
    const Circular *circular = map->state;
    const Preimage *p = &circular->preimage;
    PreciseComplex from_base = cprecise_sub(cprecise(z), cprecise(map->source->base));
    for (size_t k = 0; k < circular->tips.n; k++) {
        Complex offset = cprecise_sub(from_base, circular->tips.at[k]).value;
        if (preimage_inverse_near_tip(p, &p->circles[k / 2], k % 2, offset, zeta))
            return true;
    }
    if (!preimage_inverse(p, from_base.value, &zeta->value))
        return FAIL(err, "the map onto the circular domain cannot be found at (%g, %g)", creal(z),
                    cimag(z));
    zeta->slope = 1 / preimage_map(p, zeta->value).slope;
    return true;
}

static bool forward(const Map *map, Complex z, Jet *jet, Error *err) {
    const Circular *circular = map->state;
    Jet zeta;
    if (!find_zeta(map, z, &zeta, err))
        return false;
    *jet = mobius_jet(&circular->normalising, zeta.value);
    jet->slope *= zeta.slope;
    return true;
}

/* Between slits that lie side by side, phi' is large, and magnifies the error. */
static bool backward(const Map *map, Complex w, Jet *jet, double *uncertainty, Error *err) {
    const Circular *circular = map->state;
    Mobius back = mobius_inverse(&circular->normalising);
    Jet zeta = mobius_jet(&back, w), z = preimage_map(&circular->preimage, zeta.value);
    (void)err;
    *uncertainty = map->error * modulus(z.slope) / 2; /* |phi'| is up to 2 at a lone slit */
    *jet = (Jet){z.value + map->source->base, z.slope * zeta.slope};
    return true;
}

/* The boundary, with the base at 0. */
typedef struct Layout {
    Slits slits;
    bool half;         /* the domain is a half-plane less slits */
    XComplex on, axis; /* the half-plane's line */
} Layout;

static bool refuse(Complex where, Error *err) {
    return FAIL(err,
                "the domain must be the plane or a half-plane less straight slits that meet "
                "nothing, and is not so at (%g, %g)",
                creal(where), cimag(where));
}

/* The line of a half-plane is two rays that leave one vertex in opposite directions. */
static bool find_line(Layout *layout, const Scene *scene, Complex base, Error *err) {
    const Piece *rays[2];
    int count = 0;
    for (const Piece *piece = scene->pieces.at; piece < scene->pieces.at + scene->pieces.n; piece++)
        if (piece->t[1] == RAY_SPAN) {
            if (count == 2 || scene->vertices.at[piece->vertex[0]].degree != 2)
                return refuse(scene->vertices.at[piece->vertex[0]].z + base, err);
            rays[count++] = piece;
        }
    if (count == 0)
        return true;
    *layout = (Layout){.half = true, rays[0]->strand->edge.from, rays[0]->strand->edge.tangent};
    return (count == 2 && rays[0]->vertex[0] == rays[1]->vertex[0] &&
            xmodulus(layout->axis + rays[1]->strand->edge.tangent) <= 4 * DBL_EPSILON) ||
           refuse(scene->vertices.at[rays[0]->vertex[0]].z + base, err);
}

static bool add_slit(Layout *layout, Circular *circular, const Loop *loop, Complex base,
                     Error *err) {
    Slit slit;
    PreciseComplex tips[2];
    if (!slit_of_loop(loop, &slit))
        return refuse(loop->at->anchor + base, err);
    slit_precise_tips(loop, &slit, tips);
    return PUSH(&layout->slits, err, slit) && PUSH(&circular->tips, err, tips[0]) &&
           PUSH(&circular->tips, err, tips[1]);
}

static bool read_layout(Layout *layout, Circular *circular, const Domain *domain, Error *err) {
    Scene scene = {0};
    Border border = {0};
    SceneRequest request = scene_request(domain, INFINITY);
    request.most_items = MOST_SLITS;
    bool ok = scene_build(&scene, &request, err) && find_line(layout, &scene, domain->base, err) &&
              border_trace(&border, &scene, err);
    for (size_t k = 0; ok && k < border.loops.n; k++)
        ok = add_slit(layout, circular, &border.loops.at[k], domain->base, err);
    border_clear(&border);
    scene_clear(&scene);
    return ok;
}

/* In the plane the map is z + O(1 / z). A half-plane goes into the unit disk, with the base at 0
 * and a positive derivative there. */
static bool normalise(Map *map, const Layout *layout, Complex *base, Error *err) {
    Circular *circular = map->state;
    Jet zeta;
    if (!find_zeta(map, map->source->base, &zeta, err))
        return false;
    circular->normalising = (Mobius){1, map->source->base, 0, 1};
    if (layout->half) {
        Complex turn = conj(zeta.slope) / modulus(zeta.slope);
        Mobius to_disk = mobius_to_disk(layout->on, layout->axis, zeta.value);
        circular->normalising = mobius_compose(&(Mobius){turn, 0, 0, 1}, &to_disk);
    }
    *base = layout->half ? 0 : zeta.value + map->source->base;
    return true;
}

static bool make_target(Map *map, size_t count, bool half, Complex base, Error *err) {
    Circular *circular = map->state;
    Shape **disks = NEW(Shape *, count + 1, err);
    bool ok = disks && (!half || (disks[count] = shape_of_part(part_disk(0, 1, err), err)));
    for (size_t k = 0; ok && k < count; k++) {
        XComplex centre = circular->preimage.circles[k].centre;
        XReal radius = circular->preimage.circles[k].radius;
        if (half)
            mobius_circle(&circular->normalising, &centre, &radius);
        else
            centre += map->source->base;
        ok = (disks[k] = shape_of_part(part_disk(centre, radius, err), err)) != NULL;
    }
    Shape *outside = ok && count > 0 ? shape_union(disks, count, err) : NULL;
    if (ok && (outside || count == 0))
        map->target = domain_new(outside, disks[count], base, err);
    shape_release(outside);
    for (size_t k = 0; disks && k <= count; k++)
        shape_release(disks[k]);
    free(disks);
    return map->target != NULL;
}

/* How far the values may be off, over the length that the image is measured by: in the plane the
 * size of the set, and in a half-plane the base's distance from the line. Against tighter solves
 * the error comes up to circle_error itself, hence the factor 2. Each slit is also rounded where it
 * lies, both from the base and from 0, and phi's inverse magnifies that as it does a miss. */
static double error_of(const Map *map, const Layout *layout) {
    const Circular *circular = map->state;
    const Slits *slits = &layout->slits;
    double size = 0, farthest = 0;
    for (const Slit *slit = slits->at; slit < slits->at + slits->n; slit++) {
        size = greater(size, modulus(slit->centre - slits->at->centre) + modulus(slit->half));
        farthest = greater(farthest, modulus(slit->centre) + modulus(slit->half));
    }
    double roundoff =
        DBL_EPSILON * (5 * farthest + (layout->half ? 0 : modulus(map->source->base)));
    if (layout->half)
        size = xfabs(xcross(layout->axis, layout->on));
    return (2 * circular->preimage.circle_error + roundoff) / size + 8 * DBL_EPSILON;
}

static void clear(void *state) {
    Circular *circular = state;
    preimage_clear(&circular->preimage);
    free(circular->tips.at);
}

static const MapKind kind = {
    "map onto a circular domain", sizeof(Circular), forward, backward, NULL, clear};

/* The pre-image aims at a thousandth of `tol`, since the error may be many times its relative miss,
 * but not below the ten roundings that it can reach. */
Map *map_circular(const Domain *domain, double tol, int threads, Error *err) {
    Layout layout = {0};
    Complex base;
    Map *map =
        map_begin(&kind, domain_new(domain->outside, domain->inside, domain->base, err), err);
    bool ok = map && read_layout(&layout, map->state, domain, err);
    Circular *circular = map ? map->state : NULL;
    size_t count = layout.slits.n;
    ok = ok && (!layout.half || slits_add_mirrors(&layout.slits, layout.on, layout.axis, err)) &&
         preimage_build(&circular->preimage, layout.slits.at, layout.slits.n, FOR_THE_MAP,
                        greater(tol / 1e3, 2e-15), threads, err) &&
         normalise(map, &layout, &base, err) && make_target(map, count, layout.half, base, err);
    if (ok) {
        map->tol = tol;
        map->error = error_of(map, &layout);
        map->unknowns = circular->preimage.unknowns;
    }
    free(layout.slits.at);
    return map_finish(map, ok);
}
