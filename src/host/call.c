#include "host/call.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <lauxlib.h>
#include <signal.h>
#include <stdatomic.h>

/* In seconds: how long Lua may go on tidying up after Ctrl-C, and when a second one insists. */
static const double GRACE = 0.05, PATIENCE = 1;

/* A hook belongs to one coroutine, so the handler must know which one is running. */
static lua_State *_Atomic running;
static volatile sig_atomic_t may_insist;
static volatile double signalled_at;
static double raised_at;

bool call_interrupted(void) {
    Error err;
    return !interrupt_poll(&err);
}

void call_forget_interrupt(void) {
    interrupt_set(false);
    raised_at = 0;
}

/* Raises once, lets __close handlers run, and then raises at every instruction: so a loop cannot
 * swallow Ctrl-C with pcall. */
static void stop_hook(lua_State *L, lua_Debug *event) {
    (void)event;
    if (!call_interrupted()) {
        lua_sethook(L, NULL, 0, 0);
    } else if (raised_at == 0 || clock_seconds() > raised_at + GRACE) {
        raised_at = raised_at == 0 ? clock_seconds() : raised_at;
        lua_pushliteral(L, "interrupted");
        lua_error(L);
    }
}

static void on_interrupt(int number) {
    if (!call_interrupted()) {
        signalled_at = clock_seconds();
    } else if (may_insist && clock_seconds() > signalled_at + PATIENCE) {
        signal(number, SIG_DFL);
        raise(number);
    }
    interrupt_set(true);
    lua_sethook(running, stop_hook, LUA_MASKCOUNT, 1);
}

static void switch_to(lua_State *thread) {
    running = thread;
    if (call_interrupted())
        lua_sethook(thread, stop_hook, LUA_MASKCOUNT, 1);
}

/* Calls upvalue 1, which runs a coroutine: upvalue 2, or else the first argument. */
static int run_coroutine(lua_State *L) {
    lua_State *thread = lua_tothread(L, lua_upvalueindex(2));
    if (!thread) {
        luaL_checktype(L, 1, LUA_TTHREAD);
        thread = lua_tothread(L, 1);
    }
    int arguments = lua_gettop(L);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, 1); /* keeps the coroutine alive while the handler can reach it */
    lua_insert(L, 1);
    lua_insert(L, 2);
    switch_to(thread);
    int status = lua_pcall(L, arguments, LUA_MULTRET, 0);
    switch_to(L);
    return status == LUA_OK ? lua_gettop(L) - 1 : lua_error(L);
}

static int wrap_coroutine(lua_State *L) {
    lua_tocfunction(L, lua_upvalueindex(1))(L);
    lua_getupvalue(L, -1, 1);
    lua_pushcclosure(L, run_coroutine, 2);
    return 1;
}

static void follow_coroutines(lua_State *L) {
    static const luaL_Reg watchers[] = {
        {"resume", run_coroutine}, {"close", run_coroutine}, {"wrap", wrap_coroutine}, {0}};
    lua_getglobal(L, "coroutine");
    for (const luaL_Reg *watcher = watchers; watcher->name; watcher++) {
        lua_getfield(L, -1, watcher->name);
        lua_pushcclosure(L, watcher->func, 1);
        lua_setfield(L, -2, watcher->name);
    }
    lua_pop(L, 1);
}

void call_watch(lua_State *L, bool insistent) {
    follow_coroutines(L);
    running = L;
    may_insist = insistent;
    /* Without SA_RESTART, so that a read that waits is broken off too. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
}

void call_unwatch(void) {
    signal(SIGINT, SIG_DFL);
    if (running)
        lua_sethook(running, NULL, 0, 0);
}

static int add_traceback(lua_State *L) {
    if (!lua_isstring(L, 1) && !(luaL_callmeta(L, 1, "__tostring") && lua_isstring(L, -1)))
        lua_pushfstring(L, "(error object is a %s value)", luaL_typename(L, 1));
    luaL_traceback(L, L, lua_tostring(L, -1), 1);
    return 1;
}

bool call_protected(lua_State *L, int arguments, int results) {
    int handler = lua_gettop(L) - arguments;
    lua_pushcfunction(L, add_traceback);
    lua_insert(L, handler);
    int status = lua_pcall(L, arguments, results, handler);
    lua_remove(L, handler);
    return status == LUA_OK;
}

void call_report(lua_State *L, const char *prefix) {
    const char *message = lua_tostring(L, -1);
    fflush(stdout);
    fprintf(stderr, "%s%s\n", prefix, message ? message : "(an error without a message)");
    lua_pop(L, 1);
}
