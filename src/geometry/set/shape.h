/* A shape is a set as the user wrote it: an immutable graph of parts, unions and similar copies.
 * Shapes are counted references, to be made and released on one thread. Constructors return a new
 * reference, or NULL. */
#ifndef GFUN_GEOMETRY_SET_SHAPE_H
#define GFUN_GEOMETRY_SET_SHAPE_H

#include "geometry/set/part.h"

typedef enum ShapeKind { SHAPE_PART, SHAPE_UNION, SHAPE_COPY } ShapeKind;

typedef struct Shape {
    ShapeKind kind;
    size_t references;
    double count;   /* of parts */
    uint64_t print; /* of the calls that made it */
    Part *part;
    Similarity place;
    const Node *tree; /* made on demand, in the arena */
    /* The pairs of that tree that it uses more than once, each after those below it. */
    const Node **shared;
    size_t shared_count;
    Arena arena;
    struct Shape *next_dead;
    size_t size;
    struct Shape *members[]; /* a copy has one, which is not a copy */
} Shape;

/* Takes the part over, also on failure. A NULL part passes its constructor's error on. */
Shape *shape_of_part(Part *part, Error *err);
Shape *shape_union(Shape *const *members, size_t size, Error *err);
Shape *shape_copy(Shape *of, const Similarity *place, Error *err);

Shape *shape_retain(Shape *shape);
void shape_release(Shape *shape);

/* The search tree of a shape that is not empty; it lives as long as the shape. */
const Node *shape_tree(Shape *shape, Error *err);

/* The one part of a shape of count 1, where it stands. */
Placed shape_only_part(const Shape *shape);

/* Lists the parts in the order in which they were written. It borrows the shape. Start from {0}
 * and call shape_walk_start; release with free(walk.at). */
typedef struct ShapeStep {
    Shape *shape;
    size_t next;
    Similarity place;
} ShapeStep;
typedef ARRAY(ShapeStep) ShapeWalk;

bool shape_walk_start(ShapeWalk *walk, Shape *shape, Error *err);

/* Sets *part to a new reference to the next part, or to NULL after the last. */
bool shape_walk_next(ShapeWalk *walk, Shape **part, Error *err);

#endif
