/* Named places of a field, such as where a player starts. They lie in or beside tile 0/0/0, and
 * depend on the noise, its parameters and the seed, but not on which layer is read or how. */
#ifndef FIELD_PLACES_H
#define FIELD_PLACES_H

#include "field/spec.h"

enum { FIELD_PLACE_COUNT = 9 };

extern const char *const field_place_names[FIELD_PLACE_COUNT + 1]; /* "spawn" first, NULL last */

typedef struct {
    const char *name; /* NULL if the field has no such place */
    position at[2];   /* doubles hold both exactly */
    float metres;     /* of the ground, at full detail */
} field_place;

/* spec is finished. Gives NT_BAD_VALUE if no place has this name, and NT_NOT_FOUND if this field
 * has none. The latest answers are remembered; others take as long as a few tiles. */
nt_status field_place_find(const field_spec *spec, const char *name, field_place *out,
                           nt_error *error);

/* The time and memory that field_place_find takes at most, when nothing is remembered. */
nt_status field_place_cost(const field_spec *spec, const char *name, double *ns, size_t *bytes,
                           nt_error *error);

/* The same search in short steps. It borrows the spec's world. */
typedef struct place_search place_search;

nt_status place_search_new(const field_spec *spec, const char *name, place_search **out,
                           nt_error *error);
/* Sets *found to what lasts as long as the search, with the last step, and adds to *spent_ns. */
nt_status place_search_step(place_search *search, const field_place **found, double *spent_ns,
                            nt_error *error);
void place_search_free(place_search *search); /* takes NULL */

#endif
