/* gfun.domain. */
#include "bind/domain.h"

#include "bind/complex.h"
#include "bind/options.h"
#include "bind/shape_type.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "geometry/scene/containment.h"
#include "geometry/scene/new_domain.h"

#include <stdlib.h>

Domain **push_domain(lua_State *L) {
    return bind_new(L, &domain_type, sizeof(Domain *));
}

Domain *check_domain(lua_State *L, int index, const char *what) {
    if (bind_test(L, index, &shape_type))
        bind_error(L, "%s must be a domain, not a shape: write domain.new({ outside = E })", what);
    return *(Domain **)bind_check(L, index, &domain_type, what);
}

typedef struct Description {
    Shape *outside, *inside;
    Complex base;
} Description;

static const Option description_list[] = {
    {"outside", OPTION_SHAPE, offsetof(Description, outside),
     .help = "the set that the domain lies outside"},
    {"inside", OPTION_SHAPE, offsetof(Description, inside),
     .help = "one filled shape that it lies inside"},
    {"base", OPTION_POINT, offsetof(Description, base), .help = "the basepoint (default 0)"},
    {0},
};
static const Options description_options = {description_list, NULL};

static int push_described(lua_State *L, Description d) {
    Domain **slot = push_domain(L);
    size_t before = d.outside ? d.outside->arena.bytes : 0;
    Error err;
    *slot = domain_new(d.outside, d.inside, d.base, &err);
    bind_require(L, *slot, &err);
    bind_account(L, sizeof(Domain) + (d.outside ? d.outside->arena.bytes : 0) - before);
    return 1;
}

static int new_domain(lua_State *L) {
    Description description = {0};
    if (!lua_istable(L, 1))
        bind_error(L, "it takes a table such as { outside = E }, not %s", spelling_of_value(L, 1));
    options_read(L, 1, &description_options, &description);
    return push_described(L, description);
}

static int with_base(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "self");
    return push_described(
        L, (Description){domain->outside, domain->inside, check_point(L, 2, "the base")});
}

static int contains(lua_State *L) {
    Domain *domain = check_domain(L, 1, "self");
    size_t before = containment_bytes(domain);
    bool inside;
    Error err;
    bind_require(L, domain_contains(domain, check_point(L, 2, "z"), &inside, &err), &err);
    size_t after = containment_bytes(domain);
    bind_account(L, after > before ? after - before : 0);
    lua_pushboolean(L, inside);
    return 1;
}

static int distance(lua_State *L) {
    lua_pushnumber(L, check_domain(L, 1, "self")->distance);
    return 1;
}

static int regime(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "self");
    double enclosed, crossed;
    Error err;
    bind_require(
        L, domain_regime(domain, check_radius(L, 2, "the radius r"), &enclosed, &crossed, &err),
        &err);
    lua_createtable(L, 0, 2);
    push_count(L, enclosed);
    lua_setfield(L, -2, "enclosed");
    push_count(L, crossed);
    lua_setfield(L, -2, "crossed");
    return 1;
}

static void release_radii(void *radii) {
    free(((Radii *)radii)->at);
}

static int breakpoints(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "self");
    Radii *radii = bind_scratch(L, 1, sizeof *radii, release_radii);
    Error err;
    bind_require(L, domain_breakpoints(domain, radii, &err), &err);
    lua_createtable(L, (int)radii->n, 0);
    for (size_t k = 0; k < radii->n; k++) {
        lua_pushnumber(L, radii->at[k]);
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    return 1;
}

enum { BASE, OUTSIDE, INSIDE };
static const char *const fields[] = {"base", "outside", "inside", NULL};

static void push_field(lua_State *L, void *object, int field) {
    const Domain *domain = *(Domain **)object;
    Shape *shape = field == OUTSIDE ? domain->outside : domain->inside;
    if (field == BASE) {
        push_complex(L, domain->base);
    } else if (shape) {
        Shape **slot = push_shape(L);
        *slot = shape_retain(shape);
    } else {
        lua_pushnil(L);
    }
}

static int domain_tostring(lua_State *L) {
    static const char *const words[] = {"domain with base ", ", outside the ", ", inside the "};
    check_domain(L, 1, "self");
    for (int field = BASE; field <= INSIDE; field++) {
        if (lua_getfield(L, 1, fields[field]) != LUA_TNIL) {
            lua_pushfstring(L, "%s%s", words[field], luaL_tolstring(L, -1, NULL));
            lua_rotate(L, -3, 1);
            lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    lua_concat(L, lua_gettop(L) - 1);
    return 1;
}

static void release(void *object) {
    domain_free(*(Domain **)object);
}

static const Function methods[] = {
    {"contains", contains, 2},       {"distance", distance, 1},   {"regime", regime, 2},
    {"breakpoints", breakpoints, 1}, {"with_base", with_base, 2}, {0},
};

static const Function metamethods[] = {{"__tostring", domain_tostring, 1}, {0}};

const Type domain_type = {"gfun.domain", "domain", "domain:",  methods,
                          metamethods,   fields,   push_field, release};

void open_domain(lua_State *L) {
    static const Function functions[] = {{"new", new_domain, 1}, {0}};
    bind_type(L, &domain_type);
    options_publish(L, "domain.new", &description_options);
    bind_functions(L, "domain.", functions);
}
