/* The memory of the solvers that domains keep. */
#ifndef GFUN_BIND_KEPT_H
#define GFUN_BIND_KEPT_H

#include <lua.h>

void open_kept(lua_State *L);

/* Call this after each use of solver_kept on the domain at `index`, whether or not it succeeded.
 * It tells the collector what the domain's solvers have gained. When the domains together keep too
 * much, it closes the solvers of all the others.
 *
 * Any Lua call may run a finaliser that solves, and so closes a solver. Hold no Solver across one.
 */
void account_solvers(lua_State *L, int index);

#endif
