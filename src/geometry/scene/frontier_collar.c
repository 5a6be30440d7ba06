/* The collar of a strand is those edges of the groups that touch it or come near. They are listed
 * as strands too, so that the scene shows the true angles at its ends, and the corners beside it.
 */
#include "geometry/curve/boxes.h"
#include "geometry/scene/frontier.h"

/* A collar reaches this many of a strand's radii from its centre. It leaves out what is smaller
 * than this share of the strand. */
static const double COLLAR_RADII = 2.5, FINEST_SHARE = 1.0 / 32;

typedef struct Collar {
    Frontier *frontier;
    Boxes index; /* of the strands' surroundings */
    double least_radius;
    Error *err;
} Collar;

static bool note_strand(void *context, size_t k) {
    Collar *c = context;
    c->least_radius = lesser(c->least_radius, c->frontier->strands.at[k].hull.radius);
    return true;
}

static bool descend(Collar *c, Group *group, const Placed *placed) {
    Hull hull = placed_hull(placed);
    Box box = box_of_hull(&hull, 0);
    c->least_radius = INFINITY;
    boxes_visit(&c->index, &box, note_strand, c);
    if (c->least_radius == INFINITY)
        return true;
    if (hull.radius < FINEST_SHARE * c->least_radius) {
        group->is_finer_than_strands = true;
        return true;
    }
    if (placed->node->kind == NODE_EDGE) {
        Edge edge = placed_edge(placed, placed->node->edge);
        return PUSH(&c->frontier->strands, c->err, (Strand){edge, hull, 1, edge, .in_group = true});
    }
    for (int k = 0; k < node_children(placed->node); k++) {
        Placed child = placed_child(placed, k);
        if (!descend(c, group, &child))
            return false;
    }
    return true;
}

bool frontier_add_collars(Frontier *frontier, Error *err) {
    size_t count = frontier->strands.n;
    if (count == 0)
        return true;
    Arena arena = {0};
    Collar c = {frontier, .err = err};
    Box *boxes = TAKE(&arena, Box, count, err);
    for (size_t k = 0; boxes && k < count; k++) {
        const Hull *hull = &frontier->strands.at[k].hull;
        boxes[k] = box_around(hull->centre, COLLAR_RADII * lesser(hull->radius, MAX_COORDINATE));
    }
    bool ok = boxes && boxes_index(&c.index, boxes, count, &arena, err);
    for (Group *group = frontier->groups.at; ok && group < frontier->groups.at + frontier->groups.n;
         group++)
        ok = !group->setting || descend(&c, group, &group->placed);
    arena_clear(&arena);
    return ok;
}
