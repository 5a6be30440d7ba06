#include "layer/group/skeletons.h"

#include "base/interrupt.h"
#include "layer/group/draft.h"
#include "layer/group/leaf.h"

#include <stdlib.h>

/* The threshold of a skeleton, and the accuracy of a leaf's mesh, over the group's accuracy. They
 * were set so that order 0 leaves a half to a fifth of tol, on coasts and on Koch's curves. */
static const double THRESHOLD_SHARE = 0.02, MESH_SHARE = 20;

/* Below the first, nodes at a contact collide in doubles. Above the second, a group is one or two
 * points anyway. */
static const double FINEST_THRESHOLD = 1e-14, COARSEST_THRESHOLD = 0.02;

/* A skeleton with the memory that it lies in. Its n is 0 if the setting has none. */
typedef struct Stored {
    Skeleton skeleton;
    Arena arena;
} Stored;

static void stored_free(void *value) {
    Stored *kept = value;
    if (kept)
        arena_clear(&kept->arena);
    free(kept);
}

typedef struct Wanted {
    Skeletons *skeletons;
    const Setting *setting;
    int order;
} Wanted;

/* The error that a group may have, relative to the product of its two masses. The smaller it is,
 * the less of either it holds; so the deep levels of a recursion are a point or two each. */
static double accuracy_of(const Wanted *w) {
    return w->skeletons->tol / pow(SKELETON_ORDER_GAIN, w->order) *
           pow(w->setting->tangle_radius / w->setting->radius, SKELETON_WEIGHT_EXPONENT);
}

static bool make_draft(const Wanted *w, Skeleton *draft, Arena *scratch, Arena *kept, Error *err) {
    const Setting *setting = w->setting;
    SkeletonSource *source = &w->skeletons->source;
    const Skeleton *halves[2] = {NULL};
    if (setting->self.node->edges <= LEAF_EDGES)
        return leaf_draft(draft, setting, MESH_SHARE * accuracy_of(w), scratch, kept, err);
    for (int k = 0; k < 2; k++) {
        if (setting->halves[k] &&
            !source->find(source, setting->halves[k], w->order, &halves[k], err))
            return false;
        if (!halves[k])
            return true;
    }
    return draft_of_halves(draft, setting, halves, scratch, err);
}

static void *compute_skeleton(void *context, Error *err) {
    const Wanted *w = context;
    Stored *kept = NEW(Stored, 1, err);
    Skeleton draft = {0};
    Arena scratch = {0};
    double threshold =
        clamp(THRESHOLD_SHARE * accuracy_of(w), FINEST_THRESHOLD, COARSEST_THRESHOLD);
    bool ok = kept && interrupt_poll(err) && make_draft(w, &draft, &scratch, &kept->arena, err) &&
              (draft.n == 0 ||
               draft_thin(&draft, w->setting, threshold, &kept->skeleton, &kept->arena, err));
    arena_clear(&scratch);
    if (!ok) {
        stored_free(kept);
        return NULL;
    }
    kept->skeleton.is_finest = threshold == FINEST_THRESHOLD;
    w->skeletons->bytes += sizeof *kept + kept->arena.bytes;
    return kept;
}

static bool find(SkeletonSource *source, const Setting *setting, int order, const Skeleton **found,
                 Error *err) {
    Skeletons *skeletons = (Skeletons *)source;
    const Stored *kept = memo_get(&skeletons->found, setting, order, compute_skeleton,
                                  &(Wanted){skeletons, setting, order}, err);
    *found = kept && kept->skeleton.n > 0 ? &kept->skeleton : NULL;
    return kept != NULL;
}

static bool accept(void *context, Group *group, Error *err) {
    const Skeleton *skeleton;
    if (!find(context, group->setting, 0, &skeleton, err))
        return false;
    group->response = skeleton ? context : NULL;
    return true;
}

Skeletons *skeletons_new(const SceneRequest *request, double least_edges, double tol, Error *err) {
    Skeletons *skeletons = NEW(Skeletons, 1, err);
    if (!skeletons)
        return NULL;
    *skeletons = (Skeletons){{find}, .tol = tol};
    memo_init(&skeletons->found);
    if (!settings_find(&skeletons->settings, request->roots, request->root_count, least_edges,
                       err)) {
        skeletons_free(skeletons);
        return NULL;
    }
    skeletons->bytes = sizeof *skeletons + skeletons->settings.arena.bytes;
    return skeletons;
}

void skeletons_free(void *value) {
    Skeletons *skeletons = value;
    if (!skeletons)
        return;
    memo_clear(&skeletons->found, stored_free);
    arena_clear(&skeletons->settings.arena);
    free(skeletons);
}

void skeletons_allow(Skeletons *skeletons, SceneRequest *request) {
    if (skeletons->settings.has_tangle)
        request->tangles = (TangleRequest){&skeletons->settings, accept, skeletons};
}
