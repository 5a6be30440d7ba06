#include "bind/value.h"

#include "base/interrupt.h"
#include "bind/spelling.h"

#include <string.h>

double check_real(lua_State *L, int index, const char *what) {
    if (lua_type(L, index) != LUA_TNUMBER)
        bind_error(L, "%s must be a number, not %s", what, spelling_of_value(L, index));
    if (!(fabs(lua_tonumber(L, index)) <= MAX_COORDINATE))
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
