#include "bind/progress.h"

#include "base/clock.h"

#include <stdio.h>
#include <unistd.h>

/* The seconds between two drawings, and before the first. */
static const double PAUSE = 0.1;

Progress progress_begin(void) {
    return (Progress){isatty(STDERR_FILENO), false, clock_seconds() + PAUSE};
}

void progress_show(Progress *progress, size_t done, size_t total) {
    static const char bar[] = "########################################";
    const int width = sizeof bar - 1;
    if (!progress->wanted || clock_seconds() < progress->next)
        return;
    fprintf(stderr, "\r[%-*.*s] %zu/%zu radii", width, (int)(width * done / total), bar, done,
            total);
    progress->next = clock_seconds() + PAUSE;
    progress->drawn = true;
}

void progress_end(const Progress *progress) {
    if (progress->drawn)
        fputs("\r\033[K", stderr);
}
