/* From a spec to the program that gives its channels. */
#ifndef FIELD_COMPILE_H
#define FIELD_COMPILE_H

#include "field/domain.h"
#include "field/spec.h"

enum { FIELD_MAX_CHANNELS = 3 };

/* How a field is going to be read. */
typedef struct {
    bool on_grid;
    int axes;       /* 2..4 of x, y, t, w */
    int given_axes; /* for points: how many of these each point has */
    double spacing;
    /* For a quantile node: the node to read in place of the layer, and those already found. */
    int node;
    struct quantiles *quantiles;
    bool trial; /* only to find faults: quantiles are not worked out */
} reading;

typedef struct {
    program program;
    int input_count;
    ref inputs[NOISE_MAX_AXES];
    int channels;
    ref outputs[FIELD_MAX_CHANNELS];
    bool unit_range; /* the channels are values, within ±1 but for rounding */
} compiled_field;

/* The caller frees out->program, which holds the error if there is one. */
void compile_field(const field_spec *spec, const reading *how, compiled_field *out);

#endif
