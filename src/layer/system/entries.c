#include "layer/system/entries.h"

#include "layer/kernel/proxy.h"

#include <stdlib.h>
#include <string.h>

/* Corrections below this share of the threshold do not bear on a skeleton. */
static const double NEGLIGIBLE_SHARE = 0.1;

static const Correction *corrections_of(const Entries *entries, uint32_t node) {
    return entries->corrections->of_element[entries->c->nodes.details[node].element];
}

/* A counting sort of the corrections' rows by their targets. */
bool entries_begin(Entries *entries, const Collocation *c, const Corrections *corrections,
                   const Blocks *blocks, Error *err) {
    size_t n = c->mesh->unknowns, elements = c->mesh->elements.n;
    *entries =
        (Entries){c, corrections, blocks, NEW(bool, n, err), .first_row = NEW(size_t, n + 1, err)};
    size_t *first = entries->first_row;
    if (!entries->eliminated || !first)
        return false;
    for (size_t k = 0; k < elements; k++)
        for (const Correction *batch = corrections->of_element[k]; batch; batch = batch->next)
            for (int i = 0; i < batch->count; i++)
                first[batch->targets[i]]++;
    for (size_t k = 0; k < n; k++)
        first[k + 1] += first[k];
    entries->rows = TAKE(&entries->arena, CorrectionRow, first[n], err);
    for (size_t k = 0; entries->rows && k < elements; k++)
        for (const Correction *batch = corrections->of_element[k]; batch; batch = batch->next)
            for (int i = 0; i < batch->count; i++)
                entries->rows[--first[batch->targets[i]]] = (CorrectionRow){batch, i};
    return entries->rows != NULL;
}

void entries_clear(Entries *entries) {
    free(entries->eliminated);
    free(entries->first_row);
    arena_clear(&entries->arena);
}

void workspace_clear(Workspace *w) {
    free(w->own.at);
    free(w->outside.at);
    free(w->row_of);
    free(w->others.at);
    arena_clear(&w->points);
}

static bool reserve(Buffer *buffer, size_t count, Error *err) {
    if (count < buffer->room)
        return true;
    free(buffer->at);
    buffer->at = NEW(double, 2 * count + 1, err);
    buffer->room = buffer->at ? 2 * count + 1 : 0;
    return buffer->at != NULL;
}

static bool reserve_points(Workspace *w, size_t count, Error *err) {
    return count < w->targets.count || (points_take(&w->targets, 2 * count + 1, &w->points, err) &&
                                        points_take(&w->sources, 2 * count + 1, &w->points, err));
}

static Points gather(const Entries *entries, NodeList nodes, const Points *room) {
    Points points = points_slice(room, 0, nodes.n);
    for (int k = 0; k < nodes.n; k++)
        points_copy(&points, k, &entries->c->nodes, nodes.at[k]);
    return points;
}

static void number_rows(Workspace *w, NodeList nodes, bool on) {
    for (int k = 0; k < nodes.n; k++)
        w->row_of[nodes.at[k]] = on ? k + 1 : 0;
}

/* Adds the corrections of some sources at the nodes that have rows. */
static void add_outgoing(const Entries *entries, const Workspace *w, NodeList sources, double *out,
                         size_t stride) {
    for (int j = 0; j < sources.n; j++)
        for (const Correction *c = corrections_of(entries, sources.at[j]); c; c = c->next) {
            const double *values = c->values + (sources.at[j] - c->e->grid.first) * c->count;
            for (int i = 0; i < c->count; i++)
                if (w->row_of[c->targets[i]])
                    out[j * stride + w->row_of[c->targets[i]] - 1] += values[i];
        }
}

static void correct(const Entries *entries, Workspace *w, NodeList targets, NodeList sources,
                    double *out, size_t stride) {
    number_rows(w, targets, true);
    add_outgoing(entries, w, sources, out, stride);
    number_rows(w, targets, false);
}

void entries_own(const Entries *entries, Workspace *w, NodeList nodes, double *out) {
    Points points = gather(entries, nodes, &w->sources);
    kernel_between_points(&entries->c->kernel, &points, &points, out, nodes.n);
    correct(entries, w, nodes, nodes, out, nodes.n);
    collocation_regularise(entries->c, &points, out);
}

/* The kernel between point masses is symmetric, so it is computed once. */
void entries_between(const Entries *entries, Workspace *w, NodeList one, NodeList other,
                     double *at_one, double *at_other, size_t stride) {
    Points targets = gather(entries, one, &w->targets),
           sources = gather(entries, other, &w->sources);
    kernel_between_points(&entries->c->kernel, &targets, &sources, at_one, stride);
    for (int j = 0; j < other.n; j++)
        for (int i = 0; i < one.n; i++)
            at_other[i * stride + j] = at_one[j * stride + i];
    correct(entries, w, one, other, at_one, stride);
    correct(entries, w, other, one, at_other, stride);
}

/* The search for the nodes outside a block that need rows of their own. */
typedef struct Outside {
    const Entries *entries;
    Workspace *w;
    const Block *block;
    double negligible;
    Error *err;
} Outside;

static bool give_row(const Outside *o, uint32_t node) {
    if (o->w->row_of[node] || o->entries->eliminated[node])
        return true;
    o->w->row_of[node] = (int)o->w->others.n + 1;
    return PUSH(&o->w->others, o->err, node);
}

static bool is_inside(const Outside *o, uint32_t node) {
    return block_has_element(o->entries->blocks, o->block,
                             o->entries->c->nodes.details[node].element);
}

/* Gives rows to the nodes that have a correction with this one of the block, either way round. */
static bool find_corrected(const Outside *o, uint32_t node) {
    const Entries *entries = o->entries;
    for (const Correction *c = corrections_of(entries, node); c; c = c->next) {
        const double *values = c->values + (node - c->e->grid.first) * c->count;
        for (int i = 0; i < c->count; i++)
            if (fabs(values[i]) > o->negligible && !is_inside(o, c->targets[i]) &&
                !give_row(o, c->targets[i]))
                return false;
    }
    for (size_t k = entries->first_row[node]; k < entries->first_row[node + 1]; k++) {
        const Correction *c = entries->rows[k].correction;
        uint32_t first = (uint32_t)c->e->grid.first;
        if (is_inside(o, first))
            continue;
        for (int j = 0; j < c->e->grid.n; j++)
            if (fabs(c->values[j * c->count + entries->rows[k].i]) > o->negligible &&
                !give_row(o, first + j))
                return false;
    }
    return true;
}

/* Gives rows to the nodes that are left of `other`, within the block's proxy circle. */
static bool find_within_circle(const Outside *o, const Block *other) {
    double reach = PROXY_RADII * o->block->radius;
    if (other == o->block || modulus(other->centre - o->block->centre) > reach + other->radius)
        return true;
    bool is_reduced = other->stage < o->block->stage;
    if (!is_reduced && other->halves[0])
        return find_within_circle(o, other->halves[0]) && find_within_circle(o, other->halves[1]);
    NodeList left = is_reduced ? block_skeleton(other) : other->nodes;
    for (int k = 0; k < left.n; k++)
        if (norm2(points_position(&o->entries->c->nodes, left.at[k]) - o->block->centre) <
                reach * reach &&
            !give_row(o, left.at[k]))
            return false;
    return true;
}

/* Adds the corrections of the nodes that have rows, at some targets: a column for each target. */
static void add_incoming(const Entries *entries, const Workspace *w, NodeList targets, double *out,
                         size_t stride) {
    for (int t = 0; t < targets.n; t++)
        for (size_t k = entries->first_row[targets.at[t]];
             k < entries->first_row[targets.at[t] + 1]; k++) {
            const Correction *c = entries->rows[k].correction;
            const int *row_of = w->row_of + c->e->grid.first;
            for (int j = 0; j < c->e->grid.n; j++)
                if (row_of[j])
                    out[t * stride + row_of[j] - 1] += c->values[j * c->count + entries->rows[k].i];
        }
}

/* The rows are: the corrected nodes as targets, the other nodes within the proxy circle, the
 * proxies that stand for all beyond it, and the corrected nodes again as sources. */
bool entries_outside(const Entries *entries, Workspace *w, const Block *block, double threshold,
                     size_t *rows, Error *err) {
    const Blocks *blocks = entries->blocks;
    const Block *root = blocks->in_stages[blocks->count - 1];
    const Kernel *kernel = &entries->c->kernel;
    Outside o = {entries, w, block, NEGLIGIBLE_SHARE * threshold, err};
    size_t size = block->nodes.n;
    bool ok = w->row_of || (w->row_of = NEW(int, entries->c->mesh->unknowns, err));
    w->others.n = 0;
    for (size_t k = 0; ok && k < size; k++)
        ok = find_corrected(&o, block->nodes.at[k]);
    NodeList corrected = {NULL, (int)w->others.n};
    ok = ok && find_within_circle(&o, root);
    NodeList others = {w->others.at, (int)w->others.n};
    corrected.at = others.at;
    size_t most_rows = others.n + PROXY_ROWS + corrected.n;
    if (!ok || !reserve_points(w, most_rows + size, err) || !reserve(&w->own, size * size, err) ||
        !reserve(&w->outside, interpolation_stride(most_rows) * size, err))
        return false;
    number_rows(w, others, false);
    size_t proxy_rows = block == root ? 0 : PROXY_ROWS, as_sources = others.n + proxy_rows;
    *rows = as_sources + corrected.n;
    size_t stride = interpolation_stride(*rows);
    double *out = w->outside.at;
    Points targets = gather(entries, others, &w->targets);
    Points sources = gather(entries, block->nodes, &w->sources);
    kernel_between_points(kernel, &targets, &sources, out, stride);
    if (proxy_rows)
        proxy_fill(kernel, block->centre, block->radius, &sources, out + others.n, stride);
    for (size_t j = 0; j < size; j++) {
        memcpy(out + j * stride + as_sources, out + j * stride, corrected.n * sizeof *out);
        memset(out + j * stride + *rows, 0, (stride - *rows) * sizeof *out);
    }
    number_rows(w, corrected, true);
    add_outgoing(entries, w, block->nodes, out, stride);
    add_incoming(entries, w, block->nodes, out + as_sources, stride);
    number_rows(w, corrected, false);
    return true;
}
