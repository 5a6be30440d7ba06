/* gfun.map: the constructors. */
#include "bind/map.h"

#include "base/clock.h"
#include "bind/complex.h"
#include "bind/domain.h"
#include "bind/info.h"
#include "bind/options.h"
#include "bind/solve.h"
#include "bind/value.h"
#include "solve/neumann/neumann.h"

static int push_mobius(lua_State *L, Mobius m) {
    Error err;
    bind_require(L, chain_append(push_chain(L), (Step){.mobius = m}, &err), &err);
    return 1;
}

static int affine(lua_State *L) {
    Complex a = check_point(L, 1, "a"), b = lua_isnil(L, 2) ? 0 : check_point(L, 2, "b");
    if (a == 0)
        bind_error(L, "a must not be 0: the map a z + b would be constant");
    return push_mobius(L, (Mobius){a, b, 0, 1});
}

static int mobius(lua_State *L) {
    Mobius m;
    m.a = check_point(L, 1, "a");
    m.b = check_point(L, 2, "b");
    m.c = check_point(L, 3, "c");
    m.d = check_point(L, 4, "d");
    if (xmodulus(m.a * m.d - m.b * m.c) <= 2 * DBL_EPSILON * xmodulus(m.a * m.d))
        bind_error(L, "a d - b c must not be 0: the map would be constant");
    return push_mobius(L, m);
}

/* Hands a new map over to the chain that was pushed for it. */
static void adopt(lua_State *L, Chain *chain, Map *map, Error *err) {
    bool ok = map && chain_append(chain, (Step){.map = map}, err);
    map_release(map);
    bind_require(L, ok, err);
    bind_account(L, sizeof(Map) + 4 * sizeof(Complex) * chain->at->map->unknowns);
}

static int lens(lua_State *L) {
    Complex centre = check_point(L, 1, "the centre c");
    double radius = check_radius(L, 2, "the radius R"), r = check_radius(L, 3, "the radius r");
    Chain *chain = push_chain(L);
    Error err;
    adopt(L, chain, map_lens(centre, radius, r, &err), &err);
    return 1;
}

static int slit_disk(lua_State *L) {
    double a = check_real(L, 1, "the tip a"), r = check_radius(L, 2, "the radius r");
    Chain *chain = push_chain(L);
    Error err;
    adopt(L, chain, map_slit_disk(a, r, &err), &err);
    return 1;
}

/* The map, its image if that is wanted, and `info`. */
static int solve_for_map(lua_State *L, Map *(*make)(const Domain *, double, int, Error *),
                         bool with_image) {
    const Domain *domain = check_domain(L, 1, "D");
    double start = clock_seconds();
    SolveOptions options;
    Error err;
    read_solve_options(L, 2, &accuracy_options, &options);
    while (solver_methods[options.method] != &neumann_method)
        options.method++;
    Chain *chain = push_chain(L);
    adopt(L, chain, make(domain, options.tol, (int)options.threads, &err), &err);
    const Map *map = chain->at->map;
    if (with_image)
        push_domain_copy(L, map->target);
    push_info(L,
              &(Estimate){.error = map->error,
                          .converged = map->error <= options.tol,
                          .unknowns = map->unknowns},
              &options, start);
    return 2 + with_image;
}

static int riemann(lua_State *L) {
    return solve_for_map(L, map_riemann, false);
}

static int circular(lua_State *L) {
    return solve_for_map(L, map_circular, true);
}

void open_map(lua_State *L) {
    static const Function functions[] = {
        {"affine", affine, 2},
        {"mobius", mobius, 4},
        {"lens", lens, 3},
        {"slit_disk", slit_disk, 2},
        {"riemann", riemann, 2},
        {"circular", circular, 2},
        {0},
    };
    bind_type(L, &map_type);
    options_publish(L, "map.riemann", &accuracy_options);
    options_publish(L, "map.circular", &accuracy_options);
    bind_functions(L, "map.", functions);
}
