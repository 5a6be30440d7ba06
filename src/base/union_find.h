/* Union-find: parent[k] leads from k towards the least member of its class. */
#ifndef GFUN_BASE_UNION_FIND_H
#define GFUN_BASE_UNION_FIND_H

#include <stdbool.h>
#include <stddef.h>

static inline size_t union_find_root(size_t *parent, size_t k) {
    while (parent[k] != k)
        k = parent[k] = parent[parent[k]];
    return k;
}

/* False if the two were in one class already. */
static inline bool union_find_join(size_t *parent, size_t a, size_t b) {
    a = union_find_root(parent, a);
    b = union_find_root(parent, b);
    parent[a < b ? b : a] = a < b ? a : b;
    return a != b;
}

#endif
