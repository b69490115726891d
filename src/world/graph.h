/* The inside of a world. */
#ifndef WORLD_GRAPH_H
#define WORLD_GRAPH_H

#include <stdatomic.h>

#include "base/json.h"
#include "program/program.h"
#include "world/world.h"

typedef struct node_call node_call;

/* Adds the operations of one node to a program, and returns its value. */
typedef ref node_builder(const node_call *call);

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
    node_builder *build; /* that of its kind */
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

/* The node with this name in any letter case. The message of a failure suggests the nearest. */
nt_status graph_find(const world *in, const char *name, int *node, nt_error *error);

#endif
