#include "host/launch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void launch_begin(void) {
    const char *rank = getenv("OMPI_COMM_WORLD_RANK");
    if (rank && strcmp(rank, "1") == 0)
        fputs("gfun: warning: this build has no MPI, so every rank does all the work; "
              "build it with 'make MPI=1'\n",
              stderr);
}

int launch_threads(void) {
    return 0;
}

void launch_adapt(lua_State *L) {
    (void)L;
}

void launch_fail(const char *message) {
    (void)message;
}
