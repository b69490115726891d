/* The worlds in config/worlds, which scripts/embed-worlds.sh turns into arrays. */
#include <stdatomic.h>
#include <string.h>

#include "base/text.h"
#include "world/world.h"

#define WORLDS(X)                                                                                  \
    X(planet) X(realm) X(terrain) X(islands) X(clouds) X(marble) X(wood) X(fire) X(caves)

#define DECLARE(name) extern const unsigned char world_file_##name[];
WORLDS(DECLARE)

#define ROW(name) {#name, (const char *)world_file_##name},
static const struct {
    const char *name;
    const char *file;
} files[] = {WORLDS(ROW)};

/* Each is set once, and lasts as long as the process. */
static _Atomic(const world *) loaded[COUNT_OF(files)];

int world_built_in_count(void) {
    return COUNT_OF(files);
}

const char *world_built_in_name(int index) {
    return files[index].name;
}

static const world *load(size_t index) {
    const world *known = atomic_load(&loaded[index]);
    const world *made = NULL;
    if (known || world_parse(files[index].name, files[index].file, strlen(files[index].file), &made,
                             NULL) != NT_OK)
        return known;
    ((world *)made)->built_in = true;
    if (atomic_compare_exchange_strong(&loaded[index], &known, made))
        return made;
    ((world *)made)->built_in = false;
    world_release(made);
    return known;
}

const world *world_built_in(const char *name) {
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (text_same(files[i].name, name))
            return load(i);
    return NULL;
}
