/* The worlds that requests may name: the built-in ones and an operator's own. A set is filled, then
 * shared: from then on it does not change, and threads may use, retain and release it freely. To
 * reload, fill a new set. */
#ifndef REQUEST_WORLDS_H
#define REQUEST_WORLDS_H

#include "world/world.h"

enum { RENDER_MAX_WORLD_NAME_BYTES = 64 };

/* The name of every world that comes in a URL, and of no other. */
#define RENDER_CUSTOM_NAME "custom"

typedef struct render_worlds render_worlds;

/* A set of the built-in worlds, with one reference. NULL without memory. */
render_worlds *render_worlds_create(void);

/* Both take NULL. */
render_worlds *render_worlds_retain(render_worlds *set);
void render_worlds_release(render_worlds *set);

/* Checks what world_parse cannot: that each layer's style and ramp exist, and that no knob has a
 * name that request/hiding.h refuses. */
nt_status render_world_check(const world *source, nt_error *error);

/* Checks a world as above and takes a reference of its own. Refuses a name that is not made of
 * letters, digits, '-' and '_', that request/hiding.h refuses, or that the set has already. */
nt_status render_worlds_add(render_worlds *set, const world *source, nt_error *error);

/* The built-in worlds come first, less those that are hidden. set may be NULL. A world is borrowed
 * from the set, and is NULL if there is none of that name or no memory. */
int render_worlds_count(const render_worlds *set);
const char *render_worlds_name(const render_worlds *set, int index);
const world *render_worlds_at(const render_worlds *set, int index);
const world *render_worlds_find(const render_worlds *set, const char *name);

/* The operator's worlds, which are the last of the list. set may be NULL. */
int render_worlds_own_count(const render_worlds *set);

/* Whether one of them has taken this name of ours. Quick when none has taken any. */
bool render_worlds_hide(const render_worlds *set, const char *name);

/* Changes when any of the operator's worlds does. */
uint64_t render_worlds_digest(const render_worlds *set);

/* Reads and checks the base64url text of graph=, which compiles it and takes milliseconds. The set
 * remembers the last few, so the tiles of one map share one parse. The caller releases *out. */
nt_status render_worlds_custom(render_worlds *set, const char *encoded, const world **out,
                               nt_error *error);

/* The same for a graph that the set remembers, at once; otherwise NULL. */
const world *render_worlds_recall(render_worlds *set, const char *encoded);

bool render_world_is_custom(const world *source);

#endif
