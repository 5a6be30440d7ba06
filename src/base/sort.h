#ifndef GFUN_BASE_SORT_H
#define GFUN_BASE_SORT_H

#include "base/error.h"

#include <stddef.h>

typedef int Order(const void *a, const void *b);

/* Doubles, least first. */
Order sort_by_value;

/* Like qsort, for lists so long that Ctrl-C must be able to stop it. After a failure the items are
 * all there, in no order. */
bool sort_items(void *items, size_t count, size_t size, Order *order, Error *err);

#endif
