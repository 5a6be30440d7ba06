#include "base/memory.h"

#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { ALIGNMENT = 64, SMALLEST_BLOCK = 16 << 10, LARGEST_SHARED_BLOCK = 4 << 20 };

typedef struct ArenaBlock {
    struct ArenaBlock *below;
    char *next, *end;
} ArenaBlock;

static void *out_of_memory(double bytes, Error *err) {
    error_set(err, "not enough memory (%.3g MB more were needed)", bytes / 1e6);
    return NULL;
}

void *memory_new(size_t count, size_t size, Error *err) {
    void *block = calloc(count ? count : 1, size);
    return block ? block : out_of_memory((double)count * (double)size, err);
}

void memory_keep_freed(void) {
#ifdef M_TRIM_THRESHOLD
    enum { LARGEST_KEPT_BLOCK = 32 << 20, MOST_KEPT = 256 << 20 };
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT_BLOCK);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT);
#endif
}

static double limit, addresses = INFINITY;

static void lower_to_rlimit(int resource) {
    struct rlimit bound;
    if (getrlimit(resource, &bound) == 0 && bound.rlim_cur != RLIM_INFINITY)
        addresses = fmin(addresses, (double)bound.rlim_cur);
}

static void lower_to_file(const char *path) {
    char text[32];
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    double bytes = fgets(text, sizeof text, file) ? strtod(text, NULL) : 0;
    if (bytes > 0)
        limit = fmin(limit, bytes);
    fclose(file);
}

static void find_limit(void) {
    lower_to_rlimit(RLIMIT_AS);
    lower_to_rlimit(RLIMIT_DATA);
    limit = fmin(addresses, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
    lower_to_file("/sys/fs/cgroup/memory.max");
    lower_to_file("/sys/fs/cgroup/memory/memory.limit_in_bytes");
}

double memory_limit(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_limit);
    return limit;
}

double memory_address_limit(void) {
    memory_limit();
    return addresses;
}

bool memory_admit(double bytes, const char *what, Error *err) {
    return bytes <= memory_limit() / 2 ||
           FAIL(err, "%s is too large: it needs %.3g GB of memory, and may use %.3g GB", what,
                bytes / 1e9, memory_limit() / 2e9);
}

static bool arena_extend(Arena *arena, size_t bytes) {
    size_t usual = arena->bytes < SMALLEST_BLOCK ? SMALLEST_BLOCK : arena->bytes;
    if (usual > LARGEST_SHARED_BLOCK)
        usual = LARGEST_SHARED_BLOCK;
    size_t room = bytes > usual ? bytes : usual;
    ArenaBlock *block = malloc(sizeof *block + ALIGNMENT + room);
    if (!block)
        return false;
    char *start = (char *)(block + 1);
    start += -(uintptr_t)start % ALIGNMENT;
    *block = (ArenaBlock){arena->top, start, start + room};
    arena->top = block;
    arena->bytes += room;
    return true;
}

void *arena_take(Arena *arena, size_t count, size_t size, Error *err) {
    if (count > SIZE_MAX / 4 / size)
        return out_of_memory((double)count * (double)size, err);
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    bool fits = arena->top && bytes <= (size_t)(arena->top->end - arena->top->next);
    if (!fits && !arena_extend(arena, bytes))
        return out_of_memory((double)bytes, err);
    arena->top->next += bytes;
    return arena->top->next - bytes;
}

void arena_clear(Arena *arena) {
    for (ArenaBlock *block = arena->top, *below; block; block = below) {
        below = block->below;
        free(block);
    }
    *arena = (Arena){0};
}

void arena_adopt(Arena *arena, Arena *other) {
    ArenaBlock **bottom = &arena->top;
    while (*bottom)
        bottom = &(*bottom)->below;
    *bottom = other->top;
    arena->bytes += other->bytes;
    *other = (Arena){0};
}

void *array_grown(void *at, size_t *room, size_t size, Error *err) {
    size_t more = *room ? 2 * *room : 8;
    void *moved = realloc(at, more * size);
    if (!moved) {
        out_of_memory((double)more * (double)size, err);
        return at;
    }
    *room = more;
    return moved;
}
