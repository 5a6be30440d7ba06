#include "base/table.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static uint64_t mix(uint64_t z) {
    z = (z ^ (z >> 32)) * 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 29)) * 0xbf58476d1ce4e5b9U;
    return z ^ (z >> 32);
}

uint64_t table_stir(uint64_t tag, double x) {
    uint64_t bits;
    x += 0.0; /* -0 and 0 are one number */
    memcpy(&bits, &x, sizeof bits);
    return mix(tag + mix(bits) + 1);
}

static Entry *slot(const Table *table, const void *key, uint64_t tag) {
    for (size_t at = mix((uintptr_t)key + mix(tag));; at++) {
        Entry *entry = &table->entries[at & (table->room - 1)];
        if (!entry->key || (entry->key == key && entry->tag == tag))
            return entry;
    }
}

static bool grow(Table *table, Error *err) {
    size_t room = table->room ? 2 * table->room : 16;
    Table larger = {NEW(Entry, room, err), table->count, room};
    if (!larger.entries)
        return false;
    for (size_t k = 0; k < table->room; k++)
        if (table->entries[k].key)
            *slot(&larger, table->entries[k].key, table->entries[k].tag) = table->entries[k];
    free(table->entries);
    *table = larger;
    return true;
}

Entry *table_entry(Table *table, const void *key, uint64_t tag, Error *err) {
    if (2 * table->count >= table->room && !grow(table, err))
        return NULL;
    Entry *entry = slot(table, key, tag);
    table->count += !entry->key;
    entry->key = key;
    entry->tag = tag;
    return entry;
}
