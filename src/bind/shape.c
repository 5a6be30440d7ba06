/* The constructors in gfun.shape. Each reads its arguments before it pushes its result. */
#include "bind/shape.h"

#include "bind/complex.h"
#include "bind/options.h"
#include "bind/shape_type.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "geometry/set/part_recursive.h"

static int own_part(lua_State *L, Shape **slot, Part *part, Error *err) {
    *slot = shape_of_part(part, err);
    bind_require(L, *slot, err);
    size_t bytes = sizeof *part + part->arena.bytes + part->count * sizeof(Edge);
    for (size_t k = 0; k < part->spline_count; k++)
        bytes += sizeof(Spline) + part->splines[k].spans.room * sizeof(SplineSpan) +
                 part->splines[k].marks.room * sizeof(SplineMark);
    bind_account(L, bytes);
    return 1;
}

static int shape_disk(lua_State *L) {
    Complex centre = check_point(L, 1, "the centre");
    double radius = check_real(L, 2, "the radius");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_disk(centre, radius, &err), &err);
}

static int from_two_points(lua_State *L, Part *make(XComplex, XComplex, Error *)) {
    Complex a = check_point(L, 1, "the point a"), b = check_point(L, 2, "the point b");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, make(a, b, &err), &err);
}

static int shape_slit(lua_State *L) {
    return from_two_points(L, part_slit);
}

static int shape_halfplane(lua_State *L) {
    return from_two_points(L, part_halfplane);
}

static int shape_arc(lua_State *L) {
    Complex centre = check_point(L, 1, "the centre");
    double radius = check_real(L, 2, "the radius");
    double from = check_real(L, 3, "the angle 'from'"), to = check_real(L, 4, "the angle 'to'");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_arc(centre, radius, from, to, &err), &err);
}

static int shape_ray(lua_State *L) {
    Complex a = check_point(L, 1, "the point a");
    double angle = check_real(L, 2, "the angle");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_ray(a, angle, &err), &err);
}

static int shape_wedge(lua_State *L) {
    Complex apex = check_point(L, 1, "the apex");
    double from = check_real(L, 2, "the angle 'from'"), to = check_real(L, 3, "the angle 'to'");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_wedge(apex, from, to, &err), &err);
}

static int shape_ellipse(lua_State *L) {
    Complex centre = check_point(L, 1, "the centre");
    double a = check_real(L, 2, "the semi-axis a"), b = check_real(L, 3, "the semi-axis b");
    double angle = lua_isnil(L, 4) ? 0 : check_real(L, 4, "the angle");
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_ellipse(centre, a, b, angle, &err), &err);
}

static const Option chain_list[] = {
    {"through", OPTION_TABLE, 0,
     .help = "`{ [k] = point }` bends side k into the circular arc through the point"},
    {0},
};
static const Options chain_options = {chain_list, NULL};

static void read_bends(lua_State *L, Corner *corners, size_t sides) {
    lua_pushliteral(L, "through");
    lua_rawget(L, 2);
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 2)) {
        lua_Integer k = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
        if (k < 1 || (size_t)k > sides)
            bind_error(L, "option 'through' names the side %s, and the sides are 1 to %zu",
                       spelling_of_value(L, -2), sides);
        corners[k - 1].through = check_point(L, -2, lua_pushfstring(L, "through[%I]", k));
        corners[k - 1].bent = true;
    }
}

static int shape_chain(lua_State *L, bool closed) {
    size_t count;
    bool bent = false;
    const Complex *points = check_points(L, 1, "the points", &count);
    options_read(L, 2, &chain_options, &bent);
    if (count < (closed && !bent ? 3U : 2U))
        bind_error(L, "it needs at least %d points, and was given %zu", closed && !bent ? 3 : 2,
                   count);
    Corner *corners = bind_scratch(L, count, sizeof *corners, NULL);
    for (size_t k = 0; k < count; k++)
        corners[k].z = points[k];
    if (bent)
        read_bends(L, corners, count - !closed);
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_chain(corners, count, closed, &err), &err);
}

static int shape_polyline(lua_State *L) {
    return shape_chain(L, false);
}

static int shape_polygon(lua_State *L) {
    return shape_chain(L, true);
}

static Bend read_bend(lua_State *L, int list, int k) {
    lua_rawgeti(L, list, k + 1);
    int item = lua_gettop(L);
    check_list(L, item, "a bend");
    for (int field = 1; field <= 3; field++)
        lua_rawgeti(L, item, field);
    Bend bend = {check_point(L, item + 1, "a factor"), check_real(L, item + 2, "a divisor"),
                 lua_toboolean(L, item + 3)};
    lua_settop(L, item - 1);
    return bend;
}

int shape_recursive_polygon(lua_State *L) {
    size_t corners, bends = check_list(L, 2, "the bends");
    const Complex *points = check_points(L, 1, "the corners", &corners);
    double level = check_real(L, 3, "the level");
    if (corners < 3 || corners > MAX_GENERATOR || bends < 1 || bends >= MAX_GENERATOR ||
        level < 0 || level > MAX_RECURSION_LEVEL)
        bind_error(L, "the number of corners, the number of bends or the level is out of range");
    Recursion recursion = {(int)corners, (int)bends, .level = (int)level};
    for (size_t k = 0; k < corners; k++)
        recursion.corners[k] = points[k];
    for (int k = 0; k < recursion.bend_count; k++)
        recursion.bends[k] = read_bend(L, 2, k);
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_recursive(&recursion, &err), &err);
}

typedef struct CurveOptions {
    bool closed, has_breaks;
} CurveOptions;

static const Option curve_list[] = {
    {"closed", OPTION_BOOLEAN, offsetof(CurveOptions, closed),
     .help = "whether f(1) = f(0), and the curve is filled (default false)"},
    {"breaks", OPTION_TABLE, offsetof(CurveOptions, has_breaks),
     .help = "the increasing t at which the curve may have a corner or a cusp"},
    {0},
};
static const Options curve_options = {curve_list, NULL};

/* Protected, for a Lua error must not jump over the fit. */
static bool call_curve(void *state, double t, Complex *z, Error *err) {
    lua_State *L = state;
    lua_pushvalue(L, 1);
    lua_pushnumber(L, t);
    int status = lua_pcall(L, 1, 1, 0), type = lua_type(L, -1);
    bool ok = status != LUA_OK
                  ? FAIL(err, "f failed at t = %.12g: %s", t,
                         type == LUA_TSTRING ? lua_tostring(L, -1) : "(no message)")
                  : test_point(L, -1, z) ||
                        FAIL(err, "f must return a point, and returned %s at t = %.12g",
                             lua_typename(L, type), t);
    lua_pop(L, 1);
    return ok;
}

/* The ends of the curve are breaks already, and are passed over if they are listed. */
static void read_breaks(lua_State *L, SampledCurve *curve) {
    lua_pushliteral(L, "breaks");
    lua_rawget(L, 2);
    int list = lua_gettop(L);
    size_t count = check_list(L, list, "option 'breaks'");
    double *breaks = bind_scratch(L, count, sizeof *breaks, NULL);
    for (size_t k = 0; k < count; k++, lua_pop(L, 2)) {
        lua_Integer item = (lua_Integer)k + 1;
        lua_rawgeti(L, list, item);
        double t = check_real(L, -2, lua_pushfstring(L, "breaks[%I]", item));
        if (!(k == 0 && t == 0) && !(k + 1 == count && t == 1))
            breaks[curve->break_count++] = t;
    }
    curve->breaks = breaks;
}

static int shape_curve(lua_State *L) {
    CurveOptions options = {0};
    SampledCurve curve = {call_curve, .context = L};
    check_function(L, 1, "f");
    options_read(L, 2, &curve_options, &options);
    if (options.has_breaks)
        read_breaks(L, &curve);
    Shape **slot = push_shape(L);
    Error err;
    return own_part(L, slot, part_curve(&curve, options.closed, &err), &err);
}

static int shape_union_of_list(lua_State *L) {
    size_t count = check_list(L, 1, "the list of shapes");
    Shape **members = bind_scratch(L, count, sizeof(Shape *), NULL);
    Shape **slot = push_shape(L);
    for (size_t k = 0; k < count; k++, lua_pop(L, 1)) {
        lua_rawgeti(L, 1, (lua_Integer)k + 1);
        Shape **member = bind_test(L, -1, &shape_type);
        members[k] =
            member
                ? *member
                : check_shape(L, -2, lua_pushfstring(L, "item %I of the list", (lua_Integer)k + 1));
    }
    Error err;
    *slot = shape_union(members, count, &err);
    bind_require(L, *slot, &err);
    return 1;
}

void open_shape(lua_State *L) {
    static const Function functions[] = {
        {"disk", shape_disk, 2},
        {"slit", shape_slit, 2},
        {"arc", shape_arc, 4},
        {"polyline", shape_polyline, 2},
        {"polygon", shape_polygon, 2},
        {"ellipse", shape_ellipse, 4},
        {"curve", shape_curve, 2},
        {"ray", shape_ray, 2},
        {"halfplane", shape_halfplane, 2},
        {"wedge", shape_wedge, 3},
        {"union", shape_union_of_list, 1},
        {0},
    };
    open_shape_type(L);
    options_publish(L, "shape.polyline", &chain_options);
    options_publish(L, "shape.polygon", &chain_options);
    options_publish(L, "shape.curve", &curve_options);
    bind_functions(L, "shape.", functions);
}
