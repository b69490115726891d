/* The words of other noise libraries, such as FastNoiseLite, Godot and libnoise. One that means
 * just what one of ours does is taken in its place; for the rest, an error says what to use. They
 * are looked up only after our own names and an operator's, so they cost a usual request nothing.
 */
#ifndef FIELD_SYNONYMS_H
#define FIELD_SYNONYMS_H

#include "base/text.h"

typedef enum { SYNONYM_NOISE, SYNONYM_PARAMETER } synonym_kind;

/* Our name for a word, or NULL. Letter case, '_' and '-' in the word do not count. */
const char *synonym_of(synonym_kind kind, const char *word);

/* The same for a keyword of the parameter with this name. */
const char *synonym_of_keyword(const char *parameter, const char *word);

/* The end of a message about an unknown name: "; " and what to use in its place, or else what
 * text_guess gives. */
const char *synonym_advice(synonym_kind kind, text_suggestion *suggestion, const char *quote);

#endif
