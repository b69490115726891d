/* Reading a pyramid at exact positions, on the level that suits the spacing between them. */
#ifndef DRAINAGE_READER_H
#define DRAINAGE_READER_H

#include "drainage/outputs.h"
#include "drainage/store.h"

enum { READER_MAX_SIDE = 64 };

typedef struct drainage_reader drainage_reader;

/* Takes over a reference to the pyramid, even if it fails. spacing is in world units, and 0 asks
 * for all detail. Threads may share a reader. */
drainage_reader *reader_new(pyramid *of, double spacing);
void reader_free(drainage_reader *reader);

pyramid *reader_pyramid(const drainage_reader *reader);

/* The level that it reads, and whether the samples are nearer together than the finest cells. */
int reader_level(const drainage_reader *reader);
bool reader_is_close(const drainage_reader *reader);

/* From the first to the last of the positions along an axis. */
typedef struct {
    position first, last;
} reader_span;

/* A block of a grid. The spans are those of the whole grid, which is made in large pages. */
typedef struct {
    reader_span all_x, all_y;
    const position *x, *y;
    int columns, rows; /* up to READER_MAX_SIDE */
    int stride;        /* of the outputs */
} reader_block;

/* Both return false when out of memory. */
bool reader_grid(drainage_reader *reader, const reader_block *block, const ground_planes *out);
bool reader_points(const drainage_reader *reader, const position *x, const position *y, int count,
                   const ground_planes *out);

/* Lets go of the windows of a grid that has been read to its end. */
void reader_unpin(drainage_reader *reader);

/* What reading takes beyond the samples themselves, when the store is empty. */
typedef struct {
    double ns;
    size_t bytes;
} reader_cost;

/* For a grid that is this many world units wide and high. */
reader_cost reader_grid_cost(const drainage_reader *reader, double width, double height);

/* For count points anywhere along a path of this length, in world units. */
reader_cost reader_path_cost(const drainage_reader *reader, double count, double length);

/* For points that are read in this order. Their coordinates are stride apart. */
reader_cost reader_points_cost(const drainage_reader *reader, const position *x, const position *y,
                               size_t stride, size_t count);

#endif
