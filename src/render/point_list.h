/* Reading the body of a POST, {"points": [[x, y], [x, y, t], ..]}, a piece at a time and with exact
 * coordinates. A tree of a million points would take a gigabyte. */
#ifndef RENDER_POINT_LIST_H
#define RENDER_POINT_LIST_H

#include "base/param.h"

/* A quick count of the points by their number of coordinates, right for every valid body. Start
 * from {0}. */
typedef struct {
    size_t counts[PARAM_MAX_COORDINATES + 1];
    size_t offset;
    size_t axes; /* of the open point, or 0 */
    bool after_comma;
} point_census;

/* Counts on, up to the offset end. */
void point_census_add(point_census *census, const char *body, size_t end);

typedef struct {
    const char *start, *at, *end;
    size_t count; /* of points read */
} point_list;

/* body is followed by a NUL. */
nt_status point_list_open(point_list *list, const char *body, size_t length, nt_error *error);

/* Reads the next point. *axes is 0 when the list, and the body, have ended. */
nt_status point_list_next(point_list *list, position point[PARAM_MAX_COORDINATES], int *axes,
                          nt_error *error);

#endif
