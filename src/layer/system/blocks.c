#include "layer/system/blocks.h"

#include "base/sort.h"

/* As timed, smaller leaves have too little to eliminate, and larger ones cost more than they save.
 */
enum { LEAF_UNKNOWNS = 96 };

/* A block's stage rises by this many as its radius doubles: one for each way of halving it. */
enum { STAGES_AN_OCTAVE = 2 };

/* An element, and the box of its nodes. */
typedef struct Member {
    size_t element;
    Box box;
} Member;

typedef struct Building {
    Blocks *blocks;
    const Collocation *c;
    Member *members;
    Arena *arena;
    Error *err;
} Building;

static void widen(Box *box, const Box *more) {
    for (int axis = 0; axis < 2; axis++) {
        box->low[axis] = lesser(box->low[axis], more->low[axis]);
        box->high[axis] = greater(box->high[axis], more->high[axis]);
    }
}

static const Box NO_BOX = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

static Member member_of(const Collocation *c, size_t element) {
    const Grid *grid = &c->mesh->elements.at[element].grid;
    Member member = {element, NO_BOX};
    for (int j = 0; j < grid->n; j++) {
        Box around = box_around(points_position(&c->nodes, grid->first + j),
                                DBL_EPSILON * modulus(points_offset(&c->nodes, grid->first + j)));
        widen(&member.box, &around);
    }
    return member;
}

static double middle_of(const Box *box, int axis) {
    return (box->low[axis] + box->high[axis]) / 2;
}

/* Puts first the members whose middles lie in the lower half of the range of all the middles, along
 * the longer side of that range. Returns where the others start. */
static size_t partition(Member *members, size_t first, size_t last) {
    Box range = NO_BOX;
    for (size_t k = first; k < last; k++) {
        double x = middle_of(&members[k].box, 0), y = middle_of(&members[k].box, 1);
        widen(&range, &(Box){{x, y}, {x, y}});
    }
    int axis = range.high[1] - range.low[1] > range.high[0] - range.low[0];
    size_t split = first;
    for (size_t k = first; k < last; k++)
        if (middle_of(&members[k].box, axis) < middle_of(&range, axis)) {
            Member lower = members[k];
            members[k] = members[split];
            members[split++] = lower;
        }
    return split > first ? split : (first + last) / 2;
}

static bool list_nodes(const Building *b, Block *leaf, size_t unknowns) {
    leaf->nodes.at = TAKE(b->arena, uint32_t, unknowns, b->err);
    for (size_t k = leaf->first; leaf->nodes.at && k < leaf->last; k++) {
        const Grid *grid = &b->c->mesh->elements.at[b->members[k].element].grid;
        b->blocks->place[b->members[k].element] = k;
        for (int j = 0; j < grid->n; j++)
            leaf->nodes.at[leaf->nodes.n++] = (uint32_t)(grid->first + j);
    }
    return leaf->nodes.at != NULL;
}

static Block *build(const Building *b, size_t first, size_t last) {
    Block *block = TAKE(b->arena, Block, 1, b->err);
    if (!block)
        return NULL;
    Box box = NO_BOX;
    size_t unknowns = 0;
    for (size_t k = first; k < last; k++) {
        widen(&box, &b->members[k].box);
        unknowns += b->c->mesh->elements.at[b->members[k].element].grid.n;
    }
    *block = (Block){first, last, .centre = CMPLX(middle_of(&box, 0), middle_of(&box, 1)),
                     .radius = hypot(box.high[0] - box.low[0], box.high[1] - box.low[1]) / 2};
    block->stage = (int)floor(STAGES_AN_OCTAVE * log2(block->radius + DBL_MIN));
    b->blocks->in_stages[b->blocks->count++] = block;
    if (unknowns <= LEAF_UNKNOWNS || last == first + 1)
        return list_nodes(b, block, unknowns) ? block : NULL;
    size_t ends[] = {first, partition(b->members, first, last), last};
    for (int k = 0; k < 2; k++) {
        if (!(block->halves[k] = build(b, ends[k], ends[k + 1])))
            return NULL;
        if (block->stage <= block->halves[k]->stage)
            block->stage = block->halves[k]->stage + 1;
    }
    return block;
}

static int by_stage(const void *a, const void *b) {
    const Block *one = *(Block *const *)a, *other = *(Block *const *)b;
    if (one->stage != other->stage)
        return one->stage < other->stage ? -1 : 1;
    return (one->first > other->first) - (one->first < other->first);
}

bool blocks_build(Blocks *blocks, const Collocation *c, Arena *arena, Error *err) {
    size_t elements = c->mesh->elements.n, count = 0;
    *blocks =
        (Blocks){TAKE(arena, Block *, 2 * elements, err), 0, TAKE(arena, size_t, elements, err)};
    Building b = {blocks, c, TAKE(arena, Member, elements, err), arena, err};
    if (!blocks->in_stages || !blocks->place || !b.members)
        return false;
    for (size_t k = 0; k < elements; k++)
        if (c->mesh->elements.at[k].grid.n > 0)
            b.members[count++] = member_of(c, k);
    return build(&b, 0, count) &&
           sort_items(blocks->in_stages, blocks->count, sizeof(Block *), by_stage, err);
}
