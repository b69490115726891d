/* The passes over whole planes, on vectors. Most read one cell around the one that they write, and
 * so spoil one more cell of margin; `skip` is how many cells at each edge they may leave out. */
#ifndef DRAINAGE_KERNELS_H
#define DRAINAGE_KERNELS_H

#include "base/simd.h"
#include "drainage/ground.h"

/* Below and above every height. */
#define NO_FLOOR (-1e30F)
#define NO_CEILING 1e30F

/* A segment with a width, which starts at x, y from the centre of a cell and touches no cell more
 * than reach from that one. */
typedef struct {
    int column, row, reach;
    float x, y, dx, dy;
    float half_width_m;
} stroke;

typedef struct {
    /* Each cell of a grid from the cells around it on the level above, by a quadratic B-spline.
     * The grid starts and ends on even cells. */
    void (*doubled)(const cell_grid *from, const float *plane, const cell_grid *to, float *out);
    /* The same for a sheet of distances, which it holds to their range. */
    void (*doubled_sheet)(const cell_grid *from, const float *plane, const cell_grid *to,
                          float *out);
    void (*blur)(const cell_grid *cells, const float *plane, float *out);
    /* Random numbers within ±1, for up to four planes. */
    void (*white)(const cell_grid *cells, uint32_t salt, int count, float *const *out);
    /* Raises a sheet of distances to those inward from the edge of a stroke. */
    void (*stamp)(const cell_grid *cells, const stroke *line, float *sheet);
    /* The largest wet area within two cells of each. spare is spoilt. */
    void (*wettest)(const cell_grid *cells, const uint32_t *flow, float *spare, float *out);
} plane_kernels;

SIMD_DECLARE(plane_kernels, plane_table);

/* How the land of one level is to be shaped. They are worked out for the parent's cells. */
enum {
    SHAPE_SMOOTH,    /* metres: the parent's height, with the source's new detail */
    SHAPE_FLOOR,     /* nothing is cut lower: the parent's own valleys */
    SHAPE_LIFT,      /* how far the ground is raised before it is cut */
    SHAPE_FALL,      /* the fall over one cell that the rain of one cell can keep up */
    SHAPE_YOUNG,     /* 1 where valleys form on this level, and 0 where it only smooths */
    SHAPE_AXES,      /* how much easier cutting is along x than along y */
    SHAPE_DIAGONALS, /* and along the falling diagonal than along the rising one */
    SHAPE_PLANE_COUNT,
};

/* The part of a window that a finer one is made from. */
typedef struct {
    const terrain_spec *land;
    cell_grid cells;
    float *sheets[SHEET_COUNT];
    channel_planes channels;
    float *traits[TRAIT_COUNT];
    float *shape[SHAPE_PLANE_COUNT];
    float *debt; /* how far above its bed a new channel would like to start; NULL without beds */
} parent_planes;

/* A window while its ground is being cut. */
typedef struct {
    window *made;
    const parent_planes *parent;
    int first_above;           /* the parent's cell over the first of the window's */
    float sea_floor_roughness; /* as a share of its depth */
    float *smooth, *floor, *fall, *axes, *diagonals; /* as in the parent's shape */
    float *still; /* the level of the lake over a cell, or NO_FLOOR; NULL without lakes */
    float *fixed; /* the level of the channel in a cell, or NO_FLOOR */
    float *brim;  /* the least height of the cells beside that channel */
    float *bank;  /* the least height of a cell, for the channels in it or beside it */
    float *top;   /* the ground once it is raised */
} level_planes;

typedef struct {
    float *height, *area;
    uint32_t *way;
} sweep_planes;

enum { PLAIN_RUN = 64 };

typedef struct {
    /* Adds a level's own variety to the traits, from four planes of smooth noise. */
    void (*vary)(const cell_grid *cells, const terrain_spec *land, float *const *noise,
                 float *const *traits);
    /* Turns the strike along the contours of the folds. */
    void (*strike)(const cell_grid *cells, float *const *noise, float *const *traits);
    /* Fills in a parent's shape and debt. */
    void (*shape)(const parent_planes *parent, int skip);
    /* Gives a bit for each of up to PLAIN_RUN cells of a row whose channel has a flood plain that
     * shows, and its half width in metres. Bits from count on mean nothing. */
    uint64_t (*plains)(const level_planes *level, int first, int count, int row, float *widths);
    /* Carries damp air one cell with the wind. Air that is lifted to drying_m keeps half its water.
     */
    void (*blow)(const cell_grid *cells, float *const *traits, float drying_m, const float *damp,
                 int skip, float *out);
} geology_kernels;

SIMD_DECLARE(geology_kernels, geology_table);

typedef struct {
    /* Raises the ground, and fills in bank, top and the first state of the flood. */
    void (*lift)(const level_planes *level, int skip, float *flood);
    /* The first sweep has no ways in, and the last none out. */
    void (*sweep)(const level_planes *level, const sweep_planes *in, int skip,
                  const sweep_planes *out);
    /* Blurs what was cut, and holds it above the banks. */
    void (*soften)(const level_planes *level, const float *height, int skip, float *out);
    /* Lowers each cell toward a target, but keeps it above a neighbour. The last pass gives the
     * target to any cell that no flood has reached. */
    void (*flood)(const cell_grid *cells, const float *height, const float *target, bool is_last,
                  int skip, float *out);
    /* The same on the coarsest level, where each cell needs a fall of its own. */
    void (*fill)(const cell_grid *cells, const float *height, const float *target,
                 const float *fall, int skip, float *out);
} carving_kernels;

SIMD_DECLARE(carving_kernels, carving_table);

/* What is known of the water on cells that have no channel yet. */
typedef struct {
    float *count;    /* cells of catchment, up to MOST_CELLS */
    float *bed;      /* that a channel would have */
    uint32_t *limit; /* the flow of the channel that it joins */
} runoff;

/* What a cell counts as that water has run further to than the passes so far can see. */
#define MOST_CELLS 6

typedef struct {
    /* Lowers each channel by a share of the way to its bed. */
    void (*sink)(const parent_planes *parent, float share);
    /* The steepest way down from each cell that has no channel and is above the deep sea, and the
     * first state of the runoff. */
    void (*route)(const parent_planes *parent, int skip, uint32_t *way, const runoff *out);
    /* Looks one cell further up and down the ways. */
    void (*follow)(const parent_planes *parent, const uint32_t *way, const runoff *in, int skip,
                   const runoff *out);
    /* A cell's own catchment and wet catchment, and those that flow into it. */
    void (*gather)(const parent_planes *parent, const uint32_t *way, const float *const areas[2],
                   int skip, float *const out[2]);
    /* Makes channels of the cells that gather enough water, and of those where water ends. areas
     * holds planes of catchment and wet catchment; if it is NULL they come from the count. */
    void (*promote)(const parent_planes *parent, const uint32_t *way, const runoff *water,
                    const float *earlier_count, const float *const *areas, int skip);
} runoff_kernels;

SIMD_DECLARE(runoff_kernels, runoff_table);

/* For each channel of a parent, the child that it leaves its cell by, and the child of the next
 * cell that it enters. Bits 4 and 5 of each course say which child. */
typedef struct {
    uint32_t *exit_course, *entry_course, *bend_course;
    float *exit_level, *exit_bed;
    float *next;     /* the level of the channel that it flows to */
    float *wish;     /* how far aside it would like to be pushed */
    float *firmness; /* for each square metre of catchment */
} crossings;

typedef struct {
    void (*leave)(const parent_planes *parent, const level_planes *level, const crossings *out);
    /* Fills in the window's channels, and fixed and brim. */
    void (*enter)(const parent_planes *parent, const crossings *in, const level_planes *level);
} split_kernels;

SIMD_DECLARE(split_kernels, split_table);

/* Cells within these of water are not dry: a distance in cells, and a wet area that is a number of
 * square metres and a number of cells. */
typedef struct {
    float inside, wet_m2, wet_cells;
} wet_limits;

typedef struct {
    /* A plane at the places of a block, and its slope there if that is not NULL. */
    void (*blend)(const cell_grid *cells, const float *plane, const ground_block *block, float *out,
                  float *slopes);
    /* For each row of a block, a bit for each place whose cell is near a river or lake. */
    void (*find_wet)(const window *in, const ground_block *block, const wet_limits *limits,
                     uint64_t *out);
} reading_kernels;

SIMD_DECLARE(reading_kernels, reading_table);

#endif
