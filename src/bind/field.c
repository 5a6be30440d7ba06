/* solve.field, solve.dirichlet and solve.green, and the fields that they return. */
#include "bind/field.h"

#include "base/clock.h"
#include "bind/complex.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/solve.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "geometry/scene/new_domain.h"
#include "solve/field/field.h"

/* The field borrows a domain of its own, so that no order of finalisers can part them. */
typedef struct Owner {
    Domain *domain;
    Field *field;
} Owner;

static const Type field_type;

static Field *check_field(lua_State *L) {
    return ((Owner *)bind_check(L, 1, &field_type, "self"))->field;
}

static int field_call(lua_State *L) {
    Field *field = check_field(L);
    size_t count;
    bool is_list;
    const Complex *z = check_point_or_points(L, 2, "z", &count, &is_list);
    double *values = bind_scratch(L, count, sizeof *values, NULL);
    Error err;
    bind_require(L, field_values(field, count, z, values, &err), &err);
    if (is_list)
        lua_createtable(L, (int)count, 0);
    for (size_t k = 0; k < count; k++) {
        if (isnan(values[k]))
            lua_pushnil(L);
        else
            lua_pushnumber(L, values[k]);
        if (is_list)
            lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    return 1;
}

static int field_tostring(lua_State *L) {
    const Field *field = check_field(L);
    char text[120], where[40] = "";
    if (field->question.kind == &capture_field)
        snprintf(where, sizeof where, " at r = %g", field->question.r);
    snprintf(text, sizeof text, "%s%s, error %.2g", field->question.kind->name, where,
             field->estimate.error);
    lua_pushstring(L, text);
    return 1;
}

enum { DOMAIN, RADIUS };
static const char *const fields[] = {"domain", "r", NULL};

static void push_member(lua_State *L, void *object, int member) {
    const Field *field = ((Owner *)object)->field;
    if (member == DOMAIN)
        lua_getiuservalue(L, 1, 1);
    else if (field->question.kind == &capture_field)
        lua_pushnumber(L, field->question.r);
    else
        lua_pushnil(L);
}

static void release(void *object) {
    Owner *owner = object;
    field_free(owner->field);
    domain_free(owner->domain);
}

static const Function metamethods[] = {
    {"__call", field_call, 2}, {"__tostring", field_tostring, 1}, {0}};

static const Type field_type = {"gfun.field", "field", "field:",    NULL,
                                metamethods,  fields,  push_member, release};

/* Adds `unread` to the info on top of the stack, with a warning. */
static void report_unread(lua_State *L, double edges) {
    push_count(L, edges);
    lua_setfield(L, -2, "unread");
    bind_warn(L,
              "f could not be read on each of %.3g edges: it was sampled, and is taken to be as "
              "smooth on the rest; info.error holds only if it is",
              edges);
}

static int push_field(lua_State *L, FieldQuestion question, int options_index) {
    double start = clock_seconds();
    SolveOptions options;
    Error err;
    read_green_options(L, options_index, &options);
    Owner *owner = bind_new(L, &field_type, sizeof *owner);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    question.domain = owner->domain =
        domain_new(question.domain->outside, question.domain->inside, question.domain->base, &err);
    owner->field = owner->domain ? field_new(&question, &options, &err) : NULL;
    bind_require(L, owner->field, &err);
    const Field *field = owner->field;
    bind_account(L, field_bytes(field));
    push_info(L, &field->estimate, &options, start);
    if (field->boundary.unread > 0)
        report_unread(L, field->boundary.unread);
    return 2;
}

static int solve_field(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "D");
    return push_field(
        L, (FieldQuestion){&capture_field, domain, .r = check_radius(L, 2, "the radius r")}, 3);
}

static int solve_green(lua_State *L) {
    return push_field(L, (FieldQuestion){&green_field, .domain = check_domain(L, 1, "D")}, 2);
}

/* Calls f, at index 1, on the point that index 2 points to. */
static int apply_to_point(lua_State *L) {
    push_complex(L, *(const Complex *)lua_touserdata(L, 2));
    lua_replace(L, 2);
    lua_call(L, 1, 1);
    if (lua_type(L, 1) != LUA_TNUMBER || !(fabs(lua_tonumber(L, 1)) <= MAX_COORDINATE))
        return luaL_error(L, "it returned %s, not a finite real number", spelling_of_value(L, 1));
    return 1;
}

/* Protected, for a Lua error must not jump over the solve. */
static bool call_boundary(void *state, Complex z, double *value, Error *err) {
    lua_State *L = state;
    lua_pushcfunction(L, apply_to_point);
    lua_pushvalue(L, 2);
    lua_pushlightuserdata(L, &z);
    bool ok = lua_pcall(L, 2, 1, 0) == LUA_OK ||
              FAIL(err, "f failed at z = (%g, %g): %s", creal(z), cimag(z),
                   lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "(no message)");
    *value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return ok;
}

static int solve_dirichlet(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "D");
    check_function(L, 2, "f");
    return push_field(L, (FieldQuestion){&dirichlet_field, domain, 0, call_boundary, L}, 3);
}

void open_field(lua_State *L) {
    static const Function functions[] = {{"field", solve_field, 3},
                                         {"dirichlet", solve_dirichlet, 3},
                                         {"green", solve_green, 2},
                                         {0}};
    bind_type(L, &field_type);
    add_green_functions(L, functions);
}
