/* The binary tree of blocks in which the direct solver treats a mesh. A block is a run of elements
 * that lie together; it is halved across its longer side until it has few unknowns. */
#ifndef GFUN_LAYER_SYSTEM_BLOCKS_H
#define GFUN_LAYER_SYSTEM_BLOCKS_H

#include "layer/system/collocation.h"
#include "numerics/reduction.h"

#include <stdint.h>

/* Nodes of the mesh, by their numbers. */
typedef struct NodeList {
    uint32_t *at;
    int n;
} NodeList;

typedef struct Block {
    size_t first, last;      /* its elements are those with places from `first` up to `last` */
    struct Block *halves[2]; /* NULL in a leaf */
    Complex centre;          /* its nodes lie within `radius` of this */
    double radius;
    /* Blocks are reduced in rising order of this. It is greater than the halves', and otherwise
     * goes by size, so that a block finds its neighbours reduced about as far as itself. */
    int stage;
    /* A leaf's own nodes, or else those that the halves are left with. Once the block is reduced,
     * they are in the order of its skeleton. */
    NodeList nodes;
    Reduction reduction;
    double *matrix; /* that the skeleton is left with; held until the parent is reduced */
} Block;

typedef struct Blocks {
    Block **in_stages; /* all the blocks, by stage; the root is the last */
    size_t count;
    size_t *place; /* of each element */
} Blocks;

bool blocks_build(Blocks *blocks, const Collocation *c, Arena *arena, Error *err);

static inline NodeList block_skeleton(const Block *block) {
    return (NodeList){block->nodes.at, block->reduction.skeleton.rank};
}

static inline bool block_has_element(const Blocks *blocks, const Block *block, size_t element) {
    return blocks->place[element] >= block->first && blocks->place[element] < block->last;
}

#endif
