/* The gfun command: a Lua interpreter with the module gfun built in. */
#include "base/memory.h"
#include "base/version.h"
#include "bind/open.h"
#include "bind/solve.h"
#include "host/call.h"
#include "host/command.h"
#include "host/launch.h"
#include "host/output.h"
#include "host/repl.h"
#include "numerics/blas.h"
#include "numerics/isa.h"
#include "numerics/parallel.h"

#include <lauxlib.h>
#include <lualib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define BANNER "gfun " GFUN_VERSION " (" LUA_RELEASE ")"

static void print_version(const Command *command) {
    blas_init();
    printf(BANNER "\nOpenBLAS core: %s\nvector kernels: %s\nthreads: %d\n", blas_core(),
           isa_name(isa_in_use()), command->threads ? command->threads : parallel_cores());
}

static void open_libraries(lua_State *L, const Command *command) {
    static const char *const globals[] = {"shape",  "domain", "map", "solve",
                                          "family", "plot",   "help"};
    lua_pushboolean(L, command->ignores_environment);
    lua_setfield(L, LUA_REGISTRYINDEX, "LUA_NOENV"); /* the package library reads this */
    luaL_openlibs(L);
    output_watch(L);
    bind_set_threads(command->threads);
    luaL_requiref(L, "gfun", luaopen_gfun, 1);
    for (size_t k = 0; k < sizeof globals / sizeof *globals; k++) {
        lua_getfield(L, -1, globals[k]);
        lua_setglobal(L, globals[k]);
    }
    lua_pop(L, 1);
}

static void set_arg(lua_State *L, const Command *command) {
    lua_newtable(L);
    for (int k = 0; k < command->argc; k++) {
        lua_pushstring(L, command->argv[k]);
        lua_rawseti(L, -2, k - command->script);
    }
    lua_setglobal(L, "arg");
}

/* Each run_ function raises the message of a failure. */
static void run_call(lua_State *L, int arguments, int results) {
    if (!call_protected(L, arguments, results))
        lua_error(L);
}

static void run_text(lua_State *L, const char *text, const char *name) {
    if (luaL_loadbuffer(L, text, strlen(text), name) != LUA_OK)
        lua_error(L);
    run_call(L, 0, 0);
}

static void run_file(lua_State *L, const char *path, char *const *words, int count) {
    if (luaL_loadfile(L, path) != LUA_OK)
        lua_error(L);
    luaL_checkstack(L, count + 1, "too many arguments to the script");
    for (int k = 0; k < count; k++)
        lua_pushstring(L, words[k]);
    run_call(L, count, 0);
}

static void run_init(lua_State *L) {
    const char *name = getenv("LUA_INIT_5_4") ? "=LUA_INIT_5_4" : "=LUA_INIT";
    const char *text = getenv(name + 1);
    if (text && text[0] == '@')
        run_file(L, text + 1, NULL, 0);
    else if (text)
        run_text(L, text, name);
}

/* "module", or "global=module". */
static void run_require(lua_State *L, const char *text) {
    size_t length = strcspn(text, "=");
    const char *global = lua_pushlstring(L, text, length);
    lua_getglobal(L, "require");
    lua_pushstring(L, text[length] ? text + length + 1 : text);
    run_call(L, 1, 1);
    lua_setglobal(L, global);
    lua_pop(L, 1);
}

static void run_step(lua_State *L, const Step *step) {
    if (step->flag == 'e')
        run_text(L, step->text, "=(command line)");
    else if (step->flag == 'l')
        run_require(L, step->text);
    else
        lua_warning(L, "@on", 0);
}

static int run_command(lua_State *L) {
    const Command *command = lua_touserdata(L, 1);
    open_libraries(L, command);
    launch_adapt(L);
    set_arg(L, command);
    call_watch(L, !command->interactive);
    if (command->banner || command->interactive)
        puts(command->interactive ? BANNER ". Type help() to begin, Ctrl-D to leave." : BANNER);
    if (!command->ignores_environment)
        run_init(L);
    for (const Step *step = command->steps; step->flag; step++)
        run_step(L, step);
    if (command->reads_script)
        run_file(L, command->path, command->argv + command->script + 1,
                 command->script ? command->argc - command->script - 1 : 0);
    if (command->interactive)
        repl_run(L);
    if (call_interrupted()) /* a script that caught the error has still not done its work */
        luaL_error(L, "interrupted");
    return 0;
}

static bool interpret(Command *command) {
    lua_State *L = luaL_newstate();
    if (!L) {
        fputs("gfun: not enough memory\n", stderr);
        return false;
    }
    lua_pushcfunction(L, run_command);
    lua_pushlightuserdata(L, command);
    bool ok = lua_pcall(L, 1, 0, 0) == LUA_OK;
    call_unwatch();
    if (!ok) {
        launch_fail(lua_tostring(L, -1));
        output_note_report(lua_tostring(L, -1));
        call_report(L, "gfun: ");
    }
    lua_close(L);
    return ok;
}

int main(int argc, char **argv) {
    Command command;
    Error err;
    output_guard();
    memory_keep_freed();
    launch_begin();
    bool ok = command_parse(&command, argc, argv, &err);
    command.threads = command.threads ? command.threads : launch_threads();
    if (!ok)
        fprintf(stderr, "gfun: %s\n%s", err.message, command_usage);
    else if (command.help)
        fputs(command_usage, stdout);
    else if (command.version)
        print_version(&command);
    else
        ok = interpret(&command);
    free(command.steps);
    if (call_interrupted()) { /* dying of the signal tells a shell's loop to stop too */
        fflush(NULL);
        raise(SIGINT);
    }
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
