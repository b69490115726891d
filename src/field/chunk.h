/* Chunks: squares of a field that are measured in metres, east and south from an origin. */
#ifndef FIELD_CHUNK_H
#define FIELD_CHUNK_H

#include "field/field.h"
#include "field/places.h"

/* The parameters of chunks, as the members of a param row. URLs and the library share them. */
#define CHUNK_SPAN_ROW                                                                             \
    "span", PARAM_NUMBER, .min = 0.01, 1e8, .fallback = 64,                                        \
                          .help = "The width of a chunk at lod=0, in metres."
#define CHUNK_SIZE_ROW                                                                             \
    "size", PARAM_INTEGER,                                                                         \
        .min = 2, 4097, .fallback = 65,                                                            \
        .help = "Samples a side of a chunk, from edge to edge, not counting the border."
#define CHUNK_LOD_ROW                                                                              \
    "lod", PARAM_INTEGER,                                                                          \
        .min = 0, 20,                                                                              \
        .help = "The level of detail. Each step doubles a chunk's width, and keeps its size."
#define CHUNK_ORIGIN_ROW                                                                           \
    "origin", PARAM_POINT,                                                                         \
        .min = 2, 2, field_place_names, .fallback_note = "spawn where there is one, or else 0,0",  \
        .help = "The north-west corner of chunk 0/0: the name of a place, or x,y in world units."

typedef struct {
    double span;
    int size, lod;
    param_value origin; /* of CHUNK_ORIGIN_ROW; it need not be given */
} chunk_layout;

/* The width of one chunk. */
double chunk_layout_metres(const chunk_layout *layout);

/* These two are cheap. The second checks the index of a chunk along an axis, such as "x". */
nt_status chunk_layout_check(const field_spec *spec, const chunk_layout *layout, nt_error *error);
nt_status chunk_index_check(const field_spec *spec, const chunk_layout *layout, const char *axis,
                            int64_t index, nt_error *error);

/* point is in metres. */
nt_status chunk_point_check(const field_spec *spec, const position point[2], nt_error *error);

/* A layout, put in its place. On a globe, chunks are squares of the Mercator map, at the scale that
 * is true at the origin. */
typedef struct {
    position origin[2];
    position metres, width; /* of one chunk: in metres, and in world units */
    int size;
    double height_scale;
} chunk_frame;

/* The layout has been checked. Finding a place for the first time takes a search. */
nt_status chunk_frame_of(const field_spec *spec, const chunk_layout *layout, chunk_frame *out,
                         nt_error *error);

/* Metres from one sample to the next. */
double chunk_spacing(const chunk_frame *frame);

field_grid chunk_grid(const chunk_frame *frame, int64_t x, int64_t y, int border);

/* How far sample index of a chunk lies from the origin, where a chunk is width wide. */
position chunk_offset(const chunk_frame *frame, position width, position chunk, int index);

/* A plan that fits every chunk_grid of the frame. */
nt_status chunk_plan_grid(const field_spec *spec, const chunk_frame *frame, int border,
                          field_plan **out, nt_error *error);

/* A plan for points, with the detail that the chunks have. */
nt_status chunk_plan_points(const field_spec *spec, const chunk_frame *frame, field_plan **out,
                            nt_error *error);

/* Turns a point from metres into world units. One that misses a vertex by no more than rounding
 * explains becomes that vertex. */
void chunk_locate(const chunk_frame *frame, position point[2]);

/* Turns the heights and depths among the channels of count samples into metres. */
void chunk_scale(const field_spec *spec, double height_scale, float *values, size_t count);

/* Whether the field is a landscape, with a sea below 0 unless a layer says where its water is. */
bool chunk_is_land(const field_spec *spec);

/* The field with two channels: its height, and its water layer or, if it has none, its height. A
 * noise type has the first alone. */
field_spec chunk_ground_spec(const field_spec *spec);

/* What those channels stand for. */
typedef struct {
    double height_scale;
    bool has_water, has_sea;
} chunk_ground;

chunk_ground chunk_ground_of(const field_spec *spec, const chunk_frame *frame);

static inline float chunk_ground_height(const chunk_ground *ground, const float *sample) {
    return (float)(sample[0] * ground->height_scale);
}

/* Metres of water over the ground; 0 where it is dry. */
static inline float chunk_ground_depth(const chunk_ground *ground, const float *sample) {
    const float depth = ground->has_water ? sample[1] : ground->has_sea ? -sample[0] : 0;
    return depth > 0 ? (float)(depth * ground->height_scale) : 0;
}

/* Rounds down. divisor is positive. */
static inline position position_divide(position value, position divisor) {
    const position quotient = value / divisor;
    return quotient - (quotient * divisor > value);
}

#endif
