/* Reading numbers and positions from text, the same way in every locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef unsigned __int128 uint128;

/* A coordinate in world units, in fixed point with 64 fraction bits. */
__extension__ typedef __int128 position;

#define POSITION_ONE ((position)1 << 64)
/* The farthest tile, and so (with room for its width and border) the farthest coordinate. */
#define TILE_INDEX_LIMIT ((int64_t)1 << 48)
#define POSITION_LIMIT 0x1p49

/* Each scanner reads one decimal number from the start of a NUL-terminated text and returns where
 * it ended, or NULL if there is none or it is out of range. There is no hex, "inf" or "nan". In an
 * exponent a space counts as the '+' that a URL lost. */
const char *number_scan(const char *text, double *out);

/* Up to 17 significant digits name a double, which is how programs print one; longer numbers are
 * taken exactly. The range is ±POSITION_LIMIT. */
const char *position_scan(const char *text, position *out);

/* The whole text, less spaces around it, as one number. */
bool number_parse(const char *text, double *out);

/* Rounds down. value is within ±2^62. */
position position_from_double(double value);
double position_to_double(position value);

/* The shortest text that number_scan reads back as value. Returns out. Not for bulk use. */
enum { NUMBER_TEXT_SIZE = 32 };
char *number_format(double value, char out[NUMBER_TEXT_SIZE]);

/* As printf's %.*g for up to 17 digits, but with a point in every locale. Returns out. */
char *number_format_rounded(double value, int digits, char out[NUMBER_TEXT_SIZE]);

#endif
