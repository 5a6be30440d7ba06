/* Whether the neighbours of a node close it off from all that lies beyond them. */
#ifndef GFUN_GEOMETRY_SCENE_ENCLOSURE_H
#define GFUN_GEOMETRY_SCENE_ENCLOSURE_H

#include "geometry/scene/contact.h"

/* A square of a grid has 24 neighbours in its two nearest rings. This allows for other tilings. */
enum { MAX_NEIGHBOURS = 64 };

/* A node, and some nodes of about its size that stand round it, in its own frame. */
typedef struct Surroundings {
    const Node *node;
    size_t count;
    Placed neighbours[MAX_NEIGHBOURS];
} Surroundings;

/* What has been found for earlier surroundings. Start from {0}; release with enclosures_clear. */
typedef struct Enclosures {
    Connections connections;
    Table places;   /* by their rounded values */
    Table contacts; /* by the two nodes and the place of one in the frame of the other */
    Arena arena;
} Enclosures;

/* Replaces the place of a neighbour, in the frame of a node of the given size, by the first that
 * agreed with it to some hundred roundings. Each step down a recursion magnifies the rounding of
 * the maps, and would otherwise make surroundings differ that are meant to be the same. */
bool enclosure_snap(Enclosures *enclosures, Similarity *place, double size, Error *err);

/* Sets *hidden if no point of the node borders the outer face of the node and its neighbours. It
 * may fail to see that, but is never wrong to say so. */
bool enclosure_hides(Enclosures *enclosures, const Surroundings *around, bool *hidden, Error *err);

void enclosures_clear(Enclosures *enclosures);

#endif
