/* A parameter declared once, in a table row, from which its parser, limits, default, help and
 * canonical form all come. */
#ifndef BASE_PARAM_H
#define BASE_PARAM_H

#include "base/buffer.h"
#include "base/number.h"
#include "base/text.h"
#include "noisetile.h"

typedef enum {
    PARAM_KEYWORD, /* one of keywords */
    PARAM_INTEGER, /* a whole number in min..max, or one of keywords if there are any */
    PARAM_NUMBER,  /* the same, with fractions */
    PARAM_POINT,   /* min to max exact coordinates, separated by commas */
    PARAM_TEXT,    /* up to max bytes, which the owner of the row interprets */
} param_type;

enum { PARAM_MAX_COORDINATES = 4 };

typedef struct {
    const char *name;
    param_type type;
    unsigned scope; /* where it applies: bits that the owner of the table defines */
    double min, max;
    const char *const *keywords; /* ends with NULL */
    /* The default is the first keyword if there are keywords and fallback is 0, and otherwise
     * fallback. If it depends on other things, or is to be absent, fallback_note says so. */
    double fallback;
    const char *fallback_note;
    const char *help;
} param;

typedef struct {
    bool given;
    int keyword; /* an index into keywords, or -1 for a number */
    int count;   /* of coordinates */
    double number;
    const char *text; /* borrowed from the caller of param_parse */
    position coordinates[PARAM_MAX_COORDINATES];
} param_value;

#define PARAM_KEYWORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* In any letter case. A glance at the first letter keeps the search of a long table cheap. */
static inline bool param_has_name(const param *row, const char *name) {
    return (*row->name | 0x20) == (*name | 0x20) && text_same(row->name, name);
}

/* The index of the row with this name in any letter case, or -1. */
int param_find(const param *table, int count, const char *name);

static inline param_value param_default(const param *row) {
    return (param_value){.keyword = row->keywords && row->fallback == 0 ? 0 : -1,
                         .number = row->fallback};
}

/* Parses text into value, which holds the default or an earlier value. A second, different value
 * is an error. */
nt_status param_parse(const param *row, const char *text, param_value *value, nt_error *error);

bool param_equal(const param *row, const param_value *a, const param_value *b);

/* Whether value is what leaving the parameter out gives. */
bool param_is_default(const param *row, const param_value *value);

/* Appends "&name=value" in a form that is equal just when the values are. It is for keys and not
 * for people: numbers are spelled by their bits. */
void param_append_key(const param *row, const param_value *value, buffer *key);

/* Appends what is allowed, such as "a whole number from 1 to 32, or auto". */
void param_describe(const param *row, buffer *out);

#endif
