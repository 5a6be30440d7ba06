/* How the core reports failure: a function returns false or NULL and leaves the cause in an Error.
 * The core never prints, exits or jumps. */
#ifndef GFUN_BASE_ERROR_H
#define GFUN_BASE_ERROR_H

#include <stdbool.h>

typedef struct Error {
    char message[400];
} Error;

void error_set(Error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* `return FAIL(err, "...", ...);` */
#define FAIL(err, ...) (error_set(err, __VA_ARGS__), false)

#endif
