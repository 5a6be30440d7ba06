/* The one way in which gfun uses threads. Work is cut into tasks that do not depend on the number
 * of threads, and each task writes its own results, so neither do the digits. */
#ifndef GFUN_NUMERICS_PARALLEL_H
#define GFUN_NUMERICS_PARALLEL_H

#include "base/error.h"

#include <stddef.h>

enum { MAX_THREADS = 256 };

typedef bool Task(void *context, size_t index, Error *err);

/* Runs task(context, 0 .. count - 1) on up to `threads` threads, the caller's among them, polling
 * the interrupt flag before each. Stops at a failure and reports that of the lowest index. A call
 * from inside a task that shares the machine with others runs on its own thread alone. */
bool parallel_for(int threads, size_t count, Task *task, void *context, Error *err);

/* Says that the running task will hold `bytes` in all, and waits while that and the claims of the
 * other tasks come to more than half of memory_limit(). The caller must hold no lock. */
void parallel_claim(double bytes);

/* The processors that this process may run on. */
int parallel_cores(void);

#endif
