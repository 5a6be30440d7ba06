#include "base/memo.h"

#include <stdlib.h>

/* Stands in the table for a value that a thread is computing. */
static char pending;

void memo_init(Memo *memo) {
    *memo = (Memo){{0}, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

void memo_clear(Memo *memo, void (*release)(void *value)) {
    for (size_t k = 0; k < memo->values.room; k++)
        if (memo->values.entries[k].pointer)
            release(memo->values.entries[k].pointer);
    free(memo->values.entries);
    pthread_cond_destroy(&memo->changed);
    pthread_mutex_destroy(&memo->lock);
}

/* Sets *value to the key's value. If that is NULL, it now falls to the caller to compute it. */
static bool find_or_reserve(Memo *memo, const void *key, uint64_t tag, void **value, Error *err) {
    Entry *entry;
    pthread_mutex_lock(&memo->lock);
    while ((entry = table_entry(&memo->values, key, tag, err)) && entry->pointer == &pending)
        pthread_cond_wait(&memo->changed, &memo->lock);
    *value = entry ? entry->pointer : NULL;
    if (entry && !*value)
        entry->pointer = &pending;
    pthread_mutex_unlock(&memo->lock);
    return entry != NULL;
}

static void publish(Memo *memo, const void *key, uint64_t tag, void *value) {
    pthread_mutex_lock(&memo->lock);
    table_find(&memo->values, key, tag)->pointer = value;
    pthread_cond_broadcast(&memo->changed);
    pthread_mutex_unlock(&memo->lock);
}

void *memo_get(Memo *memo, const void *key, uint64_t tag, MemoCompute *compute, void *context,
               Error *err) {
    void *value;
    if (find_or_reserve(memo, key, tag, &value, err) && !value) {
        value = compute(context, err);
        publish(memo, key, tag, value);
    }
    return value;
}

bool memo_is_pending(Memo *memo, const void *key, uint64_t tag) {
    pthread_mutex_lock(&memo->lock);
    const Entry *entry = table_find(&memo->values, key, tag);
    bool is_pending = entry && entry->pointer == &pending;
    pthread_mutex_unlock(&memo->lock);
    return is_pending;
}
