/* What can be done with a shape: arithmetic, queries, and the fields of a single part. */
#include "bind/shape_type.h"

#include "bind/complex.h"
#include "bind/value.h"
#include "geometry/curve/circline.h"
#include "geometry/set/part_recursive.h"
#include "geometry/set/set.h"

#include <stdlib.h>

Shape **push_shape(lua_State *L) {
    bind_account(L, sizeof(Shape));
    return bind_new(L, &shape_type, sizeof(Shape *));
}

Shape *check_shape(lua_State *L, int index, const char *what) {
    return *(Shape **)bind_check(L, index, &shape_type, what);
}

static int push_copy(lua_State *L, int index, Similarity place) {
    Shape *of = check_shape(L, index, "the operand"), **slot = push_shape(L);
    Error err;
    *slot = shape_copy(of, &place, &err);
    bind_require(L, *slot, &err);
    return 1;
}

static int shape_index(lua_State *L) {
    return bind_test(L, 1, &shape_type) ? 1 : 2;
}

static XComplex check_factor(lua_State *L, int index, const char *what) {
    Complex factor = check_point(L, index, what);
    if (factor == 0)
        bind_error(L, "%s is 0: a copy cannot be scaled by zero", what);
    return factor;
}

static int shape_add(lua_State *L) {
    int index = shape_index(L);
    if (bind_test(L, 3 - index, &shape_type))
        bind_error(L, "two shapes cannot be added: their union is A | B");
    return push_copy(L, index, similarity_shift(check_point(L, 3 - index, "the shift")));
}

static int shape_sub(lua_State *L) {
    int index = shape_index(L);
    Complex z = check_point(L, 3 - index, "the shift");
    return push_copy(L, index, index == 1 ? similarity_shift(-z) : similarity_of(-1, z, false));
}

static int shape_mul(lua_State *L) {
    int index = shape_index(L);
    return push_copy(L, index, similarity_of(check_factor(L, 3 - index, "the factor"), 0, false));
}

static int shape_div(lua_State *L) {
    PreciseComplex factor = cprecise_div(cprecise(1), cprecise(check_factor(L, 2, "the divisor")));
    return push_copy(L, 1, similarity_of_precise(factor, cprecise(0), false));
}

static int shape_unm(lua_State *L) {
    return push_copy(L, 1, similarity_of(-1, 0, false));
}

static int shape_conj(lua_State *L) {
    return push_copy(L, 1, similarity_of(1, 0, true));
}

static int shape_bor(lua_State *L) {
    Shape *members[2] = {check_shape(L, 1, "the left side of |")};
    members[1] = check_shape(L, 2, "the right side of |");
    Shape **slot = push_shape(L);
    Error err;
    *slot = shape_union(members, 2, &err);
    bind_require(L, *slot, &err);
    return 1;
}

static int shape_count(lua_State *L) {
    push_count(L, check_shape(L, 1, "self")->count);
    return 1;
}

static int shape_bounds(lua_State *L) {
    Shape *shape = check_shape(L, 1, "self");
    if (shape->count == 0)
        bind_error(L, "the shape is empty");
    Error err;
    double bounds[4];
    const Node *tree = shape_tree(shape, &err);
    bind_require(L, tree, &err);
    Placed root = node_root(tree, similarity_shift(0), false);
    bind_require(L, set_bounds(&root, bounds, &err), &err);
    for (int k = 0; k < 4; k++)
        lua_pushnumber(L, bounds[k]);
    return 4;
}

typedef struct Parts {
    Shape *shape;
    ShapeWalk walk;
} Parts;

static void release_parts(void *object) {
    Parts *parts = object;
    free(parts->walk.at);
    shape_release(parts->shape);
}

static const Type parts_type = {"gfun.parts", "list of parts",
                                "shape:parts:", .release = release_parts};

static int next_part(lua_State *L) {
    Parts *parts = bind_check(L, lua_upvalueindex(BIND_UPVALUE), &parts_type, "the state");
    Shape **slot = push_shape(L);
    Error err;
    bind_require(L, shape_walk_next(&parts->walk, slot, &err), &err);
    if (!*slot)
        lua_pushnil(L);
    return 1;
}

static int shape_parts(lua_State *L) {
    static const Function next = {"parts", next_part, -1};
    Shape *shape = check_shape(L, 1, "self");
    Parts *parts = bind_new(L, &parts_type, sizeof *parts);
    Error err;
    parts->shape = shape_retain(shape);
    bind_require(L, shape_walk_start(&parts->walk, shape, &err), &err);
    bind_closure(L, shape_type.prefix, &next, 1);
    return 1;
}

static int shape_tostring(lua_State *L) {
    const Shape *shape = check_shape(L, 1, "self");
    char text[200];
    snprintf(text, sizeof text, "shape of %.15g parts", shape->count);
    if (shape->count == 1) {
        Placed part = shape_only_part(shape);
        set_describe(&part, text, sizeof text);
    }
    lua_pushstring(L, text);
    return 1;
}

static void release_corners(void *object) {
    free(*(Corner **)object);
}

static const Type corners_type = {"gfun.corners", "list of vertices",
                                  "shape:", .release = release_corners};

static void push_recursive_vertices(lua_State *L, const Placed *placed) {
    Error err;
    Corner **corners = bind_new(L, &corners_type, sizeof(Corner *));
    *corners = recursive_corners(placed->node->part, &err);
    bind_require(L, *corners, &err);
    lua_newtable(L);
    for (size_t k = 0; k < (size_t)placed->node->edges; k++) {
        check_interrupt(L);
        push_complex(L, similarity_apply(&placed->place, (*corners)[k].z));
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
}

static void push_vertices(lua_State *L, const Placed *placed) {
    const Part *part = placed->node->part;
    lua_newtable(L);
    for (size_t k = 0; k < part->count + !part_is_filled(part); k++) {
        check_interrupt(L);
        push_complex(L, similarity_apply(&placed->place, k < part->count ? part->edges[k].from
                                                                         : part->edges[k - 1].to));
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
}

enum { KIND, CENTER, RADIUS, POINTS };
static const char *const fields[] = {"kind", "center", "radius", "points", NULL};

static void push_field(lua_State *L, void *object, int field) {
    const Shape *shape = *(Shape **)object;
    if (shape->count != 1) {
        lua_pushstring(L, field == KIND ? "union" : NULL);
        return;
    }
    Placed placed = shape_only_part(shape);
    const Part *part = placed.node->part;
    if (field == KIND)
        lua_pushstring(L, part->name);
    else if (field == CENTER && part->radius > 0)
        push_complex(L, similarity_apply(&placed.place, part->centre));
    else if (field == RADIUS && part->radius > 0)
        lua_pushnumber(L, part->radius * similarity_scale(&placed.place));
    else if (field == POINTS && part->recursion)
        push_recursive_vertices(L, &placed);
    else if (field == POINTS && edge_is_circline(part->edges) && !edge_is_ray(part->edges) &&
             !edge_is_circle(part->edges))
        push_vertices(L, &placed);
    else
        lua_pushnil(L);
}

static void release(void *object) {
    shape_release(*(Shape **)object);
}

static const Function methods[] = {
    {"count", shape_count, 1},
    {"bounds", shape_bounds, 1},
    {"parts", shape_parts, 1},
    {"conj", shape_conj, 1},
    {0},
};

static const Function metamethods[] = {
    {"__add", shape_add, 2},           {"__sub", shape_sub, 2},
    {"__mul", shape_mul, 2},           {"__div", shape_div, 2},
    {"__unm", shape_unm, 2},           {"__bor", shape_bor, 2},
    {"__tostring", shape_tostring, 1}, {0},
};

const Type shape_type = {"gfun.shape", "shape", "shape:",   methods,
                         metamethods,  fields,  push_field, release};

void open_shape_type(lua_State *L) {
    bind_type(L, &shape_type);
    bind_type(L, &parts_type);
    bind_type(L, &corners_type);
}
