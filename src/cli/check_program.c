/* Printing the program that a world compiles to, with each node's share of the cost. */
#include "cli/check_program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "field/field.h"
#include "plan/plan.h"
#include "program/listing.h"
#include "world/graph.h"
#include "world/nodes.h"

enum { TILE_SIZE = 256 };

/* For the work of no node: coordinates, holding the layer to ±1, and copying it out. */
static const char overhead_name[] = "(tile)";

typedef struct {
    const char *name, *kind;
    int operations;
    double cost_ns;
} node_share;

static bool is_listed(const sample_plan *plan, int index) {
    return plan->placements[index].live && !op_is_fixed(&plan->program.ops[index]);
}

static int name_width(const world *source) {
    size_t width = strlen(overhead_name);
    for (int n = 0; n < source->graph->node_count; n++)
        if (width < strlen(source->graph->nodes[n].name))
            width = strlen(source->graph->nodes[n].name);
    return (int)width;
}

static nt_status print_operations(const world *source, const sample_plan *plan, nt_error *error) {
    const int width = name_width(source);
    printf("  %-6s %7s  %-*s  %s\n", "result", "ns", width, "node", "operation");
    for (int i = 0; i < plan->program.count; i++) {
        if (!is_listed(plan, i))
            continue;
        const int node = plan->program.ops[i].origin;
        buffer text = {0};
        listing_write_op(&plan->program, i, &text);
        const bool failed = text.failed;
        if (!failed)
            printf("  r%-5d %7.2f  %-*s  %s\n", i, plan_op_cost_ns(plan, i), width,
                   node < 0 ? overhead_name : source->graph->nodes[node].name, text.data);
        buffer_free(&text);
        if (failed)
            return error_no_memory(error);
    }
    return NT_OK;
}

static int costliest_first(const void *a, const void *b) {
    const node_share *left = a;
    const node_share *right = b;
    return left->cost_ns == right->cost_ns  ? strcmp(left->name, right->name)
           : left->cost_ns < right->cost_ns ? 1
                                            : -1;
}

/* Fills in one share for each node and one for the overhead, and returns how many that is. */
static int find_shares(const world *source, const sample_plan *plan, node_share *shares) {
    const int count = source->graph->node_count;
    for (int n = 0; n < count; n++) {
        const world_node *node = &source->graph->nodes[n];
        shares[n] = (node_share){.name = node->name, .kind = node_kind_name(node->kind)};
    }
    node_share *overhead = &shares[count];
    *overhead = (node_share){.name = overhead_name, .kind = "-", .cost_ns = plan->cost_ns};
    for (int i = 0; i < plan->program.count; i++) {
        const int node = plan->program.ops[i].origin;
        (node < 0 ? overhead : &shares[node])->operations += is_listed(plan, i);
        if (node >= 0) {
            shares[node].cost_ns += plan_op_cost_ns(plan, i);
            overhead->cost_ns -= plan_op_cost_ns(plan, i);
        }
    }
    qsort(shares, (size_t)count + 1, sizeof *shares, costliest_first);
    return count + 1;
}

static void print_shares(const world *source, const sample_plan *plan) {
    node_share shares[WORLD_MAX_NODES + 1];
    const int count = find_shares(source, plan, shares);
    const int width = name_width(source);
    printf("\n  %6s %7s  %-*s  %10s  %s\n", "share", "ns", width, "node", "operations", "type");
    for (const node_share *s = shares; s < shares + count; s++)
        if (s->operations > 0)
            printf("  %5.1f%% %7.2f  %-*s  %10d  %s\n", 100 * s->cost_ns / plan->cost_ns,
                   s->cost_ns, width, s->name, s->operations, s->kind);
    printf("\n  estimate: %.2f ns a sample, %.2f ms a tile\n", plan->cost_ns,
           plan->cost_ns * TILE_SIZE * TILE_SIZE / 1e6);
}

static nt_status read_choice(program_choice choice, field_spec *spec, int *zoom, nt_error *error) {
    param_value level = {0};
    nt_status status = NT_OK;
    if (choice.zoom)
        status = param_parse(&field_params[FIELD_ZOOM], choice.zoom, &level, error);
    if (status == NT_OK && choice.layer)
        status = field_spec_set(spec, "layer", choice.layer, error);
    if (status == NT_OK && choice.wrap)
        status = field_spec_set(spec, "wrap", choice.wrap, error);
    *zoom = (int)level.number;
    return status == NT_OK ? field_spec_finish(spec, FIELD_SCOPE_TILES, error) : status;
}

nt_status check_print_program(const world *source, program_choice choice, nt_error *error) {
    field_spec spec;
    field_spec_init_world(&spec, source, 0);
    int zoom = 0;
    nt_status status = read_choice(choice, &spec, &zoom, error);
    if (status != NT_OK)
        return status;
    const field_grid grid = field_grid_of(&spec, zoom, 0, 0, TILE_SIZE);
    field_plan *plan = NULL;
    if ((status = field_plan_grid(&spec, &grid, &plan, error)) != NT_OK)
        return status;
    printf("  program: layer %s, zoom %d, wrap %s\n\n", source->layers[spec.layer].name, zoom,
           field_params[FIELD_WRAP].keywords[spec.values[FIELD_WRAP].keyword]);
    if ((status = print_operations(source, field_plan_code(plan), error)) == NT_OK)
        print_shares(source, field_plan_code(plan));
    field_plan_free(plan);
    return status;
}
