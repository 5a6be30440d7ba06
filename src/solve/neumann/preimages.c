#include "solve/neumann/preimages.h"

#include <stdlib.h>
#include <string.h>

typedef struct Stored {
    struct Stored *next;
    pthread_mutex_t lock; /* held while it is made, so that others wait and do not repeat that */
    bool made;
    Preimage preimage;
    size_t count;
    Slit slits[];
} Stored;

void preimages_init(Preimages *preimages, double tol) {
    *preimages = (Preimages){tol, PTHREAD_MUTEX_INITIALIZER, NULL};
}

void preimages_clear(Preimages *preimages) {
    while (preimages->first) {
        Stored *stored = preimages->first;
        preimages->first = stored->next;
        preimage_clear(&stored->preimage);
        free(stored);
    }
}

size_t preimages_bytes(const Preimages *preimages) {
    size_t bytes = 0;
    for (const Stored *stored = preimages->first; stored; stored = stored->next)
        bytes += stored->count * (sizeof(Slit) + sizeof(Circle)) + stored->preimage.series.bytes;
    return bytes;
}

static bool is_of(const Stored *stored, const Slit *slits, size_t count) {
    for (size_t k = 0; stored->count == count && k < count; k++)
        if (stored->slits[k].centre != slits[k].centre || stored->slits[k].half != slits[k].half)
            return false;
    return stored->count == count;
}

static Stored *find(Preimages *preimages, const Slit *slits, size_t count, Error *err) {
    for (Stored *stored = preimages->first; stored; stored = stored->next)
        if (is_of(stored, slits, count))
            return stored;
    Stored *stored = memory_new(1, sizeof(Stored) + count * sizeof(Slit), err);
    if (stored) {
        *stored = (Stored){preimages->first, PTHREAD_MUTEX_INITIALIZER, .count = count};
        memcpy(stored->slits, slits, count * sizeof(Slit));
        preimages->first = stored;
    }
    return stored;
}

const Preimage *preimages_get(Preimages *preimages, const Slit *slits, size_t count, int threads,
                              Error *err) {
    pthread_mutex_lock(&preimages->lock);
    Stored *stored = find(preimages, slits, count, err);
    pthread_mutex_unlock(&preimages->lock);
    if (!stored)
        return NULL;
    pthread_mutex_lock(&stored->lock);
    if (!stored->made) {
        preimage_clear(&stored->preimage);
        stored->made = preimage_build(&stored->preimage, slits, count, FOR_A_MEASURE,
                                      preimages->tol, threads, err);
    }
    bool made = stored->made;
    pthread_mutex_unlock(&stored->lock);
    return made ? &stored->preimage : NULL;
}
