/* Places for trees and rocks: on dry ground, and never closer than a gap. */
#ifndef FIELD_SCATTER_H
#define FIELD_SCATTER_H

#include "field/chunk.h"

enum { SCATTER_MAX_GAPS = 256 }; /* across a chunk */

#define SCATTER_GAP_ROW                                                                            \
    "gap", PARAM_NUMBER, .min = 0.1, 1e6, .fallback = 8,                                           \
                         .help = "The least distance between scattered points, in metres."
#define SCATTER_RANGE_ROW                                                                          \
    "range", PARAM_POINT,                                                                          \
        .min = 2, 2, .fallback_note = "-1,1 with a layer; or else no thinning",                    \
        .help = "Thins the points: none is kept where the layer has the first value, and all are " \
                "at the second. Heights are in metres."

typedef struct {
    double gap;
    param_value range; /* of SCATTER_RANGE_ROW; it need not be given */
} scatter_options;

/* Cheap. */
nt_status scatter_check(const field_spec *spec, const chunk_layout *layout,
                        const scatter_options *options, nt_error *error);

/* The most points that a chunk of this width can have. */
size_t scatter_bound(double metres, double gap);

/* Immutable: threads may share it. */
typedef struct {
    chunk_frame frame;
    chunk_ground ground;
    double gap;
    uint64_t seed;
    double range[2];     /* in the layer's values; equal for no thinning */
    int channels;        /* of layers */
    int thinning, biome; /* channels; biome is -1 if there is none */
    field_plan *layers;  /* chunk_ground_spec's, and those two */
    field_plan *heights;
} scatter_plan;

/* The options have been checked. The caller frees the plan, even if this fails. */
nt_status scatter_plan_init(scatter_plan *plan, const field_spec *spec, const chunk_frame *frame,
                            const scatter_options *options, nt_error *error);
void scatter_plan_free(scatter_plan *plan);

/* Estimates for one chunk, as field_plan_cost_ns counts; and the memory besides its points. */
double scatter_plan_cost_ns(const scatter_plan *plan);
size_t scatter_plan_scratch_bytes(const scatter_plan *plan);

/* Writes x, y and id of the candidates of a chunk: at most scatter_bound. False when out of memory.
 */
bool scatter_throw(const scatter_plan *plan, int64_t x, int64_t y, nt_scatter_point *out,
                   size_t *count);

/* Drops those of *count candidates that are wet or thinned out, and fills in the others. */
bool scatter_settle(const scatter_plan *plan, nt_scatter_point *points, size_t *count);

#endif
