/* A table of values that are computed once for each key, by the first thread that asks. No lock is
 * held meanwhile: other keys are computed side by side, and a computation may ask for other keys.
 */
#ifndef GFUN_BASE_MEMO_H
#define GFUN_BASE_MEMO_H

#include "base/table.h"

#include <pthread.h>

typedef struct Memo {
    Table values;
    pthread_mutex_t lock; /* guards the table alone */
    pthread_cond_t changed;
} Memo;

/* Returns the value, or NULL after an error. It must not ask for its own key, even through other
 * keys, nor wait for anything that a thread may hold while it asks, such as parallel_claim. */
typedef void *MemoCompute(void *context, Error *err);

void memo_init(Memo *memo);

/* Calls `release` on each value. No other thread may be using the memo. */
void memo_clear(Memo *memo, void (*release)(void *value));

/* The value of a key, which must not be NULL, and a tag. This waits if another thread is computing
 * it. A failure gives NULL and is not kept, so whoever asks next computes the value again. */
void *memo_get(Memo *memo, const void *key, uint64_t tag, MemoCompute *compute, void *context,
               Error *err);

/* Whether a thread is computing this value just now. That may change at once, so it is only a hint
 * that there is time for other work before memo_get. */
bool memo_is_pending(Memo *memo, const void *key, uint64_t tag);

#endif
