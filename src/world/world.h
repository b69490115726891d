/* A world: a checked graph of nodes, with named layers and knobs. Immutable and counted by
 * reference, so threads share one freely. */
#ifndef WORLD_WORLD_H
#define WORLD_WORLD_H

#include "base/param.h"

#define DEFAULT_HEIGHT_SCALE 4000 /* metres */
#define EQUATOR_METRES 40075016.686

enum {
    WORLD_FORMAT_VERSION = 1,
    WORLD_MAX_BYTES = 256 * 1024,
    WORLD_MAX_NODES = 512,
    WORLD_MAX_DEPTH = 64,
    WORLD_MAX_KNOBS = 16,
    WORLD_MAX_LAYERS = 16,
    WORLD_MAX_NAME = 64,
};

typedef struct {
    const char *name;
    const char *help;
    /* The defaults for pictures of this layer, as in a URL, or NULL. Whoever draws checks them. */
    const char *style;
    const char *ramp;
    int node;
} world_layer;

typedef struct world {
    const char *name;
    const char *description;
    double height_scale; /* metres */
    double unit_m;       /* metres in a world unit */
    bool states_unit;    /* and so its meshes are true to scale by default */
    bool earthlike;      /* its slopes are those of real ground, and shading may count on that */
    bool built_in;
    const char *text; /* the whole world as compact, strict JSON */
    int layer_count;  /* the first is "height" */
    world_layer layers[WORLD_MAX_LAYERS];
    int knob_count;
    param knobs[WORLD_MAX_KNOBS];
    struct world_graph *graph;
} world;

/* Reads and checks the bytes of a world file. A message gives the line and the path to the fault.
 * The caller holds the one reference to *out. */
nt_status world_parse(const char *name, const char *bytes, size_t length, const world **out,
                      nt_error *error);

/* Both take NULL, and do nothing to a built-in world. */
const world *world_retain(const world *source);
void world_release(const world *source);

/* A bound on the memory that a reference keeps from being freed. */
size_t world_bytes(const world *source);

/* The built-in worlds, each read on first use. NULL when there is no such world, or no memory. */
int world_built_in_count(void);
const char *world_built_in_name(int index);
const world *world_built_in(const char *name);

#endif
