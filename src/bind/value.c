#include "bind/value.h"

#include "base/interrupt.h"
#include "bind/spelling.h"

#include <string.h>

static bool in_range(double x) {
    return fabs(x) <= MAX_COORDINATE;
}

double check_real(lua_State *L, int index, const char *what) {
    if (lua_type(L, index) != LUA_TNUMBER)
        bind_error(L, "%s must be a number, not %s", what, spelling_of_value(L, index));
    if (!in_range(lua_tonumber(L, index)))
        bind_error(L, "%s must be finite and at most %g in size, not %s", what, MAX_COORDINATE,
                   spelling_of_value(L, index));
    return lua_tonumber(L, index);
}

double check_radius(lua_State *L, int index, const char *what) {
    double r = check_real(L, index, what);
    if (r < 0)
        bind_error(L, "%s must not be negative, and is %s", what, spelling_of_value(L, index));
    return r;
}

bool test_point(lua_State *L, int index, Complex *z) {
    const Complex *boxed = bind_test(L, index, &complex_type);
    if (boxed || lua_type(L, index) == LUA_TNUMBER) {
        *z = boxed ? *boxed : lua_tonumber(L, index);
        return true;
    }
    if (!lua_istable(L, index) || lua_rawlen(L, index) != 2)
        return false;
    index = lua_absindex(L, index);
    int x = lua_rawgeti(L, index, 1), y = lua_rawgeti(L, index, 2);
    *z = CMPLX(lua_tonumber(L, -2), lua_tonumber(L, -1));
    lua_pop(L, 2);
    return x == LUA_TNUMBER && y == LUA_TNUMBER;
}

static bool is_finite_point(lua_State *L, int index, Complex *z) {
    return test_point(L, index, z) && in_range(creal(*z)) && in_range(cimag(*z));
}

Complex check_point(lua_State *L, int index, const char *what) {
    Complex z;
    if (is_finite_point(L, index, &z))
        return z;
    if (!test_point(L, index, &z))
        bind_error(L, "%s must be a point (a number, a complex or { x, y }), not %s", what,
                   spelling_of_value(L, index));
    bind_error(L, "%s must be finite and at most %g in size, not (%s, %s)", what, MAX_COORDINATE,
               spelling_of_number(L, creal(z), 6), spelling_of_number(L, cimag(z), 6));
}

void check_interrupt(lua_State *L) {
    Error err;
    bind_require(L, interrupt_poll(&err), &err);
}

size_t check_list(lua_State *L, int index, const char *what) {
    if (!lua_istable(L, index))
        bind_error(L, "%s must be a list, not %s", what, spelling_of_value(L, index));
    index = lua_absindex(L, index);
    if (lua_rawlen(L, index) > MAX_LIST)
        bind_error(L, "%s has too many items: %llu, and the limit is %d", what,
                   (unsigned long long)lua_rawlen(L, index), MAX_LIST);
    size_t count = 0;
    lua_Integer greatest = 0;
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1), count++) {
        check_interrupt(L);
        if (!lua_isinteger(L, -2) || lua_tointeger(L, -2) < 1)
            bind_error(L, "%s must be a list, but has the key %s", what, spelling_of_value(L, -2));
        greatest = lua_tointeger(L, -2) > greatest ? lua_tointeger(L, -2) : greatest;
    }
    for (lua_Integer k = 1; (size_t)greatest > count && k < greatest; k++, lua_pop(L, 1))
        if (lua_rawgeti(L, index, k) == LUA_TNIL)
            bind_error(L, "%s has a hole: item %lld is nil", what, (long long)k);
    return count;
}

Complex *check_points(lua_State *L, int index, const char *what, size_t *count) {
    index = lua_absindex(L, index);
    *count = check_list(L, index, what);
    Complex *points = bind_scratch(L, *count, sizeof *points, NULL);
    for (size_t k = 0; k < *count; k++, lua_pop(L, 1)) {
        check_interrupt(L);
        lua_rawgeti(L, index, (lua_Integer)k + 1);
        if (!is_finite_point(L, -1, &points[k]))
            check_point(L, -2, lua_pushfstring(L, "item %I of %s", (lua_Integer)k + 1, what));
    }
    return points;
}

Complex *check_point_or_points(lua_State *L, int index, const char *what, size_t *count,
                               bool *is_list) {
    Complex z;
    *is_list = lua_istable(L, index) && !test_point(L, index, &z);
    if (*is_list)
        return check_points(L, index, what, count);
    z = check_point(L, index, what);
    Complex *point = bind_scratch(L, 1, sizeof *point, NULL);
    *point = z;
    *count = 1;
    return point;
}

const char *check_text(lua_State *L, int index, const char *what) {
    if (lua_type(L, index) != LUA_TSTRING)
        bind_error(L, "%s must be a string, not %s", what, spelling_of_value(L, index));
    if (strlen(lua_tostring(L, index)) != lua_rawlen(L, index))
        bind_error(L, "%s must not hold a zero byte", what);
    return lua_tostring(L, index);
}

void check_function(lua_State *L, int index, const char *what) {
    if (luaL_getmetafield(L, index, "__call") != LUA_TNIL)
        lua_pop(L, 1);
    else if (!lua_isfunction(L, index))
        bind_error(L, "%s must be a function, not %s", what, spelling_of_value(L, index));
}

void push_count(lua_State *L, double count) {
    if (count <= 0x1p53)
        lua_pushinteger(L, (lua_Integer)count);
    else
        lua_pushnumber(L, count);
}
