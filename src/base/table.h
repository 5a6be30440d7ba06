/* A hash table from a pointer and a tag to a pointer or a number. */
#ifndef GFUN_BASE_TABLE_H
#define GFUN_BASE_TABLE_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Entry {
    const void *key;
    uint64_t tag;
    union {
        void *pointer;
        double number;
    };
} Entry;

/* Start from {0}; release with free(table.entries). */
typedef struct Table {
    Entry *entries;
    size_t count, room;
} Table;

/* The entry of a key, which must not be NULL; a new one holds zero. It is valid until the next
 * call. NULL if there is no memory. */
Entry *table_entry(Table *table, const void *key, uint64_t tag, Error *err);

/* The entry of a key, or NULL if there is none. */
Entry *table_find(const Table *table, const void *key, uint64_t tag);

#endif
