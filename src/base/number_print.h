/* Printing finite numbers in bulk, for JSON and CSV. A failed allocation marks the buffer. */
#ifndef BASE_NUMBER_PRINT_H
#define BASE_NUMBER_PRINT_H

#include "base/buffer.h"

enum {
    /* As a precision: the fewest digits that read back as the same float or double. */
    NUMBERS_EXACT = -1,
    NUMBERS_MAX_PRECISION = 9,
};

/* The most bytes of one number with its separator. */
enum { NUMBERS_FLOAT_BYTES = 18, NUMBERS_DOUBLE_BYTES = 28 };

/* Appends "a,b,c". precision is NUMBERS_EXACT or a count of decimals; a number with too many whole
 * digits for those to fit in the bytes above has no such decimals, and is printed exactly. */
void numbers_append_floats(buffer *out, const float *values, size_t count, int precision);
void numbers_append_doubles(buffer *out, const double *values, size_t count, int precision);

typedef enum {
    NUMBERS_JSON, /* "[a,b],[c,d]" */
    NUMBERS_CSV,  /* "a,b\nc,d\n" */
} numbers_layout;

/* Appends row_count rows of column_count numbers. JSON's brackets add two bytes to a row. */
void numbers_append_float_rows(buffer *out, const float *values, size_t row_count,
                               size_t column_count, numbers_layout layout, int precision);
void numbers_append_double_rows(buffer *out, const double *values, size_t row_count,
                                size_t column_count, numbers_layout layout, int precision);

#endif
