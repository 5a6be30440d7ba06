/* The flag that long loops poll, so that Ctrl-C stops a solve. */
#ifndef GFUN_BASE_INTERRUPT_H
#define GFUN_BASE_INTERRUPT_H

#include "base/error.h"

/* Raises or lowers the flag. Safe in a signal handler. */
void interrupt_set(bool raised);

/* True to go on; false, with the message "interrupted", while the flag is raised. */
bool interrupt_poll(Error *err);

#endif
