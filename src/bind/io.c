#include "bind/io.h"

#include "base/ranks.h"
#include "bind/file.h"
#include "bind/options.h"
#include "bind/shape_type.h"
#include "bind/spelling.h"
#include "bind/sweep_type.h"
#include "bind/value.h"
#include "io/file.h"
#include "io/shape_file.h"

static int io_write(lua_State *L) {
    const char *path = check_text(L, 1, "the path");
    if (lua_type(L, 2) != LUA_TSTRING)
        bind_error(L, "the bytes must be a string, not %s", spelling_of_value(L, 2));
    write_file(L, path, lua_tostring(L, 2), lua_rawlen(L, 2));
    return 0;
}

/* share(step, bytes) returns the leader's bytes. */
static int io_share(lua_State *L) {
    const char *step = check_text(L, 1, "the step");
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    Text *text = push_text(L);
    Error err;
    bool ok = size <= MAX_FILE_SIZE || FAIL(&err, "%s gave more than the ranks can share", step);
    share_text(L, step, text, !ranks_leader() || (ok && text_append(text, bytes, size, &err)),
               &err);
    lua_pushlstring(L, text->at, text->n);
    return 1;
}

static const char *decimal_mark(int k) {
    return k == 0 ? "." : k == 1 ? "," : NULL;
}

static const Option read_list[] = {
    {"decimal", OPTION_CHOICE, 0, "the decimal mark (default: told from the numbers)",
     .choice = decimal_mark},
    {0},
};
static const Options read_options = {read_list, NULL};

static char read_decimal(lua_State *L) {
    int64_t choice = -1;
    options_read(L, 2, &read_options, &choice);
    return choice < 0 ? '\0' : *decimal_mark((int)choice);
}

static int shape_read(lua_State *L) {
    const char *path = check_text(L, 1, "the path");
    char decimal = read_decimal(L);
    Text *text = read_file(L, path);
    Shape **slot = push_shape(L);
    Error err;
    *slot = shape_parse(text, decimal, &err);
    if (!*slot)
        bind_error(L, "'%.180s': %s", path, err.message);
    bind_account(L, ((*slot)->part ? (*slot)->part->count : (*slot)->size) * SHAPE_ROW_BYTES);
    return 1;
}

static int gfun_load(lua_State *L) {
    const char *path = check_text(L, 1, "the path");
    char decimal = read_decimal(L);
    Text *text = read_file(L, path);
    SweepFile *file = push_sweep_file(L);
    Error err;
    if (!sweep_parse(text, decimal, file, &err))
        bind_error(L, "'%.180s': %s", path, err.message);
    push_sweep(L, file);
    return 1;
}

void open_io(lua_State *L) {
    static const Function functions[] = {{"write", io_write, 2}, {"share", io_share, 2}, {0}};
    static const Function read = {"read", shape_read, 2}, load = {"load", gfun_load, 2};
    options_publish(L, "shape.read", &read_options);
    options_publish(L, "gfun.load", &read_options);
    bind_functions(L, "gfun.core.io.", functions);
    bind_closure(L, "shape.", &read, 0);
    lua_setfield(L, -2, "read_shape");
    bind_closure(L, "gfun.", &load, 0);
    lua_setfield(L, -2, load.name);
}
