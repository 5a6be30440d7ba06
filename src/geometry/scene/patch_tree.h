/* A set's patches where they stand, in a tree that grows as they are halved. It keeps which patches
 * touch, and which of their components do. */
#ifndef GFUN_GEOMETRY_SCENE_PATCH_TREE_H
#define GFUN_GEOMETRY_SCENE_PATCH_TREE_H

#include "geometry/scene/contact.h"

typedef struct Branch Branch;

/* Two components that touch at z. A component is named by one of the connected branches in it. */
typedef struct Link {
    Branch *component[2];
    XComplex z;
} Link;

/* What two branches have in common. */
typedef struct Junction {
    Contact contact;
    const Link *links; /* one for each two components that touch; NULL until they are listed */
    size_t link_count;
} Junction;

/* Room for what the user of the tree finds about one point. */
typedef struct Marks {
    long point; /* the number of the point for which `parent` was set */
    Branch *parent;
    bool odd, is_open;
} Marks;

struct Branch {
    Patch patch;
    int depth;
    double base_gap; /* see patch_gap */
    Branch *halves[2];
    Junction *inner; /* of the halves */
    bool is_examined, is_connected;
    /* The component of a connected branch is part of that of `merged`, in every branch whose depth
     * is at most `merged_depth`. */
    Branch *merged;
    int merged_depth;
    Marks marks;
};

/* Start from {.radius = r}; release with patch_tree_clear. Every function that fails returns NULL
 * or false, and says why in `err`. */
typedef struct PatchTree {
    double radius; /* what is farther from the base has no junctions */
    Connections connections;
    Arena arena;
    Table junctions; /* by the two branches */
    long steps;      /* taken since the user last set this to 0; too many are an error */
    Error *err;
} PatchTree;

Branch *patch_tree_root(PatchTree *tree, Placed placed);
Branch *patch_tree_root_edge(PatchTree *tree, const Edge *edge);

/* Makes the halves of a branch and their junction, unless it has them. */
bool patch_tree_halve(PatchTree *tree, Branch *branch);

Junction *patch_tree_junction(PatchTree *tree, const Branch *a, const Branch *b);

/* The junction of half k of a with b, given that of a with b. */
Junction *patch_tree_half_junction(PatchTree *tree, const Branch *a, int k, const Branch *b,
                                   const Junction *whole);

/* Lists the links of a junction of a and b that touch. Component 0 of each is in a. */
bool patch_tree_list_links(PatchTree *tree, Branch *a, Branch *b, Junction *junction);

/* Drops the branches, but keeps what is known of nodes. */
void patch_tree_prune(PatchTree *tree);
void patch_tree_clear(PatchTree *tree);

/* The memory that pruning would release. */
size_t patch_tree_bytes(const PatchTree *tree);

#endif
