/* Whole keys are kept and compared, so that no world can be made to pass for another. */
#include "field/place_memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/lock.h"

enum { MOST_RECORDS = 512, MOST_KEY_BYTES = 960 * 1024 };

typedef struct {
    char *key;
    size_t length;
    place_record record;
} entry;

static lock guard = LOCK_INIT;
static entry entries[MOST_RECORDS]; /* the latest first */
static size_t entry_count, key_bytes;

static void put_first(size_t from, entry moved) {
    memmove(entries + 1, entries, from * sizeof *entries);
    entries[0] = moved;
}

/* What it finds becomes the first entry. */
static bool find(const buffer *key) {
    for (size_t n = 0; n < entry_count; n++) {
        if (entries[n].length == key->length &&
            memcmp(entries[n].key, key->data, key->length) == 0) {
            put_first(n, entries[n]);
            return true;
        }
    }
    return false;
}

static bool add(const buffer *key) {
    char *copy = key->length <= MOST_KEY_BYTES ? malloc(key->length) : NULL;
    if (!copy)
        return false;
    memcpy(copy, key->data, key->length);
    key_bytes += key->length;
    while (entry_count == MOST_RECORDS || key_bytes > MOST_KEY_BYTES) {
        key_bytes -= entries[--entry_count].length;
        free(entries[entry_count].key);
    }
    put_first(entry_count++, (entry){.key = copy, .length = key->length});
    return true;
}

place_record place_recall(const buffer *key) {
    lock_take(&guard);
    const place_record known = find(key) ? entries[0].record : (place_record){0};
    lock_release(&guard);
    return known;
}

void place_remember(const buffer *key, const place_record *record) {
    lock_take(&guard);
    if (find(key) || add(key))
        entries[0].record = *record;
    lock_release(&guard);
}
