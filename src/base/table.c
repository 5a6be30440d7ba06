#include "base/table.h"

#include "base/fingerprint.h"
#include "base/memory.h"

#include <stdlib.h>

static Entry *slot(const Table *table, const void *key, uint64_t tag) {
    for (size_t at = fingerprint_word(fingerprint_word(0, tag), (uintptr_t)key);; at++) {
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

Entry *table_find(const Table *table, const void *key, uint64_t tag) {
    Entry *entry = table->room ? slot(table, key, tag) : NULL;
    return entry && entry->key ? entry : NULL;
}
