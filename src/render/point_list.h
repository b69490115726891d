/* Reading the body of a POST, a piece at a time and with exact coordinates. A tree of a million
 * points would take a gigabyte. The body is {"points": [..]} or the bare list, and a point is
 * [x, y, t, w] or an object with those keys, or with lon and lat. */
#ifndef RENDER_POINT_LIST_H
#define RENDER_POINT_LIST_H

#include "base/param.h"

/* The bytes of each character of a body, and which of them holds ASCII: UTF-8, 16 or 32. */
typedef struct {
    size_t width, low;
} point_encoding;

point_encoding point_encoding_of(const char *body, size_t length);

/* Writes one byte for each of count characters. A valid body is all ASCII, so any other character
 * becomes '?', and a BOM a space. */
void point_encoding_narrow(point_encoding encoding, const char *wide, size_t count, char *out);

/* A quick count of the points by their number of coordinates, right for every valid body. Start
 * from {0}. */
typedef struct {
    size_t counts[PARAM_MAX_COORDINATES + 1];
    size_t degree_keys; /* two for each object with lon and lat */
    size_t offset;
    size_t axes; /* of the open point, or 0 */
    bool after_comma, in_object;
} point_census;

/* Counts on, up to the offset end. */
void point_census_add(point_census *census, const char *body, size_t end);

typedef struct {
    const char *start, *at, *end;
    size_t count;       /* of points read */
    bool wrapped;       /* in an object */
    bool lonlat;        /* x and y are degrees */
    bool named_degrees; /* the last point had lon and lat */
} point_list;

/* body is UTF-8, and is followed by a NUL. */
nt_status point_list_open(point_list *list, const char *body, size_t length, bool lonlat,
                          nt_error *error);

/* Reads the next point, in world units. A missing y is 0. *axes is 0 when the list, and the body,
 * have ended. */
nt_status point_list_next(point_list *list, position point[PARAM_MAX_COORDINATES], int *axes,
                          nt_error *error);

#endif
