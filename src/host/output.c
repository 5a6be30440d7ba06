#include "host/output.h"

#include "host/call.h"

#include <errno.h>
#include <fcntl.h>
#include <lauxlib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LOST "cannot write to standard output: "

static int first_cause;
static bool reported;

/* The errno for which output was lost, or 0. Call straight after writing. */
static int loss(void) {
    if (!first_cause && ferror(stdout)) {
        if (errno == EINTR && call_interrupted()) /* the user gave this output up */
            clearerr(stdout);
        else
            first_cause = errno ? errno : EIO;
    }
    return first_cause;
}

static void check_at_exit(void) {
    fflush(stdout);
    if (loss()) {
        if (!reported)
            fprintf(stderr, "gfun: " LOST "%s\n", strerror(loss()));
        fflush(NULL);
        _exit(EXIT_FAILURE);
    }
}

void output_note_report(const char *message) {
    reported = first_cause && message && strstr(message, LOST);
}

/* Unlike SIG_IGN, a handler is not passed on to the programs that a script starts. */
static void let_write_fail(int number) {
    (void)number;
}

void output_guard(void) {
    /* Were a standard stream closed, the next file opened would take its place and its text. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    const struct sigaction action = {.sa_handler = let_write_fail, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
    atexit(check_at_exit);
}

/* Only the write that fails raises, so that handlers can still write elsewhere. */
static int checked_write(lua_State *L) {
    int results = lua_tocfunction(L, lua_upvalueindex(1))(L);
    if (!ferror(stdout) || !loss())
        return results;
    clearerr(stdout);
    return luaL_error(L, LOST "%s", strerror(loss()));
}

static void watch_function(lua_State *L, const char *name) {
    lua_getfield(L, -1, name);
    lua_pushcclosure(L, checked_write, 1);
    lua_setfield(L, -2, name);
}

void output_watch(lua_State *L) {
    lua_pushglobaltable(L);
    watch_function(L, "print");
    lua_getfield(L, -1, "io");
    watch_function(L, "write");
    watch_function(L, "flush");
    luaL_getmetatable(L, LUA_FILEHANDLE);
    lua_getfield(L, -1, "__index");
    watch_function(L, "write");
    watch_function(L, "flush");
    lua_pop(L, 4);
}
