/* Allocation that reports failure: single blocks, arenas and growing arrays. */
#ifndef GFUN_BASE_MEMORY_H
#define GFUN_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

/* `count` zeroed items, or NULL. Release with free. */
void *memory_new(size_t count, size_t size, Error *err);
#define NEW(type, count, err) ((type *)memory_new(count, sizeof(type), err))

/* Asks the C library to keep freed memory for the next solve. Taking each page from the system
 * again would cost a fifth of a large solve's time. This is for a program's main to call. */
void memory_keep_freed(void);

/* The bytes this process may hope to use: the least of RAM, its rlimits and its cgroup's limit. */
double memory_limit(void);

/* The rlimits alone, which count memory that is reserved and never touched; or infinity. */
double memory_address_limit(void);

/* Refuses, naming `what`, when `bytes` would take more than half of memory_limit(). */
bool memory_admit(double bytes, const char *what, Error *err);

/* Blocks that are released together. Start from {0}; release with arena_clear. */
typedef struct Arena {
    struct ArenaBlock *top;
    size_t bytes;
} Arena;

/* `count` items, not zeroed and aligned for any vector, or NULL. */
void *arena_take(Arena *arena, size_t count, size_t size, Error *err);
void arena_clear(Arena *arena);
#define TAKE(arena, type, count, err) ((type *)arena_take(arena, count, sizeof(type), err))

/* Moves all the blocks of `other`, which stay where they are in memory, into `arena`. */
void arena_adopt(Arena *arena, Arena *other);

/* A growing array. Start from {0}; release with free(array.at). */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                         \
        size_t n, room;                                                                            \
    }

/* `at` with room for one more item. If there is no memory, `at` and `*room` stay as they were. */
void *array_grown(void *at, size_t *room, size_t size, Error *err);

/* Appends a value to *array; false if there is no memory. */
#define PUSH(array, err, ...)                                                                      \
    (((array)->n < (array)->room ||                                                                \
      ((array)->at =                                                                               \
           array_grown((array)->at, &(array)->room, sizeof(__typeof__(*(array)->at)), err),        \
       (array)->n < (array)->room)) &&                                                             \
     ((array)->at[(array)->n] = (__VA_ARGS__), (array)->n++, true))

#endif
