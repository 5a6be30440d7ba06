#include "geometry/set/shape.h"

#include "geometry/curve/direction.h"

#include <stdlib.h>

/* Parts are counted in a double, and a sum of such counts must not overflow. */
#define MAX_PARTS 1e300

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
    if (!shape || shape->count < MAX_PARTS)
        return shape;
    error_set(err, "the union has more than 1e300 parts");
    shape_release(shape);
    return NULL;
}

/* The scales allowed are those that can take one allowed size to another. */
static bool check_place(const Similarity *place, Error *err) {
    double scale = cabs((Complex)place->a), shift = cabs((Complex)place->b), limit = MAX_COORDINATE;
    if (scale >= 1 / (limit * limit) && scale <= limit * limit && shift <= limit)
        return true;
    if (!isfinite(scale + shift))
        return FAIL(err, "the copy is scaled or moved by more than 1e308, which is out of range");
    return FAIL(err, "the copy is scaled by %g and moved by %g, which is out of range", scale,
                shift);
}

/* The fingerprint is of the factor as it was given, before it is laid on an axis. */
Shape *shape_copy(Shape *of, const Similarity *place, Error *err) {
    if (of->count == 0)
        return shape_retain(of);
    Similarity snapped = similarity_of_precise(direction_of_vector(similarity_a(place)),
                                               similarity_b(place), place->reflects);
    Similarity whole = similarity_compose(&snapped, &of->place);
    if (!check_place(&whole, err))
        return NULL;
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
    return (Placed){&shape->part->node, false, place, 0};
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
