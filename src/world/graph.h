/* The inside of a world, and how its nodes are compiled. */
#ifndef WORLD_GRAPH_H
#define WORLD_GRAPH_H

#include <stdatomic.h>

#include "base/json.h"
#include "field/compile.h"
#include "world/nodes.h"

/* An input is a node, a knob, a keyword or a number: the first of these that is not -1. */
typedef struct {
    param row;
    int node, knob, keyword;
    double number;
    bool given;
} node_input;

typedef struct {
    const char *name;
    int kind;
    int line;
    int input_count;
    node_input *inputs;
    int curve_count;
    double (*curve)[2];
} world_node;

/* Names and texts point into the document. */
struct world_graph {
    atomic_int references;
    json_document *document;
    int node_count;
    world_node *nodes;
};

/* Reads the "nodes" object of a world whose knobs are read, and checks the graph's shape. */
nt_status graph_read(world *into, const cJSON *nodes, nt_error *error);
void graph_free_nodes(struct world_graph *graph);

/* The node with this name in any letter case. The message of a failure suggests the nearest. */
nt_status graph_find(const world *in, const char *name, int *node, nt_error *error);

/* The spec's layer, or the node that how names. */
ref graph_build(program *p, const field_spec *spec, const reading *how, const domain *in);

/* What a kind of node is given to build itself from. */
typedef struct {
    program *p;
    const world_node *node;
    const domain *in;
    struct graph_builder *builder;
    ref *built; /* the nodes that have been built in this domain */
} node_call;

typedef ref node_builder(const node_call *call);

/* An input by its name, held to the range of its row. */
ref node_value(const node_call *call, const char *name);
/* The same, read in another domain. */
ref node_value_in(const node_call *call, const char *name, const domain *other);
/* An input that must not vary with position. */
double node_number(const node_call *call, const char *name);
/* NULL if this kind of node has no such input. */
const node_input *node_input_named(const node_call *call, const char *name);
/* The value of an input below which a share of tile 0/0/0 lies, from size * size samples. */
double node_quantile(const node_call *call, const char *name, double share, int size);

#endif
