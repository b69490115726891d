/* The lifetime of a world. world_read.c makes one. */
#include "world/world.h"

#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "world/graph.h"

static void free_nodes(struct world_graph *graph) {
    for (int i = 0; i < graph->node_count; i++) {
        free(graph->nodes[i].inputs);
        free(graph->nodes[i].curve);
    }
    free(graph->nodes);
}

size_t world_bytes(const world *source) {
    /* Its document holds an item for every two characters, at worst. */
    const size_t per_character = sizeof(cJSON);
    size_t bytes = sizeof *source + (source->text ? strlen(source->text) * per_character : 0);
    for (int i = 0; i < source->graph->node_count; i++)
        bytes +=
            sizeof(world_node) + (size_t)source->graph->nodes[i].input_count * sizeof(node_input);
    return source->built_in ? 0 : bytes;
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
