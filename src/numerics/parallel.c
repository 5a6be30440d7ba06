#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#include "numerics/parallel.h"

#include "base/interrupt.h"
#include "base/memory.h"
#include "numerics/blas.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

typedef struct Job {
    Task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    pthread_mutex_t lock; /* guards `failed` and *err */
    size_t failed;
    Error *err;
} Job;

static _Thread_local bool in_team;

/* The memory that tasks have claimed, and how many of those tasks are not waiting for more. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    double bytes;
    int running;
} claims = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0};

static _Thread_local double claim;

/* If all others wait too, one goes ahead: nothing would be released otherwise. */
void parallel_claim(double bytes) {
    if (!in_team || bytes <= claim)
        return;
    pthread_mutex_lock(&claims.lock);
    claims.running -= claim > 0;
    while (claims.running > 0 && claims.bytes - claim + bytes > memory_limit() / 2)
        pthread_cond_wait(&claims.changed, &claims.lock);
    claims.running++;
    claims.bytes += bytes - claim;
    claim = bytes;
    pthread_mutex_unlock(&claims.lock);
}

static void release_claim(void) {
    if (claim == 0)
        return;
    pthread_mutex_lock(&claims.lock);
    claims.running--;
    claims.bytes -= claim;
    claim = 0;
    pthread_cond_broadcast(&claims.changed);
    pthread_mutex_unlock(&claims.lock);
}

static void record_failure(Job *job, size_t index, const Error *err) {
    atomic_store(&job->next, job->count);
    pthread_mutex_lock(&job->lock);
    if (index < job->failed) {
        job->failed = index;
        *job->err = *err;
    }
    pthread_mutex_unlock(&job->lock);
}

static void work(Job *job, bool owns_claim) {
    Error err;
    for (size_t index; (index = atomic_fetch_add(&job->next, 1)) < job->count;) {
        if (!interrupt_poll(&err) || !job->task(job->context, index, &err))
            record_failure(job, index, &err);
        if (owns_claim)
            release_claim();
    }
}

static void work_in_team(Job *job) {
    in_team = true;
    work(job, true);
    in_team = false;
}

static void *start_thread(void *job) {
    blas_enter_thread();
    work_in_team(job);
    return NULL;
}

bool parallel_for(int threads, size_t count, Task *task, void *context, Error *err) {
    Job job = {task, context, count, 0, PTHREAD_MUTEX_INITIALIZER, count, err};
    pthread_t team[MAX_THREADS];
    int started = 0, size = in_team ? 1 : (size_t)threads < count ? threads : (int)count;
    size = size > 1 ? blas_reserve(size) : 1;
    /* A thread that cannot be created leaves its share to the others. */
    while (started + 1 < size && started < MAX_THREADS &&
           pthread_create(&team[started], NULL, start_thread, &job) == 0)
        started++;
    if (started)
        work_in_team(&job);
    else
        work(&job, false);
    while (started)
        pthread_join(team[--started], NULL);
    return job.failed == count;
}

int parallel_cores(void) {
    long cores = 0;
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
#endif
    if (cores == 0) /* this reads a file, so it comes second */
        cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : cores > MAX_THREADS ? MAX_THREADS : (int)cores;
}
