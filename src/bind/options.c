#include "bind/options.h"

#include "bind/complex.h"
#include "bind/shape_type.h"
#include "bind/spelling.h"
#include "bind/value.h"

#include <string.h>

static const Option *find_option(lua_State *L, const Options *options, int key) {
    if (lua_type(L, key) != LUA_TSTRING)
        bind_error(L, "options are given by name, and this table has the key %s",
                   spelling_of_value(L, key));
    const char *name = check_text(L, key, "the name of an option"), *nearest = "";
    int least = INT32_MAX;
    for (; options; options = options->inherited)
        for (const Option *option = options->list; option->name; option++) {
            if (strcmp(option->name, name) == 0)
                return option;
            if (spelling_distance(name, option->name) < least) {
                least = spelling_distance(name, option->name);
                nearest = option->name;
            }
        }
    bind_error(L, "unknown option '%.40s'; did you mean '%s'?", name, nearest);
}

static double read_number(lua_State *L, int index, const Option *option, const char *what) {
    double x = check_real(L, index, what);
    if (option->type == OPTION_INTEGER && x != floor(x))
        bind_error(L, "%s must be an integer, not %s", what, spelling_of_value(L, index));
    if (x < option->low || x > option->high)
        bind_error(L, "%s must be from %.15g to %.15g, not %s", what, option->low, option->high,
                   spelling_of_value(L, index));
    return x;
}

static void push_choices(lua_State *L, const Option *option, const char *between) {
    lua_pushfstring(L, "\"%s\"", option->choice(0));
    for (int k = 1; option->choice(k); k++) {
        lua_pushfstring(L, "%s\"%s\"", between, option->choice(k));
        lua_concat(L, 2);
    }
}

static int read_choice(lua_State *L, int index, const Option *option, const char *what) {
    const char *text = check_text(L, index, what), *nearest = option->choice(0);
    for (int k = 0; option->choice(k); k++) {
        if (strcmp(text, option->choice(k)) == 0)
            return k;
        if (spelling_distance(text, option->choice(k)) < spelling_distance(text, nearest))
            nearest = option->choice(k);
    }
    push_choices(L, option, ", ");
    const char *choices = lua_tostring(L, -1);
    if (!option->choice(1))
        bind_error(L, "%s can only be %s here, not %s", what, choices, spelling_of_value(L, index));
    bind_error(L, "%s must be one of %s, not %s; did you mean \"%s\"?", what, choices,
               spelling_of_value(L, index), nearest);
}

static void read_option(lua_State *L, int index, const Option *option, void *to) {
    char what[64];
    snprintf(what, sizeof what, "option '%s'", option->name);
    switch (option->type) {
    case OPTION_REAL:
        *(double *)to = read_number(L, index, option, what);
        break;
    case OPTION_INTEGER:
        *(int64_t *)to = (int64_t)read_number(L, index, option, what);
        break;
    case OPTION_CHOICE:
        *(int64_t *)to = read_choice(L, index, option, what);
        break;
    case OPTION_TEXT:
        *(const char **)to = check_text(L, index, what);
        break;
    case OPTION_POINT:
        *(Complex *)to = check_point(L, index, what);
        break;
    case OPTION_SHAPE:
        *(Shape **)to = check_shape(L, index, what);
        break;
    default:
        if (lua_type(L, index) != (option->type == OPTION_TABLE ? LUA_TTABLE : LUA_TBOOLEAN))
            bind_error(L, "%s must be %s, not %s", what,
                       option->type == OPTION_TABLE ? "a table" : "true or false",
                       spelling_of_value(L, index));
        *(bool *)to = lua_toboolean(L, index);
    }
}

static void set_presets(const Options *options, void *values) {
    for (; options; options = options->inherited)
        for (const Option *option = options->list; option->name; option++)
            if (option->preset != 0)
                option_set_number(option, values, option->preset);
}

void options_read(lua_State *L, int index, const Options *options, void *values) {
    set_presets(options, values);
    if (lua_isnoneornil(L, index))
        return;
    if (!lua_istable(L, index))
        bind_error(L, "the options must be a table, not %s", spelling_of_value(L, index));
    index = lua_absindex(L, index);
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        const Option *option = find_option(L, options, lua_gettop(L) - 1);
        read_option(L, lua_gettop(L), option, (char *)values + option->offset);
    }
}

bool options_given(lua_State *L, int index, const char *name) {
    if (!lua_istable(L, index))
        return false;
    index = lua_absindex(L, index);
    lua_pushstring(L, name);
    bool given = lua_rawget(L, index) != LUA_TNIL;
    lua_pop(L, 1);
    return given;
}

static void push_declaration(lua_State *L, const Option *option) {
    static const char *const types[] = {"number", "integer",    "boolean",    "",
                                        "string", "gfun.point", "gfun.shape", "table"};
    lua_createtable(L, 0, 3);
    lua_pushstring(L, option->name);
    lua_setfield(L, -2, "name");
    if (option->type == OPTION_CHOICE)
        push_choices(L, option, "|");
    else
        lua_pushstring(L, types[option->type]);
    lua_setfield(L, -2, "type");
    lua_pushstring(L, option->help);
    lua_setfield(L, -2, "help");
}

void options_publish(lua_State *L, const char *name, const Options *options) {
    int count = 0;
    luaL_getsubtable(L, LUA_REGISTRYINDEX, OPTIONS_KEY);
    lua_newtable(L);
    for (; options; options = options->inherited)
        for (const Option *option = options->list; option->name; option++) {
            push_declaration(L, option);
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, name);
    lua_pop(L, 1);
}
