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

void preimages_init(Preimages *preimages, double tol, int threads) {
    *preimages = (Preimages){tol, threads, PTHREAD_MUTEX_INITIALIZER, NULL};
}

void preimages_clear(Preimages *preimages) {
    while (preimages->first) {
        Stored *kept = preimages->first;
        preimages->first = kept->next;
        preimage_clear(&kept->preimage);
        free(kept);
    }
}

static bool is_of(const Stored *kept, const Slit *slits, size_t count) {
    for (size_t k = 0; kept->count == count && k < count; k++)
        if (kept->slits[k].centre != slits[k].centre || kept->slits[k].half != slits[k].half)
            return false;
    return kept->count == count;
}

static Stored *find(Preimages *preimages, const Slit *slits, size_t count, Error *err) {
    for (Stored *kept = preimages->first; kept; kept = kept->next)
        if (is_of(kept, slits, count))
            return kept;
    Stored *kept = memory_new(1, sizeof(Stored) + count * sizeof(Slit), err);
    if (kept) {
        *kept = (Stored){preimages->first, PTHREAD_MUTEX_INITIALIZER, .count = count};
        memcpy(kept->slits, slits, count * sizeof(Slit));
        preimages->first = kept;
    }
    return kept;
}

const Preimage *preimages_get(Preimages *preimages, const Slit *slits, size_t count, Error *err) {
    pthread_mutex_lock(&preimages->lock);
    Stored *kept = find(preimages, slits, count, err);
    pthread_mutex_unlock(&preimages->lock);
    if (!kept)
        return NULL;
    pthread_mutex_lock(&kept->lock);
    if (!kept->made) {
        preimage_clear(&kept->preimage);
        kept->made =
            preimage_build(&kept->preimage, slits, count, preimages->tol, preimages->threads, err);
    }
    bool made = kept->made;
    pthread_mutex_unlock(&kept->lock);
    return made ? &kept->preimage : NULL;
}
