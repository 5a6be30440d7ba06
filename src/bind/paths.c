#include "bind/paths.h"

#include "bind/complex.h"
#include "bind/domain.h"
#include "bind/options.h"
#include "bind/value.h"
#include "solve/walk/walker.h"

#include <stdlib.h>

/* A path ends this close to the boundary, as a share of its size there: too close to be seen. */
static const double SHELL = 1e-5;

typedef struct PathOptions {
    int64_t walks, seed;
    double step;
} PathOptions;

static const Option paths_list[] = {
    {"walks", OPTION_INTEGER, offsetof(PathOptions, walks), "the number of paths (default 10)", 1,
     1e6, .preset = 10},
    {"seed", OPTION_INTEGER, offsetof(PathOptions, seed), "the seed (default 1)", -0x1p53, 0x1p53,
     .preset = 1},
    {"step", OPTION_REAL, offsetof(PathOptions, step),
     "the longest step (default: a hundredth of the captured region's radius)",
     .low = 1 / MAX_COORDINATE, .high = MAX_COORDINATE},
    {0},
};
static const Options paths_options = {paths_list, NULL};

typedef struct Sampler {
    WalkDomain course;
    Trail trail;
} Sampler;

static void release_sampler(void *object) {
    Sampler *sampler = object;
    walk_domain_clear(&sampler->course);
    free(sampler->trail.points.at);
}

static void push_path(lua_State *L, const Complex *points, size_t count, Complex base, bool hit) {
    lua_createtable(L, (int)count, 1);
    for (size_t k = 0; k < count; k++) {
        check_interrupt(L);
        push_complex(L, base + points[k]);
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    lua_pushboolean(L, hit);
    lua_setfield(L, -2, "hit");
}

static int solve_paths(lua_State *L) {
    const Domain *domain = check_domain(L, 1, "D");
    double r = check_radius(L, 2, "the radius r"), radius;
    PathOptions options = {.step = lesser(r, domain->reach) / 100};
    Error err;
    options_read(L, 3, &paths_options, &options);
    Sampler *sampler = bind_scratch(L, 1, sizeof *sampler, release_sampler);
    Trail *trail = &sampler->trail;
    trail->step = options.step;
    bind_require(L, walk_domain_init(&sampler->course, domain, options.seed, SHELL, &err), &err);
    lua_createtable(L, (int)options.walks, 2);
    for (int64_t k = 0; k < options.walks; k++) {
        size_t first = trail->points.n;
        bind_require(L, walker_run(&sampler->course, k, r, trail, &radius, &err), &err);
        push_path(L, trail->points.at + first, trail->points.n - first, domain->base,
                  radius < INFINITY);
        lua_rawseti(L, -2, k + 1);
    }
    lua_pushvalue(L, 1);
    lua_setfield(L, -2, "domain");
    lua_pushnumber(L, r);
    lua_setfield(L, -2, "r");
    return 1;
}

void open_paths(lua_State *L) {
    static const Function functions[] = {{"paths", solve_paths, 3}, {0}};
    options_publish(L, "solve.paths", &paths_options);
    bind_add_functions(L, "solve.", functions);
}
