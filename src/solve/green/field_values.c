/* Reading a field. */
#include "base/interrupt.h"
#include "geometry/scene/separation.h"
#include "numerics/parallel.h"
#include "solve/green/density.h"
#include "solve/green/field.h"
#include "solve/green/jump.h"

#include <stdlib.h>

enum { CHUNK = 32768, POINTS_A_TASK = 1024 };

/* Points in the frame of one density, with the places of their values. */
typedef struct Probes {
    size_t count;
    XComplex *z;
    double **values;
} Probes;

static bool take_probes(Probes *probes, size_t room, Arena *arena, Error *err) {
    *probes = (Probes){0, TAKE(arena, XComplex, room, err), TAKE(arena, double *, room, err)};
    return probes->z && probes->values;
}

static void add_probe(Probes *probes, XComplex z, double *value) {
    probes->z[probes->count] = z;
    probes->values[probes->count++] = value;
}

static bool to_points(const Probes *probes, const Kernel *kernel, Points *points, Arena *arena,
                      Error *err) {
    XReal r = kernel->radius;
    if (!points_take(points, probes->count, arena, err))
        return false;
    for (size_t k = 0; k < probes->count; k++) {
        XComplex z = probes->z[k];
        points_set(points, k, z, (PointDetail){.rest = z - (Complex)z},
                   r < INFINITY ? greater((r * r - xdot(z, z)) / r, 1e-30 * r) : kernel->ceiling);
    }
    return true;
}

typedef struct Census {
    const Faces *faces;
    uint64_t home;
    const Probes *probes;
} Census;

static bool mark_outsiders(void *context, size_t task, Error *err) {
    const Census *c = context;
    (void)err;
    for (size_t k = task * POINTS_A_TASK; k < (task + 1) * POINTS_A_TASK && k < c->probes->count;
         k++)
        if (faces_name(c->faces, c->probes->z[k]) != c->home &&
            !faces_on_border(c->faces, c->probes->z[k]))
            *c->probes->values[k] = NAN;
    return true;
}

/* Gives the probes outside the home face the value NaN, and drops them. */
static bool keep_insiders(Probes *probes, const Faces *faces, uint64_t home, int threads,
                          Error *err) {
    size_t count = probes->count;
    if (!parallel_for(threads, (count + POINTS_A_TASK - 1) / POINTS_A_TASK, mark_outsiders,
                      &(Census){faces, home, probes}, err))
        return false;
    probes->count = 0;
    for (size_t k = 0; k < count; k++)
        if (!isnan(*probes->values[k]))
            add_probe(probes, probes->z[k], probes->values[k]);
    return true;
}

static bool add_potential(const Density *d, const Probes *probes, const Points *points,
                          Arena *arena, Error *err);

/* Takes a cluster's own potential, as its hull gives it, out of the value at a point. */
static void remove_hull(const Element *e, const double *masses, XComplex z, double *value) {
    double potential[MAX_NODES * BATCH];
    Sight sight = element_sight(e, z - e->anchor - e->rest);
    element_potential(e, 1, &sight, potential);
    for (int j = 0; j < e->n; j++)
        *value -= masses[j] * (log(OWN_CEILING * e->size) - potential[j * BATCH]);
}

/* Near a cluster, its hull's potential gives way to that of the density inside. */
static bool enter_cluster(const Density *d, const Element *e, const Probes *probes, Arena *arena,
                          Error *err) {
    Response *response = (Response *)e->group->response;
    Similarity place = cluster_place(e->group), back = similarity_inverse(&place);
    Probes near = {0};
    for (size_t k = 0; k < probes->count; k++) {
        if (norm2(probes->z[k] - e->anchor - e->rest) > e->rate * e->rate * e->size * e->size ||
            separation_of_point(&e->group->hull, probes->z[k]) >= e->rate)
            continue;
        if (!near.z && !take_probes(&near, probes->count - k, arena, err))
            return false;
        remove_hull(e, d->masses + e->first, probes->z[k], probes->values[k]);
        add_probe(&near, similarity_turn(&back, probes->z[k] - place.b), probes->values[k]);
    }
    if (near.count == 0)
        return true;
    Density inner = {0};
    Points points;
    bool ok = (response->faces.index.nodes ||
               faces_build(&response->faces, &response->inside.scene, err)) &&
              keep_insiders(&near, &response->faces, 0, 1, err) &&
              density_inside(d, e, &inner, err) &&
              to_points(&near, &response->inside.system.kernel, &points, arena, err) &&
              add_potential(&inner, &near, &points, arena, err);
    free(inner.owned);
    return ok;
}

static bool add_potential(const Density *d, const Probes *probes, const Points *points,
                          Arena *arena, Error *err) {
    const Mesh *mesh = &d->solution->mesh;
    double *potential = TAKE(arena, double, probes->count, err);
    bool ok =
        potential && system_evaluate(&d->solution->system, points, 1, d->masses, potential, err);
    for (size_t k = 0; ok && k < probes->count; k++)
        *probes->values[k] += potential[k];
    for (size_t k = 0; ok && k < mesh->elements.n; k++) {
        Arena scratch = {0};
        ok = mesh->elements.at[k].kind != CLUSTER ||
             enter_cluster(d, &mesh->elements.at[k], probes, &scratch, err);
        arena_clear(&scratch);
    }
    return ok;
}

/* The field at point k, from the potential of the masses and of the jumps there. */
static double complete(const Field *field, const Points *points, size_t k, double potential) {
    const Solution *s = &field->solution;
    Complex anchor = points_anchor(points, k), offset = points_offset(points, k);
    if (field->problem.kind == FIELD_DIRICHLET)
        return potential + s->constant;
    if (field->problem.kind == FIELD_CAPTURE)
        return clamp(potential + scene_rim_measure(&s->scene, anchor, offset), 0, 1);
    return anchor == 0
               ? INFINITY
               : greater(points_green(points, k, &s->system.kernel) - s->constant - potential, 0);
}

static bool read_chunk(Field *field, size_t count, const Complex *z, double *values, Arena *arena,
                       Error *err) {
    const Solution *s = &field->solution;
    Probes probes;
    Points points;
    if (!take_probes(&probes, count, arena, err))
        return false;
    for (size_t k = 0; k < count; k++) {
        XComplex relative = (XComplex)z[k] - field->problem.domain->base;
        values[k] = xmodulus(relative) > s->scene.radius * (1 + 1e-6) ? NAN : field->whole;
        if (!isnan(values[k]))
            add_probe(&probes, relative, &values[k]);
    }
    if (!keep_insiders(&probes, &field->faces, field->home, s->problem.threads, err))
        return false;
    if (field->whole)
        return true;
    Density density = density_of(s);
    double *jumps = NEW(double, probes.count, err);
    bool ok = jumps && to_points(&probes, &s->system.kernel, &points, arena, err) &&
              add_potential(&density, &probes, &points, arena, err) &&
              jumps_add(&field->jumps, s, &points, 1, jumps, err);
    for (size_t k = 0; ok && k < probes.count; k++)
        if (!isnan(*probes.values[k]))
            *probes.values[k] = complete(field, &points, k, *probes.values[k] + jumps[k]);
    free(jumps);
    return ok;
}

bool field_values(Field *field, size_t count, const Complex *z, double *values, Error *err) {
    bool ok = true;
    for (size_t first = 0; ok && first < count; first += CHUNK) {
        Arena arena = {0};
        ok = interrupt_poll(err) && read_chunk(field, count - first < CHUNK ? count - first : CHUNK,
                                               z + first, values + first, &arena, err);
        arena_clear(&arena);
    }
    return ok;
}
