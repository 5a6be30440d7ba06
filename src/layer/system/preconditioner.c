#include "layer/system/preconditioner.h"

#include "base/fingerprint.h"
#include "base/interrupt.h"
#include "numerics/dense.h"
#include "numerics/parallel.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* A patch always takes LEAST_NEIGHBOURS. It takes up to USUAL_NEIGHBOURS while it has fewer than
 * twice PATCH_UNKNOWNS, and up to NEIGHBOURS while it has fewer than PATCH_UNKNOWNS. Larger patches
 * save steps of GMRES, but as timed on clouds of disks they cost more to invert than that saves. */
enum { NEIGHBOURS = 16, LEAST_NEIGHBOURS = 6, USUAL_NEIGHBOURS = 10, PATCH_UNKNOWNS = 110 };

/* An element, then its neighbours. With B the inverse of their matrix, the patch adds
 * B[:, 0] B[0, 0]^-1 B[0, :] to the preconditioner; `rows` holds the last two factors. */
typedef struct Patch {
    const Element *members[NEIGHBOURS + 1];
    int count, size;
    double key;
    double *columns, *rows;
    uint32_t *unknowns; /* the places of the members' nodes among those of the mesh */
    int own_size;       /* how many of them are the first member's */
} Patch;

static double size_of(const Element *e) {
    return e->site.size < INFINITY ? e->site.size : modulus(e->site.anchor.z);
}

static int by_key(const void *a, const void *b) {
    const Patch *p = a, *q = b;
    return (p->key > q->key) - (p->key < q->key);
}

/* The patches are sorted by (a random number from 0 to 1) / size^2. So larger elements come first,
 * and any first part of the list covers the scene evenly. */
static void order_patches(Preconditioner *p) {
    const Mesh *mesh = p->collocation->mesh;
    for (size_t k = 0; k < mesh->elements.n; k++) {
        const Element *e = &mesh->elements.at[k];
        double chance = (double)(fingerprint_real(0, (double)k) >> 11) * 0x1p-53;
        if (e->grid.n > 0)
            p->patches[p->count++] =
                (Patch){{e}, 1, e->grid.n, .key = log2(chance + 1e-9) - 2 * log2(size_of(e))};
    }
    qsort(p->patches, p->count, sizeof(Patch), by_key);
}

typedef struct Search {
    const Patch *patches;
    size_t own;
    double reach; /* the half-side that the query starts with */
    Box query;
    int found;
    size_t nearest[NEIGHBOURS];
    double distances[NEIGHBOURS];
} Search;

/* The mean of the distances to the other element from this one's middle and from its nearer end. */
static double distance_between(const Element *e, const Element *other) {
    const Anchor *own = &e->site.anchor, *theirs = &other->site.anchor;
    Complex start = (own->z - theirs->z) + (own->rest - theirs->rest);
    double from_middle = other->kind->distance(other, start + e->site.middle);
    if (element_is_whole(e))
        return from_middle;
    double from_ends = lesser(other->kind->distance(other, start),
                              other->kind->distance(other, start + 2 * e->site.middle));
    return (from_middle + from_ends) / 2;
}

/* Once the list is full, the query shrinks to the last distance on it. The index then spares the
 * search most of the elements, which lie scattered in memory. */
static bool consider_neighbour(void *context, size_t k) {
    Search *s = context;
    if (k >= s->own)
        return true;
    const Element *e = s->patches[s->own].members[0];
    double distance = distance_between(e, s->patches[k].members[0]);
    if (s->found == NEIGHBOURS && distance >= s->distances[NEIGHBOURS - 1])
        return true;
    int at = s->found < NEIGHBOURS ? s->found++ : NEIGHBOURS - 1;
    for (; at > 0 && s->distances[at - 1] > distance; at--) {
        s->distances[at] = s->distances[at - 1];
        s->nearest[at] = s->nearest[at - 1];
    }
    s->distances[at] = distance;
    s->nearest[at] = k;
    if (s->found == NEIGHBOURS && s->distances[NEIGHBOURS - 1] < s->reach)
        s->query = box_around(element_centre(e), s->distances[NEIGHBOURS - 1]);
    return true;
}

/* Widens the search until it has seen every element nearer than the last of those it keeps. */
static void find_neighbours(Patch *patches, size_t own, const Boxes *index) {
    Patch *patch = &patches[own];
    Search s = {patches, .own = own};
    s.reach =
        2 * size_of(patch->members[0]) + DBL_EPSILON * modulus(patch->members[0]->site.anchor.z);
    for (bool done = false; !done; s.reach *= 2) {
        s.found = 0;
        s.query = box_around(element_centre(patch->members[0]), s.reach);
        boxes_visit(index, &s.query, consider_neighbour, &s);
        done = (size_t)s.found == own ||
               (s.found == NEIGHBOURS && s.distances[NEIGHBOURS - 1] <= s.reach);
    }
    for (int k = 0; k < s.found; k++) {
        if (k >= LEAST_NEIGHBOURS && patch->size >= PATCH_UNKNOWNS * (k < USUAL_NEIGHBOURS ? 2 : 1))
            break;
        patch->members[patch->count++] = patches[s.nearest[k]].members[0];
        patch->size += patches[s.nearest[k]].members[0]->grid.n;
    }
}

/* Each doubling of the list gets its own index, so that most of what a search sees is earlier. */
static bool link_patches(Preconditioner *p, Error *err) {
    Box *boxes = TAKE(&p->arena, Box, p->count, err);
    for (size_t k = 0; boxes && k < p->count; k++)
        boxes[k] =
            box_around(element_centre(p->patches[k].members[0]), size_of(p->patches[k].members[0]));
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

/* Sets `columns` to B[:, 0], and `rows` to B[0, 0]^-1 B[0, :]. */
static bool invert_patch(const Collocation *c, Patch *patch, Arena *store, Arena *scratch,
                         Error *err) {
    int size = patch->size, n = patch->members[0]->grid.n;
    double *a = TAKE(scratch, double, (size_t)size *(size + n), err);
    int *pivots = TAKE(scratch, int, size, err);
    patch->columns = TAKE(store, double, 2 * (size_t)size * n, err);
    if (!a || !pivots || !patch->columns ||
        !collocation_block(c, patch->members, patch->count, size, a, scratch, err) ||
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

static bool list_unknowns(Patch *patch, Arena *store, Error *err) {
    uint32_t *at = patch->unknowns = TAKE(store, uint32_t, patch->size, err);
    patch->own_size = patch->members[0]->grid.n;
    for (int k = 0; at && k < patch->count; k++)
        for (int j = 0; j < patch->members[k]->grid.n; j++)
            *at++ = (uint32_t)patch->members[k]->grid.first + j;
    return at != NULL;
}

/* A share is a run of patches, so that they are later read in the order in which they are stored.
 */
static bool invert_share(void *context, size_t share, Error *err) {
    Preconditioner *p = context;
    bool ok = true;
    size_t end = (share + 1) * p->count / PRECONDITIONER_SHARES;
    for (size_t k = share * p->count / PRECONDITIONER_SHARES; ok && k < end; k++) {
        Arena scratch = {0};
        ok = interrupt_poll(err) && list_unknowns(&p->patches[k], &p->stores[share], err) &&
             invert_patch(p->collocation, &p->patches[k], &p->stores[share], &scratch, err);
        arena_clear(&scratch);
    }
    return ok;
}

bool preconditioner_build(Preconditioner *p, const Collocation *c, Error *err) {
    p->collocation = c;
    p->patches = TAKE(&p->arena, Patch, c->mesh->elements.n, err);
    if (!p->patches)
        return false;
    order_patches(p);
    return link_patches(p, err) &&
           parallel_for(c->threads, PRECONDITIONER_SHARES, invert_share, p, err);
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

/* out += columns (rows in), on the patch's unknowns. For a single row, BLAS costs more to call than
 * it saves. */
static void apply_patch(const Patch *patch, const double *in, double *out) {
    int n = patch->own_size, size = patch->size;
    double local[(NEIGHBOURS + 1) * MOST_ELEMENT_NODES], own[MOST_ELEMENT_NODES];
    if (n == 1) {
        double sum = 0;
        for (int i = 0; i < size; i++)
            sum += patch->rows[i] * in[patch->unknowns[i]];
        for (int i = 0; i < size; i++)
            out[patch->unknowns[i]] += sum * patch->columns[i];
        return;
    }
    local[0] = 0; /* the compiler cannot see that a patch is never empty */
    for (int i = 0; i < size; i++)
        local[i] = in[patch->unknowns[i]];
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, size, 1, patch->rows, n, local, 1, 0, own, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, size, n, 1, patch->columns, size, own, 1, 0, local, 1);
    for (int i = 0; i < size; i++)
        out[patch->unknowns[i]] += local[i];
}

static bool apply_column(void *context, size_t column, Error *err) {
    const Application *a = context;
    size_t unknowns = a->p->collocation->mesh->unknowns;
    double *out = memset(a->out + column * unknowns, 0, unknowns * sizeof *out);
    (void)err;
    for (size_t k = 0; k < a->p->count; k++)
        apply_patch(&a->p->patches[k], a->in + column * unknowns, out);
    return true;
}

bool preconditioner_apply(const Preconditioner *p, int columns, const double *in, double *out,
                          Error *err) {
    return parallel_for(p->collocation->threads, columns, apply_column, &(Application){p, in, out},
                        err);
}
