/* Reading and writing the value of a setting, by its type. */
#ifndef CLI_SETTING_VALUES_H
#define CLI_SETTING_VALUES_H

#include "cli/settings.h"

/* Writes the field only on success. It may tidy text in place, and keep a pointer into it. */
bool setting_parse(const setting *row, char *text, void *field);

void setting_append_value(const setting *row, const void *field, buffer *out);

/* What may be given, such as "a whole number from 1 to 256, or auto". */
void setting_append_allowed(const setting *row, buffer *out);

/* The placeholder in help, such as "SIZE". */
void setting_append_value_name(const setting *row, buffer *out);

#endif
