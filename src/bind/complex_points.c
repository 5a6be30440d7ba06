/* Reading points, and lists of them. */
#include "bind/complex.h"

#include "bind/spelling.h"
#include "bind/value.h"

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
    return test_point(L, index, z) && fabs(creal(*z)) <= MAX_COORDINATE &&
           fabs(cimag(*z)) <= MAX_COORDINATE;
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
