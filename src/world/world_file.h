/* What the readers of the parts of a world file share. */
#ifndef WORLD_WORLD_FILE_H
#define WORLD_WORLD_FILE_H

#include "base/json.h"
#include "world/world.h"

/* The largest number that a world may hold. */
#define WORLD_MAX_NUMBER 1e15

/* Puts the item's line and a path in front of the message in error, and returns its status. */
nt_status world_fault(const world *in, const cJSON *item, nt_error *error, const char *path_format,
                      ...) __attribute__((format(printf, 4, 5)));

/* The line of a key or text that the world holds, such as a layer's ramp: that very pointer. */
int world_line_of(const world *in, const char *text);

/* A number within the limit, with or without quotes. */
bool world_number(const cJSON *item, double *out);

/* Whether text starts as a name does, and so is not a number. */
bool world_is_name(const char *text);
nt_status world_check_name(const char *text, nt_error *error);

/* A checked world as compact JSON with exact numbers, from malloc, or NULL. Keys, and numbers in
 * quotes, are respelled, so that a file as people type it gives the text of a clean one. */
char *world_text(const cJSON *root);

#endif
