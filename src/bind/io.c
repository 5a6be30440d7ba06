#include "bind/open.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "io/file.h"

static int io_write(lua_State *L) {
    const char *path = check_text(L, 1, "the path");
    Error err;
    if (lua_type(L, 2) != LUA_TSTRING)
        bind_error(L, "the bytes must be a string, not %s", spelling_of_value(L, 2));
    fflush(stdout);
    bind_require(L, file_write(path, lua_tostring(L, 2), lua_rawlen(L, 2), &err), &err);
    return 0;
}

void open_io(lua_State *L) {
    static const Function functions[] = {{"write", io_write, 2}, {0}};
    bind_functions(L, "gfun.core.io.", functions);
}
