/* Compiling the nodes of a world into operations. */
#ifndef WORLD_GRAPH_BUILD_H
#define WORLD_GRAPH_BUILD_H

#include "recipe/domain.h"
#include "world/graph.h"

/* A world with all that a URL settles about it. It is plain data: a copy stays good for as long as
 * its world is retained, so a node may keep one and compile more of the graph much later. */
typedef struct {
    const world *world;
    double knobs[WORLD_MAX_KNOBS];
    uint64_t seed;
    sampling how; /* of the field that is being compiled */
    bool trial;   /* only to find faults: nothing is run, so quantiles are not worked out */
    /* Those that have been worked out so far, by node. */
    struct {
        float values[WORLD_MAX_NODES];
        bool known[WORLD_MAX_NODES];
    } quantiles;
} world_instance;

/* The work that one compilation has done, with all that it started. Begin it at zero. */
typedef struct {
    int visits;
    double quantile_ns;
    const node_call *reader; /* the node whose plan of its own is being compiled, or NULL */
} graph_effort;

/* The values of some layers in a domain, held to ±1. They share the nodes that they have in common.
 * A fault is left in the program. */
void graph_build_layers(program *p, world_instance *instance, const int *layers, int count,
                        const domain *in, ref *out);
ref graph_build_layer(program *p, world_instance *instance, int layer, const domain *in);

/* Makes a plan of its own with a channel for each of count nodes, to be run on windows of a grid
 * with this spacing. They are read with the instance's seed, wrap and loop, at t = w = 0, and are
 * not held to ±1. It adds to the instance's quantiles, so each thread needs its own copy of that.
 * The caller frees the plan, even if this fails. */
nt_status graph_plan(world_instance *instance, graph_effort *effort, const int *nodes, int count,
                     double spacing, sample_plan *out, nt_error *error);

/* What a kind of node is given to build itself from. */
struct node_call {
    program *p;
    world_instance *instance;
    graph_effort *effort;
    const world_node *node;
    const node_call *outer; /* of the node that reads this one, or NULL */
    const domain *in;
    ref *built; /* by node: its value in this domain, or REF_NONE */
};

/* An input by its name, held to the range of its row. */
ref node_value(const node_call *call, const char *name);
/* The same, read in another domain. */
ref node_value_in(const node_call *call, const char *name, const domain *other);
/* An input that must not vary with position. */
double node_number(const node_call *call, const char *name);
/* The index of the keyword that an input has. */
int node_keyword(const node_call *call, const char *name);

/* An input as it was read. NULL if this kind of node has no such input. */
const node_input *node_input_named(const node_call *call, const char *name);
/* The number or knob of an input that names no node. */
double node_plain_number(const node_call *call, const node_input *input);

#endif
