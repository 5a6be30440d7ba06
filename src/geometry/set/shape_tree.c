/* From a shape to its search tree. A union that is used once is dissolved into its user, however
 * it was nested; one that is used twice becomes a subtree, which its copies share. */
#include "base/interrupt.h"
#include "base/table.h"
#include "geometry/set/shape.h"

#include <stdlib.h>

/* These keep the recursion of this file, and of every descent of a tree, well within the stack. */
enum { MAX_NESTING = 500, MAX_DEPTH = 2500 };
enum { USES, SUBTREE }; /* the tags under which a union is known */

typedef struct TreeBuilder {
    Table unions; /* how often each is used, and its subtree once that is made */
    ARRAY(const Node *) shared;
    Arena *arena;
    Error *err;
} TreeBuilder;

static const Shape *behind_copy(const Shape *shape) {
    return shape->kind == SHAPE_COPY ? shape->members[0] : shape;
}

static bool count_uses(TreeBuilder *builder, const Shape *root) {
    ARRAY(const Shape *) stack = {0};
    bool ok = PUSH(&stack, builder->err, root);
    while (ok && stack.n > 0) {
        const Shape *shape = behind_copy(stack.at[--stack.n]);
        if (shape->kind == SHAPE_PART)
            continue;
        Entry *uses = table_entry(&builder->unions, shape, USES, builder->err);
        ok = uses && interrupt_poll(builder->err);
        if (ok && ++uses->number == 1)
            for (size_t k = 0; ok && k < shape->size; k++)
                ok = PUSH(&stack, builder->err, shape->members[k]);
    }
    free(stack.at);
    return ok;
}

/* The members of one subtree, as they are gathered. */
typedef struct Members {
    ARRAY(ShapeStep) pending; /* unions that are yet to be dissolved into this one */
    ARRAY(const Node *) nodes;
    Table seen;
} Members;

/* Adds a copy of a node, unless that very copy is a member already. */
static bool add_copy(TreeBuilder *builder, Members *members, const Node *of,
                     const Similarity *place) {
    Entry *seen = table_entry(&members->seen, of, node_stir_place(0, place), builder->err);
    if (!seen || seen->number++ > 0)
        return seen != NULL;
    const Node *copy = node_copy(of, place, builder->arena, builder->err);
    return copy && PUSH(&members->nodes, builder->err, copy);
}

static const Node *subtree(TreeBuilder *builder, const Shape *shape, int nesting);

/* Takes in the members of the union `of`, which stands at `outer`. */
static bool gather(TreeBuilder *builder, Members *members, const Shape *of, const Similarity *outer,
                   int nesting) {
    for (size_t k = 0; k < of->size; k++) {
        if (!interrupt_poll(builder->err))
            return false;
        Shape *member =
            of->members[k]->kind == SHAPE_COPY ? of->members[k]->members[0] : of->members[k];
        Similarity place = similarity_compose(outer, &of->members[k]->place);
        Entry *uses = member->kind == SHAPE_UNION
                          ? table_entry(&builder->unions, member, USES, builder->err)
                          : NULL;
        if (uses && uses->number == 1) {
            if (!PUSH(&members->pending, builder->err, (ShapeStep){member, 0, place}))
                return false;
            continue;
        }
        const Node *node = subtree(builder, member, nesting + 1);
        if (!node || !add_copy(builder, members, node, &place))
            return false;
    }
    return true;
}

static const Node *join_members(TreeBuilder *builder, const Shape *shape, int nesting) {
    Members members = {0};
    bool ok = gather(builder, &members, shape, &shape->place, nesting);
    while (ok && members.pending.n > 0) {
        ShapeStep step = members.pending.at[--members.pending.n];
        ok = gather(builder, &members, step.shape, &step.place, nesting);
    }
    const Node *root =
        ok ? node_join(members.nodes.at, members.nodes.n, builder->arena, builder->err) : NULL;
    if (root && nesting > 0 && members.nodes.n > 1) { /* a shared pair, which was made just now */
        node_tighten((Node *)root);
        root = PUSH(&builder->shared, builder->err, root) ? root : NULL;
    }
    free(members.pending.at);
    free(members.nodes.at);
    free(members.seen.entries);
    return root;
}

static const Node *subtree(TreeBuilder *builder, const Shape *shape, int nesting) {
    if (shape->kind == SHAPE_PART)
        return &shape->part->node;
    Entry *known = table_entry(&builder->unions, shape, SUBTREE, builder->err);
    if (!known || known->pointer)
        return known ? known->pointer : NULL;
    const Node *root = nesting <= MAX_NESTING ? join_members(builder, shape, nesting) : NULL;
    if (nesting > MAX_NESTING || (root && root->depth > MAX_DEPTH)) {
        error_set(builder->err, "the shape nests shared unions too deeply (the limit is %d levels)",
                  MAX_NESTING);
        return NULL;
    }
    known = root ? table_entry(&builder->unions, shape, SUBTREE, builder->err) : NULL;
    if (known)
        known->pointer = (void *)root;
    return known ? root : NULL;
}

/* The limits have a factor of 4 to spare, since a hull measures a radius and is not tight. */
static bool check_range(const Node *tree, Error *err) {
    if (!(tree->finest >= 0.25 / MAX_COORDINATE))
        return FAIL(err, "the shape has a part below the least size, %g", 1 / MAX_COORDINATE);
    return !hull_is_bounded(&tree->hull) || hull_far(&tree->hull, 0) <= 4 * MAX_COORDINATE ||
           FAIL(err, "the shape reaches beyond the greatest coordinate, %g", MAX_COORDINATE);
}

static bool keep_shared(Shape *shape, const TreeBuilder *builder) {
    size_t count = builder->shared.n;
    if (count == 0)
        return true;
    shape->shared = TAKE(&shape->arena, const Node *, count, builder->err);
    for (size_t k = 0; shape->shared && k < count; k++)
        shape->shared[shape->shared_count++] = builder->shared.at[k];
    return shape->shared != NULL;
}

const Node *shape_tree(Shape *shape, Error *err) {
    if (shape->tree)
        return shape->tree;
    TreeBuilder builder = {.arena = &shape->arena, .err = err};
    const Node *tree =
        count_uses(&builder, shape) ? subtree(&builder, behind_copy(shape), 0) : NULL;
    free(builder.unions.entries);
    tree = tree ? node_copy(tree, &shape->place, &shape->arena, err) : NULL;
    if (tree && check_range(tree, err) && keep_shared(shape, &builder))
        shape->tree = tree;
    else
        arena_clear(&shape->arena);
    free(builder.shared.at);
    return shape->tree;
}
