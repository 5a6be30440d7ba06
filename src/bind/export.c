/* gfun.core.export, which makes a public function of one written in Lua. Only a C function keeps
 * its caller's line through a tail call. */
#include "bind/export.h"

#include "bind/value.h"

#include <string.h>

/* Passes over a first word, up to ": ", that starts with `start`. */
static const char *without(const char *start, const char *message) {
    const char *end = strncmp(message, start, strlen(start)) == 0 ? strstr(message, ": ") : NULL;
    return end ? end + 2 : message;
}

static int call_exported(lua_State *L) {
    int given = lua_gettop(L), most = (int)lua_tointeger(L, lua_upvalueindex(3));
    const char *name = lua_tostring(L, lua_upvalueindex(1));
    while (given > 0 && lua_isnil(L, given))
        given--;
    if (given > most)
        return luaL_error(L, "%s: too many arguments: it takes %d, and was given %d", name, most,
                          given);
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_insert(L, 1);
    if (lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0) == LUA_OK)
        return lua_gettop(L);
    if (lua_type(L, -1) != LUA_TSTRING)
        return lua_error(L);
    /* Positions in the built-in modules, and the names of their helpers, tell the user nothing. */
    const char *message = without("gfun.core.", without("[gfun", lua_tostring(L, -1)));
    return luaL_error(L, "%s: %s", name, message);
}

static int export_function(lua_State *L) {
    lua_Debug about;
    check_text(L, 1, "the name");
    luaL_checktype(L, 2, LUA_TFUNCTION);
    lua_pushvalue(L, 2);
    lua_getinfo(L, ">u", &about);
    lua_pushinteger(L, about.nparams);
    lua_pushcclosure(L, call_exported, 3);
    return 1;
}

void open_export(lua_State *L) {
    static const Function function = {"export", export_function, 2};
    bind_closure(L, "gfun.core.", &function, 0);
}
