/* Running as one of several ranks. The build takes launch_mpi.c with MPI=1, else launch_alone.c. */
#ifndef GFUN_HOST_LAUNCH_H
#define GFUN_HOST_LAUNCH_H

#include <lua.h>

/* Joins the other ranks, if a launcher started this process. All but the leader fall silent. */
void launch_begin(void);

/* The default for --threads: this rank's share of its machine, or 0 for all of it. */
int launch_threads(void);

/* Makes Lua's own libraries act as one over all ranks. Call it once gfun is open. */
void launch_adapt(lua_State *L);

/* With other ranks, ends them all and writes the message once. Alone, it does nothing. */
void launch_fail(const char *message);

#endif
