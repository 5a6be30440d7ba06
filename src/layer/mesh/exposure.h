/* How exposed each piece and group of a scene is. In a cloud of many parts, the masses fall by a
 * constant factor from each layer of parts to the next, which no guess from the geometry foresees.
 * So a pilot solve, with one point mass for each small item, measures them before the mesh is laid.
 * What it finds bears on speed alone, since the error is measured afterwards. */
#ifndef GFUN_LAYER_MESH_EXPOSURE_H
#define GFUN_LAYER_MESH_EXPOSURE_H

#include "geometry/scene/scene.h"

/* The sizes of the primal and the dual mass on one item. */
typedef struct Exposure {
    double primal, dual;
    bool omitted; /* see screening.h */
} Exposure;

/* The weight (orders.h) of the item. */
static inline double exposure_weight(const Exposure *exposure) {
    return exposure->primal * exposure->dual + DBL_MIN;
}

/* The items of a scene are its pieces, and then its groups. */
static inline size_t item_count(const Scene *scene) {
    return scene->pieces.n + scene->frontier.groups.n;
}

/* The index of a piece or of a group; the other is NULL. */
static inline size_t item_index(const Scene *scene, const Piece *piece, const Group *group) {
    return piece ? (size_t)(piece - scene->pieces.at)
                 : scene->pieces.n + (size_t)(group - scene->frontier.groups.at);
}

/* NULL if the item is a group. */
static inline const Piece *item_piece(const Scene *scene, size_t item) {
    return item < scene->pieces.n ? &scene->pieces.at[item] : NULL;
}

/* For an item that is no piece. */
static inline const Group *item_group(const Scene *scene, size_t item) {
    return &scene->frontier.groups.at[item - scene->pieces.n];
}

static inline const Hull *item_hull(const Scene *scene, size_t item) {
    const Piece *piece = item_piece(scene, item);
    return piece ? &piece->strand->hull : &item_group(scene, item)->hull;
}

#endif
