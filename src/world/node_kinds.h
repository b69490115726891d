/* The functions that build each kind of node. nodes.c has their table. */
#ifndef WORLD_NODE_KINDS_H
#define WORLD_NODE_KINDS_H

#include "recipe/recipe.h"
#include "world/graph_build.h"
#include "world/nodes.h"

node_builder *node_kind_builder(int kind);

/* node_sources.c */
node_builder build_noise, build_fractal, build_constant, build_checkerboard, build_gradient,
    build_distance, build_latitude, build_slope;

/* node_quantile.c */
node_builder build_quantile;

/* node_math.c */
node_builder build_add, build_subtract, build_multiply, build_multiply_add, build_divide,
    build_modulus, build_min, build_max, build_smooth_min, build_smooth_max, build_power,
    build_fade, build_select, build_abs, build_sqrt, build_clamp, build_remap, build_curve,
    build_terrace, build_pingpong;

/* node_domain.c */
node_builder build_scale, build_offset, build_rotate, build_warp, build_scroll,
    build_cellular_lookup, build_seed_offset, build_set_time, build_drop_time;

/* node_erosion.c */
node_builder build_erosion;

/* node_drainage.c */
node_builder build_drainage, build_drainage_output;

/* A recipe from those of a node's inputs that are parameters of noise; the rest are defaults. */
recipe node_recipe(const node_call *call, noise_type type);

/* The node's domain, with the seed that its "seed" input asks for. */
domain node_seeded_domain(const node_call *call);

/* The keywords of inputs. */
typedef enum { EASE_NONE, EASE_CLAMP, EASE_SMOOTH } easing;
typedef enum { FADING_LINEAR, FADING_SMOOTH } fading;
typedef enum { WARP_INDEPENDENT, WARP_PROGRESSIVE } warp_mode;

#endif
