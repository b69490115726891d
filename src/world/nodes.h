/* The kinds of node that a world is made of, as the loader, the catalog and the schema see them. */
#ifndef WORLD_NODES_H
#define WORLD_NODES_H

#include "base/param.h"

/* NODE_MAX_INPUTS sizes only arrays on the stack, and may be raised freely. */
enum { NODE_MAX_INPUTS = 32, NODE_MAX_CURVE_POINTS = 32 };

/* Bits of an input's scope. Any numeric input may name a knob or another node. */
enum {
    NODE_INPUT_REQUIRED = 1,
    NODE_INPUT_UNIFORM = 2, /* what it names must not vary with position */
    NODE_INPUT_CURVE = 4,   /* a list of [x, y] pairs */
};

int node_kind_count(void);
const char *node_kind_name(int kind);
const char *node_kind_help(int kind);

/* Fills inputs and returns how many there are. */
int node_kind_inputs(int kind, param inputs[NODE_MAX_INPUTS]);

/* Appends the JSON Schema of world files. */
void node_write_schema(buffer *out);

#endif
