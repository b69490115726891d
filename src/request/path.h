/* Finding the route that a path names, and cutting the path into its pieces. */
#ifndef REQUEST_PATH_H
#define REQUEST_PATH_H

#include "request/route.h"

enum { MAX_ROUTES = 48, PATH_MAX_SEGMENTS = 7, PATH_MAX_NUMBERS = 3, PATH_MAX_SCALE = 8 };

/* A route's path, taken apart once so that matching a URL is quick. Each place is the index of a
 * segment, or 0 if the path has no such part. */
typedef struct {
    int route_index;
    int segment_count, fixed_count;
    const char *fixed[PATH_MAX_SEGMENTS]; /* NULL for a placeholder */
    int noise_place, seed_place, number_places[PATH_MAX_NUMBERS];
    char text[96]; /* what fixed points into */
} path_shape;

struct route_table {
    const route *const *routes;
    int count;
    path_shape shapes[MAX_ROUTES];
    /* The shapes with each number of segments, most fixed text first; each list ends with NULL. */
    const path_shape *by_length[PATH_MAX_SEGMENTS + 1][MAX_ROUTES + 1];
};

/* table starts out zeroed. It keeps routes. */
void route_table_init(route_table *table, const route *const *routes, int count);

/* The pieces of a path, unescaped. Those that the route lacks are NULL. */
typedef struct {
    int route_index, format_index; /* in the table, and in formats */
    const char *noise;             /* or the name of a world */
    const char *seed;
    const char *numbers[PATH_MAX_NUMBERS];
    double scale; /* 2 for @2x after the y of a tile; otherwise 1 */
} path_pieces;

/* Cuts path up in place. */
nt_status path_read(const route_table *table, char *path, path_pieces *out, nt_error *error);

/* The index of the route that a target has the shape of, whatever its values and format; or -1. */
int path_find_route(const route_table *table, const char *target);

#endif
