/* A square of samples from the layers of a field that tell what the land is like. */
#ifndef FIELD_SURVEY_H
#define FIELD_SURVEY_H

#include "field/field.h"

typedef enum {
    SURVEY_HEIGHT, /* metres */
    SURVEY_WATER,  /* metres; without that layer, whatever is below 0 is sea */
    SURVEY_FLOW,
    SURVEY_TEMPERATURE,
    SURVEY_MOISTURE,
    SURVEY_LAYER_COUNT,
} survey_layer;

/* Level L has 2^L cells to the world unit, and cell 0 starts at 0. */
typedef struct {
    int level;
    int64_t x, y;
} survey_cell;

typedef struct {
    survey_cell centre;
    int reach, side; /* side is 2 * reach + 1 */
    double cell_m;   /* on the ground, at the centre */
    double height_scale;
    float *layers[SURVEY_LAYER_COUNT]; /* NULL for those that were not read */
    float *shore;                      /* cells from land to water, or from water to land */
} survey;

/* The plans for surveys of one level, compiled when they are first needed. Start from zeros. */
typedef struct {
    field_plan *layers[SURVEY_LAYER_COUNT];
} survey_plans;

void survey_plans_free(survey_plans *plans);

/* The index of a layer in the spec's world, or -1. */
int survey_layer_of(const field_spec *spec, survey_layer layer);

/* Metres across a cell, on the ground. */
double survey_cell_m(const field_spec *spec, survey_cell cell);

size_t survey_bytes(int reach);

/* Reads the height, the water, and those of the other layers that the field has and that have their
 * bit in wanted. Adds its estimated time to *spent_ns. The caller frees *out, even on failure. */
nt_status survey_read(const field_spec *spec, survey_plans *plans, unsigned wanted,
                      survey_cell centre, int reach, survey *out, double *spent_ns,
                      nt_error *error);
void survey_free(survey *land);

#endif
