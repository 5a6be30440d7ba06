#include "geometry/set/shape.h"

#include <stdlib.h>

static Shape *shape_new(ShapeKind kind, Shape *const *members, size_t size, Error *err) {
    Shape *shape = memory_new(1, sizeof(Shape) + size * sizeof(Shape *), err);
    if (!shape)
        return NULL;
    shape->kind = kind;
    shape->references = 1;
    shape->place = similarity_shift(0);
    for (size_t k = 0; k < size; k++)
        if (members[k]->count > 0) {
            shape->members[shape->size++] = shape_retain(members[k]);
            shape->count += members[k]->count;
            shape->print = fingerprint_word(shape->print, members[k]->print);
        }
    return shape;
}

Shape *shape_of_part(Part *part, Error *err) {
    Shape *shape = part ? shape_new(SHAPE_PART, NULL, 0, err) : NULL;
    if (!shape) {
        part_free(part);
        return NULL;
    }
    shape->count = 1;
    shape->print = part->print;
    shape->part = part;
    return shape;
}

Shape *shape_union(Shape *const *members, size_t size, Error *err) {
    Shape *shape = shape_new(SHAPE_UNION, members, size, err);
    if (!shape || shape->count < 1e300)
        return shape;
    error_set(err, "the union has more than 1e300 parts");
    shape_release(shape);
    return NULL;
}

Shape *shape_copy(Shape *of, const Similarity *place, Error *err) {
    if (of->count == 0)
        return shape_retain(of);
    Similarity whole = similarity_compose(place, &of->place);
    XReal scale = similarity_scale(&whole), limit = MAX_COORDINATE;
    if (!(scale >= 1 / (limit * limit) && scale <= limit * limit && xmodulus(whole.b) <= limit)) {
        error_set(err, "the copy is scaled by %Lg and moved by %Lg, which is out of range", scale,
                  xmodulus(whole.b));
        return NULL;
    }
    Shape *shape = shape_new(SHAPE_COPY, of->kind == SHAPE_COPY ? of->members : &of, 1, err);
    if (!shape)
        return NULL;
    shape->place = whole;
    shape->print =
        fingerprint_word(FINGERPRINT("copy", place->a, place->b, place->reflects), of->print);
    return shape;
}

Shape *shape_retain(Shape *shape) {
    if (shape)
        shape->references++;
    return shape;
}

static void drop(Shape *shape, Shape **dead) {
    if (shape && --shape->references == 0) {
        shape->next_dead = *dead;
        *dead = shape;
    }
}

/* Without recursion: a union may be a chain of a million links. */
void shape_release(Shape *shape) {
    Shape *dead = NULL;
    for (drop(shape, &dead); dead; free(shape)) {
        shape = dead;
        dead = shape->next_dead;
        for (size_t k = 0; k < shape->size; k++)
            drop(shape->members[k], &dead);
        part_free(shape->part);
        arena_clear(&shape->arena);
    }
}

Placed shape_only_part(const Shape *shape) {
    Similarity place = similarity_shift(0);
    for (; shape->kind != SHAPE_PART; shape = shape->members[0])
        place = similarity_compose(&place, &shape->place);
    return (Placed){&shape->part->node, false, place};
}

bool shape_walk_start(ShapeWalk *walk, Shape *shape, Error *err) {
    return PUSH(walk, err, (ShapeStep){shape, 0, shape->place});
}

bool shape_walk_next(ShapeWalk *walk, Shape **part, Error *err) {
    *part = NULL;
    while (walk->n > 0) {
        ShapeStep *top = &walk->at[walk->n - 1];
        if (top->shape->kind == SHAPE_PART) {
            walk->n--;
            *part = shape_copy(top->shape, &top->place, err);
            return *part != NULL;
        }
        if (top->next == top->shape->size) {
            walk->n--;
            continue;
        }
        Shape *member = top->shape->members[top->next++];
        ShapeStep step = {member, 0, similarity_compose(&top->place, &member->place)};
        if (!PUSH(walk, err, step))
            return false;
    }
    return true;
}
