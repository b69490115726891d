/* Where a river or stream passes through a cell. Channels form trees: each flows into that of one
 * of the eight cells around it, which is no higher unless both are in the deep sea. A channel's
 * level is its cell's height, and the rest of it is packed into two words. */
#ifndef DRAINAGE_CHANNEL_H
#define DRAINAGE_CHANNEL_H

#include <stdint.h>

/* A way out of a cell is a step of -1, 0 or 1 along each axis. */
#define WAY(x, y) ((x) + 1 + 4 * ((y) + 1))
enum { WAY_NONE = WAY(0, 0), WAY_BITS = 15, WAY_COUNT = 8 };

/* Clockwise from east. The odd ones are diagonal. */
static const int ways[WAY_COUNT] = {WAY(1, 0),  WAY(1, 1),   WAY(0, 1),  WAY(-1, 1),
                                    WAY(-1, 0), WAY(-1, -1), WAY(0, -1), WAY(1, -1)};

static inline int way_x(int way) {
    return (way & 3) - 1;
}

static inline int way_y(int way) {
    return (way >> 2 & 3) - 1;
}

static inline int way_step(int way, int stride) {
    return way_y(way) * stride + way_x(way);
}

/* A course is a way, and above it the place that the channel passes through: two signed fields, in
 * cells from the centre. |x| + |y| stays below 1/2, so that no two channels cross. A channel with
 * no way ends, in the deep sea or in a lake with no outlet. */
enum { COURSE_X_SHIFT = 20, COURSE_Y_SHIFT = 8, COURSE_FIELD = 0xfff, COURSE_UNIT = 2048 };

/* A flow is the top halves of two floats: the catchment in square metres, and below it the same
 * weighted by rain. A cell with no channel has a flow of 0, and no way. */
#define FLOW_AREA 0xffff0000U

typedef struct {
    int way;
    float x, y;
    float area, wet_area;
} channel;

static inline float float_of_bits(uint32_t bits) {
    const union {
        uint32_t bits;
        float value;
    } number = {bits};
    return number.value;
}

static inline channel channel_of(uint32_t course, uint32_t flow) {
    return (channel){
        (int)(course & WAY_BITS), (float)((int32_t)course >> COURSE_X_SHIFT) / COURSE_UNIT,
        (float)((int32_t)(course << (COURSE_X_SHIFT - COURSE_Y_SHIFT)) >> COURSE_X_SHIFT) /
            COURSE_UNIT,
        float_of_bits(flow & FLOW_AREA), float_of_bits(flow << 16)};
}

#endif
