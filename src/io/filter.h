/* Running another program on a text. No shell sees its arguments, and its streams are files without
 * names, so it can neither block nor break a pipe, and nothing is left behind. */
#ifndef GFUN_IO_FILTER_H
#define GFUN_IO_FILTER_H

#include "io/text.h"

/* Start from {0}; release with filter_clear, also after an error. */
typedef struct Filtered {
    bool missing; /* there is no such program; nothing else is set */
    int status;   /* its exit status, or minus the signal that ended it */
    Text output, messages;
} Filtered;

/* argv ends with NULL. An interrupt ends the program. */
bool filter_run(char *const *argv, const char *input, size_t size, Filtered *result, Error *err);
void filter_clear(Filtered *result);

#endif
