#include "host/repl.h"

#include "bind/bind.h"
#include "host/call.h"
#include "host/editor.h"

#include <string.h>

/* The stack of the loop. */
enum { PROMPT_MODULE = 1, EDITOR, TEXT };

static int call_complete(lua_State *L) {
    lua_pushlstring(L, lua_touserdata(L, 2), (size_t)lua_tointeger(L, 3));
    lua_getfield(L, 1, "complete");
    lua_insert(L, -2);
    lua_call(L, 1, 2);
    return 2;
}

/* Protected, for an error must not jump over the editor. */
static const char *complete(void *state, const char *line, size_t length, const char **choices) {
    lua_State *L = state;
    lua_settop(L, TEXT);
    lua_pushcfunction(L, call_complete);
    lua_pushvalue(L, PROMPT_MODULE);
    lua_pushlightuserdata(L, (void *)line);
    lua_pushinteger(L, (lua_Integer)length);
    if (lua_pcall(L, 3, 2, 0) != LUA_OK)
        return NULL;
    *choices = lua_tostring(L, -1);
    return lua_tostring(L, -2);
}

/* Adds a line to the text; false at the end of the input, or on Ctrl-C. */
static bool read_line(lua_State *L, Editor *editor) {
    bool first = lua_rawlen(L, TEXT) == 0;
    char prompt[200];
    lua_pushglobaltable(L);
    lua_pushstring(L, first ? "_PROMPT" : "_PROMPT2");
    lua_rawget(L, -2);
    snprintf(prompt, sizeof prompt, "%s",
             lua_isstring(L, -1) ? lua_tostring(L, -1)
             : first             ? "> "
                                 : ">> ");
    const char *line = editor_read(editor, prompt);
    lua_settop(L, TEXT);
    if (!line)
        return false;
    lua_pushstring(L, first ? "" : "\n");
    lua_pushlstring(L, line, strcspn(line, "\n"));
    lua_concat(L, 3);
    return true;
}

/* Pushes the function for the text and returns true; or pushes a message, and says whether more
 * lines could mend the text. */
static bool compile(lua_State *L, bool *unfinished) {
    lua_getfield(L, PROMPT_MODULE, "compile");
    lua_pushvalue(L, TEXT);
    *unfinished = false;
    if (lua_pcall(L, 1, 2, 0) != LUA_OK)
        return false;
    *unfinished = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return lua_isfunction(L, -1);
}

static bool run_and_echo(lua_State *L) {
    lua_getfield(L, PROMPT_MODULE, "echo");
    lua_insert(L, TEXT + 1);
    if (!call_protected(L, 0, LUA_MULTRET))
        return false;
    luaL_checkstack(L, 2, "too many results to echo");
    return call_protected(L, lua_gettop(L) - TEXT - 1, 0);
}

static void report(lua_State *L) {
    call_forget_interrupt();
    lua_getfield(L, PROMPT_MODULE, "shorten");
    lua_pushvalue(L, -2);
    if (lua_pcall(L, 1, 1, 0) != LUA_OK)
        lua_pop(L, 1);
    call_report(L, "");
}

/* One entry, of one line or several; false at the end of the input. */
static bool converse(lua_State *L, Editor *editor) {
    bool compiled = false, unfinished = true;
    lua_settop(L, EDITOR);
    lua_pushliteral(L, "");
    call_forget_interrupt();
    while (unfinished && read_line(L, editor))
        compiled = compile(L, &unfinished);
    if (unfinished && (call_interrupted() || lua_rawlen(L, TEXT) == 0))
        return call_interrupted();
    if (unfinished) /* the input ended in the middle: fetch the message again */
        compile(L, &unfinished);
    if (!compiled || !run_and_echo(L))
        report(L);
    return true;
}

static void release_editor(void *editor) {
    editor_close(editor);
}

static int loop(lua_State *L) {
    Error err;
    lua_getfield(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_getfield(L, -1, "gfun.prompt");
    lua_call(L, 0, 1);
    lua_replace(L, PROMPT_MODULE);
    Editor *editor = bind_scratch(L, 1, sizeof *editor, release_editor);
    if (!editor_open(editor, complete, L, &err))
        return luaL_error(L, "%s", err.message);
    while (converse(L, editor))
        continue;
    return 0;
}

void repl_run(lua_State *L) {
    lua_pushcfunction(L, loop);
    lua_call(L, 0, 0);
}
