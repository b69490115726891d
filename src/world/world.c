/* The lifetime of a world. world_read.c makes one. */
#include "world/world.h"

#include <stdlib.h>

#include "base/assert.h"
#include "world/graph.h"

static void free_nodes(struct world_graph *graph) {
    for (int i = 0; i < graph->node_count; i++) {
        free(graph->nodes[i].inputs);
        free(graph->nodes[i].curve);
    }
    free(graph->nodes);
}

const world *world_retain(const world *source) {
    if (source && !source->built_in)
        atomic_fetch_add(&source->graph->references, 1);
    return source;
}

void world_release(const world *source) {
    if (!source || source->built_in)
        return;
    const int references = atomic_fetch_sub(&source->graph->references, 1);
    ASSERT(references > 0);
    if (references > 1)
        return;
    free_nodes(source->graph);
    json_free(source->graph->document);
    free((char *)source->text);
    free((world *)source);
}
