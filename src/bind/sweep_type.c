/* What a sweep is in Lua: a plain table of arrays, with a length, a printed form and `save`. */
#include "bind/sweep_type.h"

#include "bind/file.h"
#include "bind/options.h"
#include "bind/spelling.h"
#include "bind/value.h"
#include "io/file.h"

#include <string.h>
#include <strings.h>

#define SWEEP "gfun.sweep"

enum { MOST_SHOWN = 20, SHOWN_AT_EACH_END = 6 };

/* Sets the list of the rows that have a mark, and returns its length. */
static lua_Integer set_marks(lua_State *L, const Rows *rows, Mark mark) {
    lua_Integer count = 0;
    lua_newtable(L);
    for (size_t k = 0; k < rows->n; k++)
        if (row_has_mark(&rows->at[k], mark)) {
            lua_pushinteger(L, (lua_Integer)k + 1);
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, mark_name(mark));
    return count;
}

static void set_parameter(lua_State *L, const Option *parameter, const SolveOptions *values) {
    double x = option_number(parameter, values);
    if (parameter->type == OPTION_INTEGER)
        lua_pushinteger(L, (lua_Integer)x);
    else
        lua_pushnumber(L, x);
    lua_setfield(L, -2, parameter->name);
}

static void set_settings(lua_State *L, const SweepFile *file) {
    const Settings *s = &file->settings;
    lua_pushboolean(L, set_marks(L, &file->rows, MARK_MISSED) == 0);
    lua_setfield(L, -2, "converged");
    lua_newtable(L);
    lua_pushstring(L, s->method);
    lua_setfield(L, -2, "method");
    lua_pushnumber(L, s->values.tol);
    lua_setfield(L, -2, "tol");
    lua_pushboolean(L, s->h);
    lua_setfield(L, -2, "h");
    for (int k = 0; method_parameters[k].name; k++)
        if (s->has[k])
            set_parameter(L, &method_parameters[k], &s->values);
    lua_setfield(L, -2, "options");
}

void push_sweep(lua_State *L, const SweepFile *file) {
    lua_newtable(L);
    for (const Column *column = sweep_columns; column < sweep_columns + SWEEP_COLUMNS; column++) {
        if (!column_is_used(column, file->with_h))
            continue;
        lua_createtable(L, (int)file->rows.n, 0);
        for (size_t k = 0; k < file->rows.n; k++) {
            lua_pushnumber(L, *column_cell(column, &file->rows.at[k]));
            lua_rawseti(L, -2, (lua_Integer)k + 1);
        }
        lua_setfield(L, -2, column->name);
    }
    set_marks(L, &file->rows, MARK_JUMP);
    if (file->settings.method)
        set_settings(L, file);
    lua_pushstring(L, file->version);
    lua_setfield(L, -2, "version");
    luaL_setmetatable(L, SWEEP);
}

static void release_sweep_file(void *file) {
    sweep_file_clear(file);
}

SweepFile *push_sweep_file(lua_State *L) {
    return bind_scratch(L, 1, sizeof(SweepFile), release_sweep_file);
}

/* Pushes a field of the sweep that is the first argument; false if it is nil. */
static bool get_field(lua_State *L, const char *name) {
    if (!lua_istable(L, 1))
        bind_error(L, "self must be a sweep, not %s; call it as s:save(path)",
                   spelling_of_value(L, 1));
    lua_pushstring(L, name);
    return lua_rawget(L, 1) != LUA_TNIL;
}

static void read_column(lua_State *L, const Column *column, Rows *rows) {
    const char *what = lua_pushfstring(L, "s.%s", column->name);
    get_field(L, column->name);
    size_t count = check_list(L, -1, what);
    if (count != rows->n)
        bind_error(L, "%s has %zu items, and s.r has %zu", what, count, rows->n);
    for (size_t k = 0; k < count; k++, lua_pop(L, 1)) {
        Error err;
        if (lua_rawgeti(L, -1, (lua_Integer)k + 1) != LUA_TNUMBER)
            bind_error(L, "%s[%zu] must be a number, not %s", what, k + 1,
                       spelling_of_value(L, -1));
        *column_cell(column, &rows->at[k]) = lua_tonumber(L, -1);
        rows->at[k].converged = true;
        if (!row_check(&rows->at[k], &err))
            bind_error(L, "row %zu: %s", k + 1, err.message);
    }
    lua_pop(L, 2);
}

static void read_marks(lua_State *L, Rows *rows, Mark mark) {
    const char *what = lua_pushfstring(L, "s.%s", mark_name(mark));
    size_t count = get_field(L, mark_name(mark)) ? check_list(L, -1, what) : 0;
    for (size_t k = 1; k <= count; k++, lua_pop(L, 1)) {
        lua_rawgeti(L, -1, (lua_Integer)k);
        lua_Integer row = lua_tointeger(L, -1);
        if (row < 1 || (size_t)row > rows->n)
            bind_error(L, "%s[%zu] must be a row, from 1 to %zu", what, k, rows->n);
        row_set_mark(&rows->at[row - 1], mark);
    }
}

static const Option settings_list[] = {
    {"method", OPTION_TEXT, .offset = offsetof(Settings, method)},
    {"tol", OPTION_REAL, offsetof(Settings, values.tol), .low = DBL_TRUE_MIN, .high = 1},
    {"h", OPTION_BOOLEAN, .offset = offsetof(Settings, h)},
    {0},
};

size_t check_radii_count(lua_State *L, int index, const char *what) {
    size_t count = check_list(L, index, what);
    if (count > MAX_RADII)
        bind_error(L, "too many radii: %zu, and the limit is %d", count, MAX_RADII);
    return count;
}

/* The user may have changed the table, so whatever would not load again is refused. */
static SweepFile *read_rows(lua_State *L) {
    SweepFile *file = push_sweep_file(L);
    Error err;
    file->with_h = get_field(L, "h");
    get_field(L, "r");
    size_t count = check_radii_count(L, -1, "s.r");
    file->rows = (Rows){NEW(Row, count, &err), count, count};
    bind_require(L, file->rows.at, &err);
    for (const Column *column = sweep_columns; column < sweep_columns + SWEEP_COLUMNS; column++)
        if (column_is_used(column, file->with_h))
            read_column(L, column, &file->rows);
    return file;
}

/* Reads the table on top of the stack. */
static void read_settings(lua_State *L, Settings *settings) {
    Option parameters[MAX_METHOD_PARAMETERS + 1] = {0};
    for (int k = 0; method_parameters[k].name; k++) {
        parameters[k] = settings_parameter(k);
        settings->has[k] = options_given(L, -1, parameters[k].name);
    }
    options_read(L, -1, &(Options){settings_list, &(Options){parameters, NULL}}, settings);
    if (!settings->method || settings->values.tol == 0)
        bind_error(L, "s.options must hold 'method' and 'tol'");
}

static void read_description(lua_State *L, SweepFile *file) {
    read_marks(L, &file->rows, MARK_JUMP);
    read_marks(L, &file->rows, MARK_MISSED);
    file->version = get_field(L, "version") ? check_text(L, -1, "s.version") : NULL;
    if (get_field(L, "options"))
        read_settings(L, &file->settings);
}

enum { CSV, JSON };

static const char *format_name(int k) {
    return k == CSV ? "csv" : k == JSON ? "json" : NULL;
}

static const Option save_list[] = {
    {"format", OPTION_CHOICE, 0,
     "the format (default: by the path's ending; CSV for a pipe or device)", .choice = format_name},
    {0},
};
static const Options save_options = {save_list, NULL};

static int64_t read_format(lua_State *L, const char *path) {
    const char *dot = strrchr(path, '.');
    int64_t format = -1;
    for (int k = 0; dot && format_name(k); k++)
        format = strcasecmp(dot + 1, format_name(k)) == 0 ? k : format;
    options_read(L, 3, &save_options, &format);
    if (format < 0 && !file_is_stream(path))
        bind_error(L, "'%.200s' must end in .csv or .json, unless the option 'format' is given",
                   path);
    return format < 0 ? CSV : format;
}

static int sweep_save(lua_State *L) {
    SweepFile *file = read_rows(L);
    const char *path = check_text(L, 2, "the path");
    int64_t format = read_format(L, path);
    if (format == JSON)
        read_description(L, file);
    Text *text = push_text(L);
    Error err;
    bind_require(L, (format == JSON ? sweep_write_json : sweep_write_csv)(file, text, &err), &err);
    write_file(L, path, text->at, text->n);
    return 0;
}

static int sweep_length(lua_State *L) {
    get_field(L, "r");
    lua_pushinteger(L, (lua_Integer)lua_rawlen(L, -1));
    return 1;
}

/* Prints a row, with only as many decimals as its error makes meaningful. */
static bool show_row(const SweepFile *file, const Row *row, Text *text, Error *err) {
    int decimals = (int)clamp(ceil(-log10(greater(row->error, 1e-20))), 1, 12);
    return text_print(text, err, "\n%16.10g  %-14.*f", row->r, decimals, row->g) &&
           (!file->with_h || text_print(text, err, "  %-14.*f", decimals, row->h)) &&
           text_print(text, err, "  %.1e%s", row->error, row->converged ? "" : "  missed tol");
}

static int sweep_tostring(lua_State *L) {
    SweepFile *file = read_rows(L);
    read_marks(L, &file->rows, MARK_MISSED);
    size_t count = file->rows.n, hidden = count > MOST_SHOWN ? count - 2 * SHOWN_AT_EACH_END : 0;
    Text *text = push_text(L);
    Error err;
    bool ok = text_print(text, &err, "sweep of %zu %s", count, count == 1 ? "radius" : "radii") &&
              (count == 0 || text_print(text, &err, "\n%16s  %-14s  %-*serror", "r", "g",
                                        file->with_h ? 16 : 0, file->with_h ? "h" : ""));
    for (size_t k = 0; ok && k < count; k++) {
        if (hidden && k == SHOWN_AT_EACH_END) {
            ok = text_print(text, &err, "\n%16s  %zu more rows", "...", hidden);
            k += hidden;
        }
        ok = ok && show_row(file, &file->rows.at[k], text, &err);
    }
    bind_require(L, ok, &err);
    lua_pushlstring(L, text->at, text->n);
    return 1;
}

void open_sweep_type(lua_State *L) {
    static const Function methods[] = {{"save", sweep_save, 3}, {0}};
    static const Function metamethods[] = {
        {"__len", sweep_length, 2}, {"__tostring", sweep_tostring, 1}, {0}};
    options_publish(L, "sweep:save", &save_options);
    luaL_newmetatable(L, SWEEP);
    bind_add_functions(L, "sweep:", metamethods);
    bind_functions(L, "sweep:", methods);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
}
