/* From a shape to its search tree. A union that is used once is dissolved into its user, however
 * it was nested; one that is used twice becomes a subtree, which its copies share. */
#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/set/shape.h"

#include <stdlib.h>

enum { MAX_NESTING = 500, MAX_DEPTH = 2500 };
enum { USES, SUBTREE }; /* the tags under which a union is known */

typedef struct Compiler {
    Table unions;
    Arena *arena;
    Error *err;
} Compiler;

static const Shape *behind_copy(const Shape *shape) {
    return shape->kind == SHAPE_COPY ? shape->members[0] : shape;
}

static bool count_uses(Compiler *c, const Shape *root) {
    ARRAY(const Shape *) stack = {0};
    bool ok = PUSH(&stack, c->err, root);
    while (ok && stack.n > 0) {
        const Shape *shape = behind_copy(stack.at[--stack.n]);
        if (shape->kind == SHAPE_PART)
            continue;
        Entry *uses = table_entry(&c->unions, shape, USES, c->err);
        ok = uses && interrupt_poll(c->err);
        if (ok && ++uses->number == 1)
            for (size_t k = 0; ok && k < shape->size; k++)
                ok = PUSH(&stack, c->err, shape->members[k]);
    }
    free(stack.at);
    return ok;
}

/* The members of one subtree, as they are gathered. */
typedef struct Group {
    ARRAY(ShapeStep) pending;
    ARRAY(const Node *) nodes;
    Table seen;
} Group;

/* Adds a copy of a node, unless the group has that very copy already. */
static bool add_copy(Compiler *c, Group *group, const Node *of, const Similarity *place) {
    Entry *seen = table_entry(&group->seen, of, node_stir_place(0, place), c->err);
    if (!seen || seen->number++ > 0)
        return seen != NULL;
    const Node *copy = node_copy(of, place, c->arena, c->err);
    return copy && PUSH(&group->nodes, c->err, copy);
}

static const Node *subtree(Compiler *c, const Shape *shape, int nesting);

static bool gather(Compiler *c, Group *group, const Shape *of, const Similarity *outer,
                   int nesting) {
    for (size_t k = 0; k < of->size; k++) {
        if (!interrupt_poll(c->err))
            return false;
        Shape *member =
            of->members[k]->kind == SHAPE_COPY ? of->members[k]->members[0] : of->members[k];
        Similarity place = similarity_compose(outer, &of->members[k]->place);
        Entry *uses =
            member->kind == SHAPE_UNION ? table_entry(&c->unions, member, USES, c->err) : NULL;
        if (uses && uses->number == 1) {
            if (!PUSH(&group->pending, c->err, (ShapeStep){member, 0, place}))
                return false;
            continue;
        }
        const Node *node = subtree(c, member, nesting + 1);
        if (!node || !add_copy(c, group, node, &place))
            return false;
    }
    return true;
}

static const Node *join_members(Compiler *c, const Shape *shape, int nesting) {
    Group group = {0};
    bool ok = gather(c, &group, shape, &shape->place, nesting);
    while (ok && group.pending.n > 0) {
        ShapeStep step = group.pending.at[--group.pending.n];
        ok = gather(c, &group, step.shape, &step.place, nesting);
    }
    const Node *root = ok ? node_join(group.nodes.at, group.nodes.n, c->arena, c->err) : NULL;
    free(group.pending.at);
    free(group.nodes.at);
    free(group.seen.entries);
    return root;
}

static const Node *subtree(Compiler *c, const Shape *shape, int nesting) {
    if (shape->kind == SHAPE_PART)
        return &shape->part->node;
    Entry *known = table_entry(&c->unions, shape, SUBTREE, c->err);
    if (!known || known->pointer)
        return known ? known->pointer : NULL;
    const Node *root = nesting <= MAX_NESTING ? join_members(c, shape, nesting) : NULL;
    if (nesting > MAX_NESTING || (root && root->depth > MAX_DEPTH)) {
        error_set(c->err, "the shape nests shared unions too deeply (the limit is %d levels)",
                  MAX_NESTING);
        return NULL;
    }
    known = root ? table_entry(&c->unions, shape, SUBTREE, c->err) : NULL;
    if (known)
        known->pointer = (void *)root;
    return known ? root : NULL;
}

static bool check_range(const Node *tree, Error *err) {
    if (!(tree->finest >= 0.25 / MAX_COORDINATE))
        return FAIL(err, "the shape has a part below the least size, %g", 1 / MAX_COORDINATE);
    return !hull_is_bounded(&tree->hull) || hull_far(&tree->hull, 0) <= 4 * MAX_COORDINATE ||
           FAIL(err, "the shape reaches beyond the greatest coordinate, %g", MAX_COORDINATE);
}

const Node *shape_tree(Shape *shape, Error *err) {
    if (shape->tree)
        return shape->tree;
    Compiler c = {.arena = &shape->arena, .err = err};
    const Node *tree = count_uses(&c, shape) ? subtree(&c, behind_copy(shape), 0) : NULL;
    free(c.unions.entries);
    tree = tree ? node_copy(tree, &shape->place, &shape->arena, err) : NULL;
    if (tree && check_range(tree, err))
        shape->tree = tree;
    else
        arena_clear(&shape->arena);
    return shape->tree;
}
