/* base/ranks.h on MPI. An error of MPI itself ends the job, which is its default.
 *
 * Whatever the ranks do together begins with the same meeting, and so do the end of the script and
 * its failure. So a rank that strays or dies is noticed at the next one, and none waits for ever.
 */
#include "host/launch.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "numerics/parallel.h"

#include <fcntl.h>
#include <math.h>
#include <mpi.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Programs that a script starts inherit the launcher's variables, but are no ranks. */
#define JOINED "GFUN_MPI_JOINED"

/* How long a failed rank waits for the others, which may be deep in a solve. */
static const double PATIENCE = 2;

enum { OUTBOX_SLOTS = 1024 };

typedef enum State { WELL, FAILED, DEAD } State;

typedef struct Token {
    State state;
    uint64_t detail;
    char step[48];
} Token;

static Token *tokens; /* of each rank, at the last meeting */
static MPI_Request broadcasting = MPI_REQUEST_NULL;
static int neighbours = 1, error_stream = STDERR_FILENO;

/* MPI's own waits spin, on a core that another rank's threads may need. */
static bool finish(MPI_Request *request, double seconds) {
    const double start = clock_seconds();
    for (int done;;) {
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        double waited = clock_seconds() - start;
        if (done || waited >= seconds)
            return done;
        if (waited < 1e-3)
            sched_yield();
        else
            nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    }
}

/* clang-tidy knows no other end to a request than MPI_Wait.
 * NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */

/* No buffer comes near MPI's limit of 2^31 bytes: see MAX_FILE_SIZE and MAX_RADII. */
static void broadcast_from(int rank, void *data, size_t size) {
    MPI_Ibcast(data, (int)size, MPI_BYTE, rank, MPI_COMM_WORLD, &broadcasting);
}

static void broadcast(void *data, size_t size) {
    broadcast_from(0, data, size);
}

static bool broadcast_done(bool wait) {
    return finish(&broadcasting, wait ? INFINITY : 0);
}

/* A send may not finish until the leader looks up from its own row, and that must not hold this
 * rank back. So messages are copied, and waited for only when their slot is needed again. */
static struct {
    MPI_Request request;
    char bytes[MAX_MESSAGE];
} outbox[OUTBOX_SLOTS];
static size_t sent, delivered;

static void deliver(size_t left) {
    while (sent - delivered > left)
        finish(&outbox[delivered++ % OUTBOX_SLOTS].request, INFINITY);
}

static void send_to_leader(const void *data, size_t size) {
    deliver(OUTBOX_SLOTS - 1);
    size_t slot = sent++ % OUTBOX_SLOTS;
    memcpy(outbox[slot].bytes, data, size);
    MPI_Isend(outbox[slot].bytes, (int)size, MPI_BYTE, 0, 0, MPI_COMM_WORLD, &outbox[slot].request);
}

static bool receive(void *data, size_t size, bool wait) {
    MPI_Request request;
    int waiting;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, MPI_STATUS_IGNORE);
    if (!waiting && !wait)
        return false;
    MPI_Irecv(data, (int)size, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &request);
    return finish(&request, INFINITY);
}

static bool meet(State state, const char *step, uint64_t detail, double seconds) {
    static Token own; /* MPI may still read it after a wait that is given up */
    MPI_Request request;
    deliver(0);
    own = (Token){state, .detail = detail};
    snprintf(own.step, sizeof own.step, "%s", step);
    MPI_Iallgather(&own, sizeof own, MPI_BYTE, tokens, sizeof own, MPI_BYTE, MPI_COMM_WORLD,
                   &request);
    return finish(&request, seconds);
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

/* The first rank that was in this state at the last meeting, or ranks.count if there is none. */
static int first_that_is(State state) {
    int k = 0;
    while (k < ranks.count && tokens[k].state != state)
        k++;
    return k;
}

/* All ranks call this together. It does not call exit, since it may run from within exit. */
static _Noreturn void give_up(void) {
    fflush(NULL);
    MPI_Finalize();
    _exit(EXIT_FAILURE);
}

static _Noreturn void report_stray(int rank) {
    if (ranks_leader())
        fprintf(stderr,
                "gfun: the ranks have parted ways: rank 0 is at %s, and rank %d at %s%s; "
                "a script must do the same on every rank\n",
                tokens[0].step, rank, tokens[rank].step,
                strcmp(tokens[0].step, tokens[rank].step) == 0 ? " with other arguments" : "");
    give_up();
}

static bool agree(const char *step, uint64_t detail, bool ok, Error *err) {
    meet(ok ? WELL : FAILED, step, detail, INFINITY);
    int failed = first_that_is(FAILED);
    if (first_that_is(DEAD) < ranks.count)
        give_up();
    for (int k = 1; k < ranks.count; k++)
        if (strcmp(tokens[k].step, tokens[0].step) != 0 ||
            (failed == ranks.count && tokens[k].detail != tokens[0].detail))
            report_stray(k);
    if (failed == ranks.count)
        return true;
    broadcast_from(failed, err, sizeof *err);
    broadcast_done(true);
    return false;
}

void launch_fail(const char *message) {
    if (ranks.count == 1)
        return;
    fflush(NULL);
    /* Of ranks that give up waiting, the leader does so first. */
    bool met = meet(DEAD, "", 0, ranks_leader() ? PATIENCE : 2 * PATIENCE);
    if (!met || first_that_is(DEAD) == ranks.rank)
        dprintf(error_stream, "gfun: rank %d: %s\n", ranks.rank, message ? message : "an error");
    if (!met)
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    give_up();
}

static void leave(void) {
    Error err;
    fflush(NULL);
    ranks_agree("the end of the script", 0, true, &err);
    MPI_Finalize();
    free(tokens);
}

static bool fall_silent(Error *err) {
    int null = open("/dev/null", O_WRONLY);
    error_stream = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    return (null >= 0 && dup2(null, STDOUT_FILENO) >= 0 && dup2(null, STDERR_FILENO) >= 0 &&
            close(null) == 0) ||
           FAIL(err, "cannot open /dev/null");
}

static void count_neighbours(void) {
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
}

/* Without a launcher MPI is left alone, since starting it takes longer than most scripts. */
void launch_begin(void) {
    if (getenv(JOINED) ||
        !(getenv("OMPI_COMM_WORLD_RANK") || getenv("PMIX_RANK") || getenv("PMI_RANK")))
        return;
    setenv(JOINED, "1", 1);
    int support;
    Error err;
    /* Whichever thread finishes a row reports it, under a lock. */
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &support);
    ranks = (Ranks){0, 1, agree, broadcast, broadcast_done, send_to_leader, receive};
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
    count_neighbours();
    tokens = NEW(Token, ranks.count, &err);
    if (!tokens ||
        !(support >= MPI_THREAD_SERIALIZED ||
          FAIL(&err, "this MPI library lacks MPI_THREAD_SERIALIZED")) ||
        !(ranks_leader() || fall_silent(&err))) {
        dprintf(error_stream, "gfun: %s\n", err.message);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    atexit(leave);
}

int launch_threads(void) {
    long share = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    return share >= parallel_cores() ? 0 : share > 1 ? (int)share : 1;
}

void launch_adapt(lua_State *L) {
    if (ranks.count == 1)
        return;
    lua_getglobal(L, "require");
    lua_pushliteral(L, "gfun.ranks");
    lua_call(L, 1, 1);
    lua_pushboolean(L, ranks_leader());
    lua_call(L, 1, 0);
}
