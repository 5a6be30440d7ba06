/* Reading a field. */
#include "solve/field/field.h"

#include "base/interrupt.h"
#include "geometry/scene/separation.h"
#include "layer/group/density.h"
#include "numerics/parallel.h"

#include <stdlib.h>

/* Points are read a chunk at a time, which bounds the memory. */
enum { CHUNK = 32768, POINTS_A_TASK = 1024 };

/* A point beyond the capture circle by this share of its radius is outside for sure. */
static const double BEYOND_CIRCLE = 1e-6;

/* Points in the frame of one density, with the places of their values. */
typedef struct Probes {
    size_t count;
    PreciseComplex *z;
    double **values;
} Probes;

static bool take_probes(Probes *probes, size_t room, Arena *arena, Error *err) {
    *probes = (Probes){0, TAKE(arena, PreciseComplex, room, err), TAKE(arena, double *, room, err)};
    return probes->z && probes->values;
}

static void add_probe(Probes *probes, PreciseComplex z, double *value) {
    probes->z[probes->count] = z;
    probes->values[probes->count++] = value;
}

static bool to_points(const Probes *probes, const Solution *solution, Points *points, Arena *arena,
                      Error *err) {
    if (!points_take(points, probes->count, arena, err))
        return false;
    for (size_t k = 0; k < probes->count; k++)
        kernel_set_target(&solution->system.collocation.kernel, points, k, probes->z[k]);
    return true;
}

typedef struct FaceTest {
    const Faces *faces;
    uint64_t home;
    const Probes *probes;
} FaceTest;

static bool mark_outsiders(void *context, size_t task, Error *err) {
    const FaceTest *c = context;
    (void)err;
    for (size_t k = task * POINTS_A_TASK; k < (task + 1) * POINTS_A_TASK && k < c->probes->count;
         k++)
        if (faces_name(c->faces, c->probes->z[k].value) != c->home &&
            !faces_on_border(c->faces, c->probes->z[k].value))
            *c->probes->values[k] = NAN;
    return true;
}

/* Gives the probes outside the home face the value NaN, and drops them. */
static bool keep_insiders(Probes *probes, const Faces *faces, uint64_t home, int threads,
                          Error *err) {
    size_t count = probes->count;
    if (!parallel_for(threads, (count + POINTS_A_TASK - 1) / POINTS_A_TASK, mark_outsiders,
                      &(FaceTest){faces, home, probes}, err))
        return false;
    probes->count = 0;
    for (size_t k = 0; k < count; k++)
        if (!isnan(*probes->values[k]))
            add_probe(probes, probes->z[k], probes->values[k]);
    return true;
}

static bool add_potential(const Density *d, const Probes *probes, const Points *points,
                          Arena *arena, Error *err);

/* A cluster's hull has the potential of its group only at points that are as well separated from it
 * as its neighbours are. This takes the hull's potential out of the values at the other probes, and
 * lists those in the group's own frame. */
static bool take_near_probes(const Density *d, const Element *e, const Probes *probes, Probes *near,
                             Arena *arena, Error *err) {
    const Site *site = &e->site;
    Similarity place = placed_frame(&site->group->placed), back = similarity_inverse(&place);
    double reach = site->separation * site->size;
    for (size_t k = 0; k < probes->count; k++) {
        Complex offset = anchor_offset(&site->anchor, probes->z[k]);
        if (norm2(offset) > reach * reach ||
            separation_of_point(&site->group->hull, probes->z[k]) >= site->separation)
            continue;
        if (!near->z && !take_probes(near, probes->count - k, arena, err))
            return false;
        *probes->values[k] -= cluster_hull_potential(e, d->masses + e->grid.first, offset);
        add_probe(near,
                  similarity_precise_turn(&back, cprecise_sub(probes->z[k], similarity_b(&place))),
                  probes->values[k]);
    }
    return true;
}

/* Near a cluster, its hull's potential gives way to that of the density inside. The domain is the
 * outer face of the group, whose name is 0. */
static bool enter_cluster(const Density *d, const Element *e, const Probes *probes, Arena *arena,
                          Error *err) {
    SolvedGroup *solved = solved_group(e->site.group);
    Probes near = {0};
    if (!take_near_probes(d, e, probes, &near, arena, err))
        return false;
    if (near.count == 0)
        return true;
    Density inner = {0};
    Points points;
    bool ok = (solved->faces.built || faces_build(&solved->faces, &solved->inside.scene, err)) &&
              keep_insiders(&near, &solved->faces, 0, 1, err) &&
              density_inside(d, e, &inner, err) &&
              to_points(&near, &solved->inside, &points, arena, err) &&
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
        ok = !mesh->elements.at[k].site.group ||
             enter_cluster(d, &mesh->elements.at[k], probes, &scratch, err);
        arena_clear(&scratch);
    }
    return ok;
}

static bool read_chunk(Field *field, size_t count, const Complex *z, double *values, Arena *arena,
                       Error *err) {
    const Solution *s = &field->solution;
    Probes probes;
    Points points;
    if (!take_probes(&probes, count, arena, err))
        return false;
    for (size_t k = 0; k < count; k++) {
        PreciseComplex relative =
            cprecise_sub(cprecise(z[k]), cprecise(field->question.domain->base));
        values[k] =
            xmodulus(relative.value) > s->scene.radius * (1 + BEYOND_CIRCLE) ? NAN : field->is_one;
        if (!isnan(values[k]))
            add_probe(&probes, relative, &values[k]);
    }
    if (!keep_insiders(&probes, &field->faces, field->home, s->problem.threads, err))
        return false;
    if (field->is_one)
        return true;
    Density density = density_of(s, 0);
    double *jumps = NEW(double, probes.count, err);
    bool ok = jumps && to_points(&probes, s, &points, arena, err) &&
              add_potential(&density, &probes, &points, arena, err) &&
              jumps_add(&field->jumps, &s->system.collocation, &points, 1, jumps, err);
    for (size_t k = 0; ok && k < probes.count; k++)
        if (!isnan(*probes.values[k]))
            *probes.values[k] =
                field->question.kind->value(field, &points, k, *probes.values[k] + jumps[k]);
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
