#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#include "numerics/parallel.h"

#include "base/interrupt.h"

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

static void record_failure(Job *job, size_t index, const Error *err) {
    atomic_store(&job->next, job->count);
    pthread_mutex_lock(&job->lock);
    if (index < job->failed) {
        job->failed = index;
        *job->err = *err;
    }
    pthread_mutex_unlock(&job->lock);
}

static void work(Job *job) {
    Error err;
    for (size_t index; (index = atomic_fetch_add(&job->next, 1)) < job->count;)
        if (!interrupt_poll(&err) || !job->task(job->context, index, &err))
            record_failure(job, index, &err);
}

static void *work_in_team(void *job) {
    in_team = true;
    work(job);
    in_team = false;
    return NULL;
}

bool parallel_for(int threads, size_t count, Task *task, void *context, Error *err) {
    Job job = {task, context, count, 0, PTHREAD_MUTEX_INITIALIZER, count, err};
    pthread_t team[MAX_THREADS];
    size_t started = 0;
    /* A thread that cannot be created leaves its share to the others. */
    while (!in_team && (int)started + 1 < threads && started + 1 < count && started < MAX_THREADS &&
           pthread_create(&team[started], NULL, work_in_team, &job) == 0)
        started++;
    if (started)
        work_in_team(&job);
    else
        work(&job);
    while (started)
        pthread_join(team[--started], NULL);
    return job.failed == count;
}

int parallel_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
#endif
    return cores < 1 ? 1 : cores > MAX_THREADS ? MAX_THREADS : (int)cores;
}
