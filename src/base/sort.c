#include "base/sort.h"

#include "base/interrupt.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 1 << 15 };

/* Merges the sorted runs from `to` to `right` and from there to `end`. */
static bool merge(char *to, const char *right, const char *end, size_t size, Order *order,
                  Error *err) {
    size_t bytes = (size_t)(right - to);
    char *copy = NEW(char, bytes, err);
    if (!copy)
        return false;
    for (const char *left = memcpy(copy, to, bytes); left < copy + bytes; to += size) {
        const char **least = right < end && order(right, left) < 0 ? &right : &left;
        memcpy(to, *least, size);
        *least += size;
    }
    free(copy);
    return interrupt_poll(err);
}

bool sort_items(void *items, size_t count, size_t size, Order *order, Error *err) {
    if (count < 2)
        return true;
    if (count <= SHORT_RUN) {
        qsort(items, count, size, order);
        return interrupt_poll(err);
    }
    char *first = items, *middle = first + count / 2 * size;
    return sort_items(first, count / 2, size, order, err) &&
           sort_items(middle, count - count / 2, size, order, err) &&
           merge(first, middle, first + count * size, size, order, err);
}

int sort_by_value(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}
