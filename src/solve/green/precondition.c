#include "solve/green/precondition.h"

#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "numerics/dense.h"
#include "numerics/parallel.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

enum { NEIGHBOURS = 16, LEAST_NEIGHBOURS = 6, USUAL_NEIGHBOURS = 10, PATCH_UNKNOWNS = 110 };

/* An element, then its neighbours. With B the inverse of their matrix, the patch adds
 * B[:, 0] B[0, 0]^-1 B[0, :] to the preconditioner; `rows` holds the last two factors. */
typedef struct Patch {
    const Element *members[NEIGHBOURS + 1];
    int count, size;
    double key;
    double *columns, *rows;
} Patch;

static Complex centre_of(const Element *e) {
    return e->anchor + e->middle;
}

static double size_of(const Element *e) {
    return e->size < INFINITY ? e->size : modulus(e->anchor);
}

static int by_key(const void *a, const void *b) {
    const Patch *p = a, *q = b;
    return (p->key > q->key) - (p->key < q->key);
}

/* Larger elements come first, and those of a size in an order that has no pattern. */
static void order_patches(Preconditioner *p) {
    const Mesh *mesh = p->system->mesh;
    for (size_t k = 0; k < mesh->elements.n; k++) {
        const Element *e = &mesh->elements.at[k];
        double chance = (double)(fingerprint_real(0, (double)k) >> 11) * 0x1p-53;
        if (e->n > 0)
            p->patches[p->count++] =
                (Patch){{e}, 1, e->n, .key = log2(chance + 1e-9) - 2 * log2(size_of(e))};
    }
    qsort(p->patches, p->count, sizeof(Patch), by_key);
}

typedef struct Search {
    const Patch *patches;
    size_t own;
    int found;
    size_t nearest[NEIGHBOURS];
    double distances[NEIGHBOURS];
} Search;

/* From an offset from an element's anchor to the element: to a panel's chord, or a series' hull. */
static double distance_to(const Element *e, Complex offset) {
    if (e->kind != PANEL && e->rule->basis == FOURIER)
        return fabs(modulus(offset) - e->size);
    Complex half = e->kind == PANEL ? e->middle : e->scale;
    offset -= e->middle;
    return modulus(offset - half * clamp(dot(half, offset) / (norm2(half) + DBL_MIN), -1, 1));
}

/* From the middle of an element, and from the nearer of its ends. */
static double distance_between(const Element *e, const Element *other) {
    Complex middle = (e->anchor - other->anchor) + (e->rest - other->rest) + e->middle;
    double ends =
        lesser(distance_to(other, middle - e->middle), distance_to(other, middle + e->middle));
    return (distance_to(other, middle) + ends) / 2;
}

static bool consider_neighbour(void *context, size_t k) {
    Search *s = context;
    const Element *e = s->patches[s->own].members[0], *other = s->patches[k].members[0];
    double distance = k < s->own ? distance_between(e, other) : INFINITY;
    if (k >= s->own || (s->found == NEIGHBOURS && distance >= s->distances[NEIGHBOURS - 1]))
        return true;
    int at = s->found < NEIGHBOURS ? s->found++ : NEIGHBOURS - 1;
    for (; at > 0 && s->distances[at - 1] > distance; at--) {
        s->distances[at] = s->distances[at - 1];
        s->nearest[at] = s->nearest[at - 1];
    }
    s->distances[at] = distance;
    s->nearest[at] = k;
    return true;
}

/* Widens the search until it has seen every element nearer than the last of those it keeps. */
static void find_neighbours(Patch *patches, size_t own, const Boxes *index) {
    Patch *patch = &patches[own];
    Search s = {patches, .own = own};
    double reach =
        2 * size_of(patch->members[0]) + DBL_EPSILON * modulus(patch->members[0]->anchor);
    for (bool done = false; !done; reach *= 3) {
        s.found = 0;
        Box query = box_around(centre_of(patch->members[0]), reach);
        boxes_visit(index, &query, consider_neighbour, &s);
        done = (size_t)s.found == own ||
               (s.found == NEIGHBOURS && s.distances[NEIGHBOURS - 1] <= reach);
    }
    for (int k = 0; k < s.found; k++) {
        if (k >= LEAST_NEIGHBOURS && patch->size >= PATCH_UNKNOWNS * (k < USUAL_NEIGHBOURS ? 2 : 1))
            break;
        patch->members[patch->count++] = patches[s.nearest[k]].members[0];
        patch->size += patches[s.nearest[k]].members[0]->n;
    }
}

/* Each doubling of the list gets its own index, so that most of what a search sees is earlier. */
static bool link_patches(Preconditioner *p, Error *err) {
    Box *boxes = TAKE(&p->arena, Box, p->count, err);
    for (size_t k = 0; boxes && k < p->count; k++)
        boxes[k] =
            box_around(centre_of(p->patches[k].members[0]), size_of(p->patches[k].members[0]));
    for (size_t first = 1; boxes && first < p->count; first *= 2) {
        Boxes index;
        size_t end = 2 * first < p->count ? 2 * first : p->count;
        if (!boxes_index(&index, boxes, end, &p->arena, err))
            return false;
        for (size_t k = first; k < end; k++) {
            if (!interrupt_poll(err))
                return false;
            find_neighbours(p->patches, k, &index);
        }
    }
    return boxes != NULL;
}

static void set_identity(double *a, int rows, int columns) {
    memset(a, 0, sizeof *a * rows * columns);
    for (int k = 0; k < columns; k++)
        a[k * (rows + 1)] = 1;
}

static bool invert_patch(const System *system, Patch *patch, Arena *store, Arena *scratch,
                         Error *err) {
    int size = patch->size, n = patch->members[0]->n;
    double *a = TAKE(scratch, double, (size_t)size *(size + n), err);
    int *pivots = TAKE(scratch, int, size, err);
    patch->columns = TAKE(store, double, 2 * (size_t)size * n, err);
    if (!a || !pivots || !patch->columns ||
        !system_block(system, patch->members, patch->count, size, a, scratch, err) ||
        !dense_factor(size, a, pivots, 1, err))
        return false;
    double *transposed = a + (size_t)size * size;
    patch->rows = patch->columns + (size_t)size * n;
    set_identity(patch->columns, size, n);
    set_identity(transposed, size, n);
    dense_solve(size, a, pivots, false, n, patch->columns);
    dense_solve(size, a, pivots, true, n, transposed);
    for (int j = 0; j < n; j++) {
        memcpy(a + j * n, patch->columns + j * size, n * sizeof *a);
        cblas_dcopy(size, transposed + j * size, 1, patch->rows + j, n);
    }
    if (!dense_factor(n, a, pivots, 1, err))
        return false;
    dense_solve(n, a, pivots, false, size, patch->rows);
    return true;
}

static bool invert_share(void *context, size_t share, Error *err) {
    Preconditioner *p = context;
    bool ok = true;
    for (size_t k = share; ok && k < p->count; k += PRECONDITIONER_SHARES) {
        Arena scratch = {0};
        ok = interrupt_poll(err) &&
             invert_patch(p->system, &p->patches[k], &p->stores[share], &scratch, err);
        arena_clear(&scratch);
    }
    return ok;
}

bool preconditioner_build(Preconditioner *p, const System *system, Error *err) {
    p->system = system;
    p->patches = TAKE(&p->arena, Patch, system->mesh->elements.n, err);
    if (!p->patches)
        return false;
    order_patches(p);
    return link_patches(p, err) &&
           parallel_for(system->threads, PRECONDITIONER_SHARES, invert_share, p, err);
}

void preconditioner_clear(Preconditioner *p) {
    arena_clear(&p->arena);
    for (int k = 0; k < PRECONDITIONER_SHARES; k++)
        arena_clear(&p->stores[k]);
}

typedef struct Application {
    const Preconditioner *p;
    const double *in;
    double *out;
} Application;

static bool apply_column(void *context, size_t column, Error *err) {
    const Application *a = context;
    size_t unknowns = a->p->system->mesh->unknowns;
    const double *in = a->in + column * unknowns;
    double *out = a->out + column * unknowns, local[(NEIGHBOURS + 1) * MAX_NODES], own[MAX_NODES];
    (void)err;
    memset(out, 0, unknowns * sizeof *out);
    for (const Patch *patch = a->p->patches; patch < a->p->patches + a->p->count; patch++) {
        int n = patch->members[0]->n;
        for (int k = 0, at = 0; k < patch->count; at += patch->members[k++]->n)
            memcpy(local + at, in + patch->members[k]->first, patch->members[k]->n * sizeof *in);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, patch->size, 1, patch->rows, n, local, 1, 0,
                    own, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, patch->size, n, 1, patch->columns, patch->size,
                    own, 1, 0, local, 1);
        for (int k = 0, at = 0; k < patch->count; k++)
            for (int j = 0; j < patch->members[k]->n; j++)
                out[patch->members[k]->first + j] += local[at++];
    }
    return true;
}

bool preconditioner_apply(const Preconditioner *p, int columns, const double *in, double *out,
                          Error *err) {
    return parallel_for(p->system->threads, columns, apply_column, &(Application){p, in, out}, err);
}
