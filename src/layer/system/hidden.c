#include "layer/system/hidden.h"

#include "base/interrupt.h"
#include "base/sort.h"
#include "layer/element/angle.h"

#include <stdlib.h>

/* The points of an element are at most this many times size / order apart. A panel of the highest
 * power spreads them most: by 4 times the 1.6 of power 1. */
static const double WIDEST_SPACING = 6;

typedef struct Source {
    PreciseComplex z;
    const Element *element; /* of which z is the centre; NULL for a point */
    const Vertex *vertex;   /* or NULL */
} Source;

typedef ARRAY(Source) Sources;

static bool is_singular(const Vertex *vertex) {
    return vertex->degree > 0 &&
           (!vertex_is_straight(vertex) || vertex->on_circle || vertex->data_singular);
}

static bool add_vertex(Sources *sources, const Vertex *vertex, const Kernel *kernel, Error *err) {
    XReal r = kernel->length, square = xdot(vertex->z, vertex->z);
    bool image_is_near = kernel_has_images(kernel) && !vertex->on_circle && 4 * square > r * r;
    return PUSH(sources, err, (Source){vertex_point(vertex), NULL, vertex}) &&
           (!image_is_near ||
            PUSH(sources, err, (Source){.z = cprecise(vertex->z * (r * r / square))}));
}

/* A skeleton's nodes lie wherever its neighbours can see detail of the group. */
static bool add_fine_nodes(Sources *sources, const Element *e, Error *err) {
    bool ok = true;
    for (int j = 0; ok && e->site.group && e->site.group->is_finer_than_strands && j < e->grid.n;
         j++)
        ok = PUSH(sources, err, (Source){.z = anchor_plus(&e->site.anchor, e->kind->offset(e, j))});
    return ok;
}

static bool list_sources(Sources *sources, const Mesh *mesh, Error *err) {
    const Scene *scene = mesh->scene;
    bool ok = true;
    for (size_t k = 0; ok && k < mesh->elements.n; k++) {
        const Element *e = &mesh->elements.at[k];
        if (e->grid.n > 0 && e->site.size < INFINITY)
            ok =
                PUSH(sources, err, (Source){anchor_plus(&e->site.anchor, e->site.middle), e, NULL});
    }
    for (size_t k = 0; ok && k < mesh->elements.n; k++)
        ok = add_fine_nodes(sources, &mesh->elements.at[k], err);
    for (size_t k = VERTEX_AT_INFINITY + 1; ok && k < scene->vertices.n; k++)
        if (is_singular(&scene->vertices.at[k]))
            ok = add_vertex(sources, &scene->vertices.at[k], &mesh->kernel, err);
    for (int k = 0; ok && k < mesh->request->point_count; k++)
        ok = PUSH(sources, err, (Source){.z = cprecise(mesh->request->points[k])});
    for (size_t k = 0; ok && k < scene->rims.n; k++)
        ok = PUSH(sources, err, (Source){.z = cprecise(scene->rims.at[k].from)}) &&
             PUSH(sources, err, (Source){.z = cprecise(scene->rims.at[k].to)});
    return ok;
}

/* The search for the sources that are hidden from one element. */
typedef struct Search {
    ExtraChecks *extra;
    const Scene *scene;
    const Sources *sources;
    const Element *e;
    double widest_spacing;
    Error *err;
} Search;

/* An angle beyond the end of an open element comes back along it. */
static double fold(const Rule *rule, double angle) {
    double turned = remainder(angle, 2 * PI);
    return rule->basis == FOURIER ? turned : fabs(turned);
}

static bool add_check(const Search *s, const Source *source, double angle, double width) {
    const Element *e = s->e, *other = source->element;
    ExtraCheck check = {fold(e->grid.rule, angle), .width = width};
    check.offset = e->kind->offset_at(e, check.angle);
    if (other) {
        Complex apart = anchor_offset(&other->site.anchor, anchor_plus(&e->site.anchor, 0));
        check.source_size = other->site.size;
        check.gap = other->kind->distance(other, apart + check.offset);
    }
    return PUSH(&s->extra->list, s->err, check);
}

/* The distance between an element's points round an angle. */
static double spacing_at(const Element *e, double angle) {
    double step = angle_step(e->grid.rule), from = angle - step / 2;
    if (e->grid.rule->basis != FOURIER)
        from = clamp(from, 0, PI - step);
    return modulus(e->kind->offset_at(e, from + step) - e->kind->offset_at(e, from));
}

/* An element's points crowd towards its own ends, and see the singularities there. */
static bool is_own_end(const Search *s, const Vertex *vertex) {
    const Site *site = &s->e->site;
    for (int end = 0; vertex && end < 2; end++)
        if (vertex == (element_is_whole(s->e) ? &s->scene->vertices.at[site->piece->vertex[end]]
                                              : site->vertex[end]))
            return true;
    return false;
}

/* A source at the complex angle a + i b makes a peak at a, of the width b; or of its own size, in
 * the angle, if that is more. */
static bool check_if_hidden(void *context, size_t k) {
    const Search *s = context;
    const Source *source = &s->sources->at[k];
    const Element *e = s->e;
    double size = source->element ? source->element->site.size : 0, step = angle_step(e->grid.rule);
    if (source->element == e || size >= s->widest_spacing || is_own_end(s, source->vertex))
        return true;
    Complex angle = e->kind->angle_of(e, anchor_offset(&e->site.anchor, source->z));
    double foot = creal(angle), width = fabs(cimag(angle));
    if (width < step && size > 0)
        width = greater(width, step * size / spacing_at(e, foot));
    return !(width < step) ||
           (add_check(s, source, foot, width) && add_check(s, source, foot - width, width) &&
            add_check(s, source, foot + width, width));
}

static int by_angle(const void *a, const void *b) {
    const ExtraCheck *p = a, *q = b;
    return p->angle != q->angle ? sort_by_value(&p->angle, &q->angle)
                                : sort_by_value(&p->width, &q->width);
}

/* Sorts the checks from `first` on, and drops each that is within half of its own width of the one
 * before, which sees its peak as well. Beside a gap that is narrow for its source, all are kept. */
static void thin_out(ExtraChecks *extra, size_t first) {
    ExtraCheck *checks = extra->list.at;
    size_t kept = first + 1;
    qsort(checks + first, extra->list.n - first, sizeof *checks, by_angle);
    for (size_t k = first + 1; k < extra->list.n; k++)
        if (checks[k].angle - checks[kept - 1].angle >= checks[k].width / 2 ||
            checks[k].gap < checks[k].source_size)
            checks[kept++] = checks[k];
    extra->list.n = kept;
}

static bool check_element(Search *s, const Boxes *index) {
    const Element *e = s->e;
    size_t first = s->extra->list.n;
    if (!e->kind->angle_of)
        return true;
    s->widest_spacing = WIDEST_SPACING * e->site.size / e->grid.rule->order;
    Box near = box_around(element_centre(e), e->site.size + 2 * s->widest_spacing);
    if (!interrupt_poll(s->err) || !boxes_visit(index, &near, check_if_hidden, s))
        return false;
    if (s->extra->list.n > first)
        thin_out(s->extra, first);
    return true;
}

static bool index_sources(const Sources *sources, Boxes *index, Arena *arena, Error *err) {
    Box *boxes = TAKE(arena, Box, sources->n, err);
    for (size_t k = 0; boxes && k < sources->n; k++)
        boxes[k] = box_around(sources->at[k].z.value, 0);
    return boxes && boxes_index(index, boxes, sources->n, arena, err);
}

bool extra_checks_find(ExtraChecks *extra, const Mesh *mesh, Error *err) {
    Sources sources = {0};
    Arena arena = {0};
    Boxes index;
    extra->first = NEW(size_t, mesh->elements.n + 1, err);
    bool ok = extra->first && list_sources(&sources, mesh, err) &&
              index_sources(&sources, &index, &arena, err);
    for (size_t k = 0; ok && k < mesh->elements.n; k++) {
        Search search = {extra, mesh->scene, &sources, &mesh->elements.at[k], .err = err};
        ok = check_element(&search, &index);
        extra->first[k + 1] = extra->list.n;
    }
    free(sources.at);
    arena_clear(&arena);
    return ok;
}

void extra_checks_clear(ExtraChecks *extra) {
    free(extra->list.at);
    free(extra->first);
}
