/* The walk down both trees that decides how each source box acts on each target box. */
#include "numerics/fmm/plan.h"

#include "numerics/parallel.h"

#include <stdlib.h>
#include <string.h>

/* Up to FEW points, a direct sum costs less than a series. */
enum { RATIO_STEPS = 256, FEW = 40 };

typedef ARRAY(const FmmBox *) BoxList;

typedef struct Linker {
    const Fmm *fmm;
    double ratio;
    uint8_t terms[RATIO_STEPS]; /* enough for any ratio below (k + 1) / RATIO_STEPS */
    BoxList *inherited;         /* for each branch, the sources that the trunk left to it */
} Linker;

typedef struct Walk {
    const Linker *linker;
    bool in_trunk;
    Arena *arena;
    BoxList *pending; /* a stack: the sources left to the children of each box on the path */
    ARRAY(FmmLink) links;
} Walk;

/* The terms needed by the series of a box at this distance from its centre, or 0 if too many. */
static int terms_needed(const Linker *linker, const FmmBox *box, double distance) {
    if (!(box->radius < linker->ratio * distance && distance > FMM_NEAREST))
        return 0;
    return linker->terms[(int)(box->radius / distance * RATIO_STEPS)];
}

/* The same at each point of a large leaf, which may surround the box. */
static int terms_at_points(const Linker *linker, const FmmBox *box, const FmmTree *tree,
                           const FmmBox *leaf) {
    if (box->count <= FEW)
        return 0;
    double least = INFINITY, too_near = norm2(box->radius / linker->ratio);
    for (size_t k = leaf->first; k < leaf->first + leaf->count && least > too_near; k++)
        least = lesser(least, norm2(fmm_point_offset(tree, k, box)));
    return least > too_near ? terms_needed(linker, box, sqrt(least)) : 0;
}

static bool add_link(Walk *walk, const FmmBox *source, FmmRoute route, int moments, int locals,
                     Error *err) {
    return PUSH(&walk->links, err, (FmmLink){source->id, route, moments, locals});
}

/* Links the two boxes, or else divides the larger one that can be divided. */
static bool consider(Walk *walk, const FmmBox *target, const FmmBox *source, Error *err) {
    const Linker *linker = walk->linker;
    double distance = modulus(fmm_box_offset(target, source));
    int moments = terms_needed(linker, source, distance - target->radius);
    int locals = terms_needed(linker, target, distance - source->radius);
    if (moments && locals)
        return add_link(walk, source, FMM_MOMENTS_TO_LOCAL, moments, locals, err);
    if (source->radius == 0 && target->radius == 0 && distance <= FMM_NEAREST)
        return true;
    bool source_larger = source->radius > target->radius;
    if (linker->fmm->terms && source_larger && !source->children &&
        (locals = terms_at_points(linker, target, linker->fmm->sources, source)))
        return add_link(walk, source, FMM_POINTS_TO_LOCAL, 0, locals, err);
    if (linker->fmm->terms && !source_larger && !target->children &&
        (moments = terms_at_points(linker, source, linker->fmm->targets, target)))
        return add_link(walk, source, FMM_MOMENTS_TO_POINTS, moments, 0, err);
    if (source->children && (source_larger || !target->children))
        return consider(walk, target, source->children, err) &&
               consider(walk, target, source->children + 1, err);
    if (target->children)
        return PUSH(walk->pending, err, source);
    return add_link(walk, source, FMM_POINTS_TO_POINTS, 0, 0, err);
}

static bool keep_links(Walk *walk, FmmBox *target, Error *err) {
    if (!walk->links.n)
        return true;
    FmmLink *links = TAKE(walk->arena, FmmLink, walk->links.n, err);
    if (!links)
        return false;
    target->links = memcpy(links, walk->links.at, sizeof *links * walk->links.n);
    target->link_count = walk->links.n;
    walk->links.n = 0;
    return true;
}

/* Links a target box and its descendants to the pending sources from number `first` on. */
static bool descend(Walk *walk, FmmBox *target, size_t first, Error *err) {
    BoxList *pending = walk->pending;
    size_t end = pending->n;
    bool ok = true, deferred = walk->in_trunk && target->branch >= 0;
    for (size_t k = first; ok && k < end; k++)
        ok = deferred ? PUSH(walk->linker->inherited + target->branch, err, pending->at[k])
                      : consider(walk, target, pending->at[k], err);
    ok = ok && keep_links(walk, target, err);
    for (int k = 0; ok && !deferred && target->children && k < 2; k++)
        ok = descend(walk, target->children + k, end, err);
    pending->n = end;
    return ok;
}

static bool link_branch(void *context, size_t index, Error *err) {
    const Linker *linker = context;
    FmmBranch *branch = linker->fmm->targets->branches.at + index;
    BoxList pending = linker->inherited[index]; /* a copy shares no cache line with other tasks */
    Walk walk = {.linker = linker, .arena = &branch->arena, .pending = &pending};
    bool ok = descend(&walk, branch->root, 0, err);
    linker->inherited[index] = pending;
    free(walk.links.at);
    return ok;
}

bool fmm_link(Fmm *fmm, double ratio, double tol, int threads, Error *err) {
    FmmTree *targets = fmm->targets;
    Linker linker = {fmm, ratio, {0}, NEW(BoxList, targets->branches.n, err)};
    if (!linker.inherited)
        return false;
    for (int k = 0; k < ratio * RATIO_STEPS + 1; k++)
        linker.terms[k] = lesser(ceil(log(tol) / log((k + 1.0) / RATIO_STEPS)), fmm->terms);
    BoxList pending = {0};
    Walk walk = {
        .linker = &linker, .in_trunk = true, .arena = &targets->arena, .pending = &pending};
    bool ok = PUSH(&pending, err, fmm->sources->root) && descend(&walk, targets->root, 0, err) &&
              parallel_for(threads, targets->branches.n, link_branch, &linker, err);
    for (size_t k = 0; k < targets->branches.n; k++)
        free(linker.inherited[k].at);
    free(linker.inherited);
    free(pending.at);
    free(walk.links.at);
    return ok;
}
