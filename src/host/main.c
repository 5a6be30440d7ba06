#include "bind/open.h"

#include <lauxlib.h>
#include <lualib.h>

int main(int argc, char **argv) {
    static const char *const globals[] = {"shape", "domain", "map", "solve", "family", "plot"};
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "gfun", luaopen_gfun, 1);
    for (size_t k = 0; k < sizeof globals / sizeof *globals; k++) {
        lua_getfield(L, -1, globals[k]);
        lua_setglobal(L, globals[k]);
    }
    lua_newtable(L);
    for (int k = 0; k < argc; k++) {
        lua_pushstring(L, argv[k]);
        lua_rawseti(L, -2, k - 1);
    }
    lua_setglobal(L, "arg");
    int failed = luaL_dofile(L, argv[1]);
    if (failed)
        fprintf(stderr, "gfun: %s\n", lua_tostring(L, -1));
    lua_close(L);
    return failed;
}
