/* Runs each kind of work with the k-th allocation failing, alone or with all that follow. It must
 * raise an error about memory or give the usual digits, and must leak nothing. The linker sends
 * malloc and its kin here. An argument sets how many k are tried for each kind of work. */
#include "bind/open.h"
#include "test.h"

#include <jansson.h>
#include <lauxlib.h>
#include <lualib.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char PRELUDE[] =
    "shape, domain, map, solve, family = gfun.shape, gfun.domain, gfun.map, gfun.solve, "
    "gfun.family\n"
    "function outside(E) return domain.new({ outside = E }) end\n"
    "function square() return shape.polygon({ { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } }) end\n"
    "function mixed() return shape.disk(2, 0.5) | shape.slit({ 0, 1 }, { 0, 4 }) end\n"
    "function loose(method) return { tol = 1e-2, threads = 1, method = method } end\n"
    "function saved(s, ending) s:save(path .. ending) return gfun.load(path .. ending).g[1] end\n"
    "path = os.tmpname()\n";

static const char *const WORK[] = {
    "(square() | shape.arc(5, 1, 0, 1) | shape.ellipse(9, 1, 2) | shape.wedge(20, 0, 1)):bounds()",
    "shape.curve(function(t) return { t, t * t } end):bounds()",
    "#tostring(outside(family.cantor(1):parts()() * gfun.i))",
    "shape.read('tests/data/shape/disks.csv'):bounds()",
    "shape.read('tests/data/shape/polygon.csv'):bounds()",
    "#outside(family.cantor(3)):breakpoints() + outside(mixed()):regime(2).crossed",
    "outside(family.dust(4)):contains({ 1.5, 0.01 }) and 1",
    "solve.g(outside(mixed()), 3, loose())",
    "solve.h(outside(mixed()), 3, loose())",
    "solve.g(outside(family.cantor(12)), 1.8, loose())",
    "solve.g(outside(family.lattice(25)), 50, loose())",
    "solve.g(outside(mixed()), 3, loose('neumann'))",
    "solve.g(outside(family.cantor(1) | shape.disk(-2, 0.5)), 1.8, loose('neumann'))",
    "solve.g(outside(family.cantor(5)), 3, { method = 'walk', walks = 50 })",
    "#solve.paths(outside(mixed()), 3, { walks = 2, step = 1 })[2]",
    "saved(solve.sweep(outside(mixed()), { 1.2, 2 }, { h = true, threads = 2 }), '.csv')",
    "saved(solve.sweep(outside(shape.disk(2, 1)), { to = 1.1 }, loose()), '.json')",
    "solve.sweep(outside(mixed()), { 2 }, { tol = 1e-2, checkpoint = path }).g[1]",
    "solve.field(outside(mixed()), 3, loose())({ 0, 0.5, 9 })[2]",
    "solve.green(outside(family.cantor(10)), loose())({ 1.01, 0.001 })",
    "solve.dirichlet(domain.new({ inside = square() }), function(z) return z.re end, loose())(0.5)",
    "solve.dirichlet(outside(family.cantor(12)), function(z) return z.re end, loose())(0)",
    "solve.measure(outside(mixed()), shape.disk(2, 0.6), loose())",
    "solve.capacity(family.cantor(10), loose())",
    "map.mobius(0, 1, 1, -2)(outside(mixed())):distance()",
    "(map.affine(2) * map.lens(1, 0.5, 1)):inverse()(gfun.i).re + map.slit_disk(1, 2).measure(0)",
    "map.riemann(domain.new({ inside = square() }), loose()):inverse()({ 0.5, 0.1, 0 })[1].re",
    "map.circular(outside(family.cantor(1)), loose()):derivative(gfun.i).re",
    "#require('gfun.core').picture.outline(outside(mixed()), -4, 4, -4, 4, 50, 3).reached",
};

static atomic_long asked, live;
static long first_failure = -1, trials = 6;
static bool lasting;

static bool refuses(void) {
    long k = asked++;
    return first_failure >= 0 && (lasting ? k >= first_failure : k == first_failure);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_realloc(void *block, size_t size), __real_free(void *block);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size), __wrap_free(void *block);

void *__wrap_realloc(void *block, size_t size) {
    void *moved = refuses() ? NULL : __real_realloc(block, size);
    live += moved && !block;
    return moved;
}

void *__wrap_malloc(size_t size) {
    return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = __wrap_malloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}

/* Lua collects and asks again, so only a lasting failure means anything to it. */
static void *allocate_for_lua(void *unused, void *block, size_t old_size, size_t size) {
    (void)unused;
    if (size == 0) {
        __real_free(block);
        return NULL;
    }
    return lasting && (!block || size > old_size) && refuses() ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void run_text(lua_State *L, const char *text) {
    if (luaL_dostring(L, text))
        fail_msg("%s", lua_tostring(L, -1));
}

/* Calls the function on top of the stack; gives its number, or NaN after an error about memory. */
static double attempt(lua_State *L, const char *work, long failure, long *allocations) {
    lua_pushvalue(L, -1);
    asked = 0;
    first_failure = failure;
    bool ok = lua_pcall(L, 0, 1, 0) == LUA_OK;
    first_failure = -1;
    *allocations = asked;
    if (ok ? !lua_isnumber(L, -1) : failure < 0 || !strstr(lua_tostring(L, -1), "memory"))
        fail_msg("%s, failing at %ld: %s", work, failure, lua_tostring(L, -1));
    double value = ok ? lua_tonumber(L, -1) : NAN;
    lua_pop(L, 1);
    run_text(L, "os.remove(path) for _ = 1, 3 do collectgarbage() end");
    return value;
}

/* The failures lie at irregular steps; with enough trials, at every allocation. */
static void starve(lua_State *L, const char *work) {
    long count, unused, errors = 0;
    assert_int_equal(luaL_loadstring(L, lua_pushfstring(L, "return (%s)", work)), LUA_OK);
    attempt(L, work, -1, &count); /* fills the tables that are kept for good */
    double usual = attempt(L, work, -1, &count);
    long before = live;
    for (long k = 0; k < trials && k < count; k++) {
        long failure = count <= trials ? k : (long)(fmod((k + 1) * 0.6180339887, 1) * count);
        double value = attempt(L, work, failure, &unused);
        errors += isnan(value) != 0;
        if (live != before || !(isnan(value) || value == usual))
            fail_msg("%s, failing at %ld: %ld blocks leak, and %.17g should be %.17g", work,
                     failure, live - before, value, usual);
    }
    assert_true(errors > 0);
    lua_pop(L, 2);
}

static void starve_all(bool from_then_on) {
    lasting = from_then_on;
    lua_State *L = lua_newstate(allocate_for_lua, NULL);
    luaL_openlibs(L);
    luaL_requiref(L, "gfun", luaopen_gfun, 1);
    lua_gc(L, LUA_GCSTOP); /* Lua drops a finaliser that it has no memory to call */
    run_text(L, PRELUDE);
    for (size_t k = 0; k < sizeof WORK / sizeof *WORK; k++)
        starve(L, WORK[k]);
    run_text(L, "os.remove(path .. '.csv') os.remove(path .. '.json')");
    lua_close(L);
}

static void survives_one_failed_allocation(void **state) {
    (void)state;
    starve_all(false);
}

static void survives_running_out_of_memory(void **state) {
    (void)state;
    starve_all(true);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(survives_one_failed_allocation),
                                       cmocka_unit_test(survives_running_out_of_memory)};
    trials = argc > 1 ? strtol(argv[1], NULL, 10) : trials;
    json_set_alloc_funcs(malloc, free);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
