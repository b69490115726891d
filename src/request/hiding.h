/* New names never displace those of an operator's files. A world hides a later noise type, built-in
 * world or synonym of its name, and a knob hides a later parameter of any kind. That needs no work
 * when a name is added: look-ups try the operator's names first, and the lists of names that are
 * refused are those of the first release, and never grow. */
#ifndef REQUEST_HIDING_H
#define REQUEST_HIDING_H

#include "world/world.h"

bool hiding_refuses_world(const char *name);
bool hiding_refuses_knob(const char *name);

/* What a world of this name would hide, such as "the built-in world"; or NULL. */
const char *hiding_by_world(const char *name);

/* Appends a line for each name that the world or one of its knobs hides. */
void hiding_describe(const world *source, const char *indent, buffer *out);

#endif
