/* Several processes, the ranks, that run one script together. There is one until the host says
 * otherwise. Rank 0 leads: it alone touches files. Calls may come from any thread, one at a time.
 */
#ifndef GFUN_BASE_RANKS_H
#define GFUN_BASE_RANKS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { MAX_MESSAGE = 512 };

typedef struct Ranks {
    int rank, count;
    bool (*agree)(const char *step, uint64_t detail, bool ok, Error *err);
    /* Every rank begins a broadcast from the leader, in its own time, and then sees it through. */
    void (*broadcast)(void *data, size_t size);
    bool (*broadcast_done)(bool wait);
    /* Messages to the leader. Those of one rank arrive in order, and `send` does not wait for that.
     */
    void (*send)(const void *data, size_t size);
    bool (*receive)(void *data, size_t size, bool wait);
} Ranks;

extern Ranks ranks;

static inline bool ranks_leader(void) {
    return ranks.rank == 0;
}

/* Waits for all ranks. If one is not `ok`, all return false with its error. If they have not come
 * to the same step with the same detail, the host ends the run. */
static inline bool ranks_agree(const char *step, uint64_t detail, bool ok, Error *err) {
    return (ranks.count == 1 || ranks.agree(step, detail, ok, err)) && ok;
}

/* Gives every rank the leader's bytes. Call it after ranks_agree. */
static inline void ranks_share(void *data, size_t size) {
    if (ranks.count > 1) {
        ranks.broadcast(data, size);
        ranks.broadcast_done(true);
    }
}

#endif
