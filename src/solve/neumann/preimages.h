/* The pre-images that a sweep has made. One serves all radii that enclose the same slits, and is
 * made from nothing but those, so it does not matter which radius asked first. */
#ifndef GFUN_SOLVE_NEUMANN_PREIMAGES_H
#define GFUN_SOLVE_NEUMANN_PREIMAGES_H

#include "map/preimage.h"

#include <pthread.h>

typedef struct Preimages {
    double tol;
    pthread_mutex_t lock;
    struct Stored *first;
} Preimages;

void preimages_init(Preimages *preimages, double tol);
void preimages_clear(Preimages *preimages);

/* About how much memory they hold. No other thread may be using them. */
size_t preimages_bytes(const Preimages *preimages);

/* It lasts until preimages_clear. Safe from any thread. NULL on failure. */
const Preimage *preimages_get(Preimages *preimages, const Slit *slits, size_t count, int threads,
                              Error *err);

#endif
