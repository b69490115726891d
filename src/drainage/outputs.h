/* What a pyramid gives at each place. */
#ifndef DRAINAGE_OUTPUTS_H
#define DRAINAGE_OUTPUTS_H

typedef enum {
    GROUND_HEIGHT, /* metres, of the beds where there is water */
    GROUND_WATER,  /* metres of water over that */
    GROUND_FLOW,   /* the logarithm to base 10 of the catchment, in square metres */
    GROUND_RAIN,
    GROUND_SLOPE, /* rise over run; 0 in and beside water */
    GROUND_PLAIN, /* 1 on a flood plain, and 0 off it */
    /* Metres in from the edge of a lake or river, and negative outside. A river narrower than a
     * cell counts only in a close view. */
    GROUND_SHORE,
    GROUND_WARMTH,
    GROUND_COUNT,
} ground_output;

extern const char *const ground_output_names[GROUND_COUNT + 1]; /* ends with NULL */

/* Where to put each output, or NULL if it is not wanted. */
typedef struct {
    float *outputs[GROUND_COUNT];
} ground_planes;

#endif
