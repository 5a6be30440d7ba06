/* The table `info`, which every solve returns after its result. */
#ifndef GFUN_BIND_INFO_H
#define GFUN_BIND_INFO_H

#include "bind/bind.h"
#include "solve/solver.h"

/* Makes the metatable. */
void open_info(lua_State *L);

/* Pushes `info` for a solve that began at clock_seconds() = start, and warns if it has not
 * converged. */
void push_info(lua_State *L, const Estimate *estimate, const SolveOptions *options, double start);

/* Pushes the value and `info`, and returns 2. */
int push_estimate(lua_State *L, const Estimate *estimate, const SolveOptions *options,
                  double start);

#endif
