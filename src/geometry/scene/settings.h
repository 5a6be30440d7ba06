/* A setting is a node of the tree together with what lies round it, up to a similarity. All the
 * copies that stand in one setting can share their work, even if they touch their neighbours. A
 * polygon has one setting for each node. A recursion has a few for each level: those of Koch's
 * curve differ in the turns that it takes at their two ends.
 *
 * In a setting's own frame, the node's hull has the centre 0 and the radius 1. */
#ifndef GFUN_GEOMETRY_SCENE_SETTINGS_H
#define GFUN_GEOMETRY_SCENE_SETTINGS_H

#include "geometry/set/node.h"

/* The surroundings are known within this many radii. */
#define SETTING_REACH 1.5

/* A node of up to this many edges is a leaf among the settings. */
enum { LEAF_EDGES = 8 };

typedef struct Setting {
    Placed self;        /* a pair or an edge, in its own frame */
    Placed *neighbours; /* they hold all other boundary within the reach */
    int neighbour_count;
    /* Each is NULL in a leaf, and where settings are of no use. */
    const struct Setting *halves[2];
    Similarity half_frames[2]; /* from the frames of the halves to this one */
    /* The radius of the tangle that it lies in, and that of its own greatest copy, in the plane. A
     * tangle is a large part or a recursion, which does not fall into groups that keep clear of
     * each other. Outside tangles, the first is 0. */
    double tangle_radius, radius;
} Setting;

typedef struct Settings {
    const Setting *roots[2]; /* NULL if there is no tangle below them */
    bool has_tangle;
    Arena arena;
} Settings;

/* Finds the settings in the tangles of at least `least_edges` edges, and those on the way down to
 * them. The trees must outlive them. Start from {0}; release the arena, also after an error. */
bool settings_find(Settings *settings, const Placed *roots, int root_count, double least_edges,
                   Error *err);

/* From the own frame of a node to the plane in which it is placed. */
static inline Similarity placed_frame(const Placed *placed) {
    Similarity own = hull_frame(&placed->node->hull);
    return similarity_compose(&placed->place, &own);
}

/* Whether any of a node may lie within the reach of a setting, in whose frame it is placed. */
bool setting_reaches(const Placed *placed);

#endif
