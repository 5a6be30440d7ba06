/* A progress bar on standard error, if that is a terminal and the work is not over at once. */
#ifndef GFUN_BIND_PROGRESS_H
#define GFUN_BIND_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Progress {
    bool wanted, drawn;
    double next; /* the time of the next drawing */
} Progress;

Progress progress_begin(void);
void progress_show(Progress *progress, size_t done, size_t total);
void progress_end(const Progress *progress);

#endif
