/* .terrain: a header for culling, the vertices as 15-bit steps, the triangles, the vertices of each
 * edge, and the normals. */
#include "encode/quantized_mesh.h"

#include <math.h>
#include <stdlib.h>

#include "base/exact.h"
#include "encode/format.h"

enum { VERTICES = MESH_SIDE * MESH_SIDE, CORNERS = 6 * MESH_STEPS * MESH_STEPS, TOP = 32767 };

static const double radii[3] = {6378137, 6378137, 6356752.3142451793};

typedef struct {
    const mesh_tile *tile;
    double lon[MESH_SIDE][2], lat[MESH_SIDE][2]; /* cosine and sine */
    float low, high;
    double places[VERTICES][3]; /* from the Earth's centre */
    /* The format wants vertices in the order in which triangles first use them. */
    uint16_t order[VERTICES], number[VERTICES];
} mesh;

_Static_assert(sizeof(mesh) <= MESH_SCRATCH_BYTES, "raise MESH_SCRATCH_BYTES");

static const float *metres_at(const mesh *grid, int vertex) {
    return grid->tile->metres + (vertex / MESH_SIDE + 1) * MESH_SAMPLED_SIDE + vertex % MESH_SIDE +
           1;
}

/* The vertex at a corner of a triangle; they turn anticlockwise. */
static int corner_vertex(int corner) {
    static const int offsets[6] = {0, 1, MESH_SIDE, MESH_SIDE, 1, MESH_SIDE + 1};
    const int cell = corner / 6;
    return cell / MESH_STEPS * MESH_SIDE + cell % MESH_STEPS + offsets[corner % 6];
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void place_vertex(mesh *grid, int vertex) {
    const double *lon = grid->lon[vertex % MESH_SIDE];
    const double *lat = grid->lat[vertex / MESH_SIDE];
    const double up[3] = {lat[0] * lon[0], lat[0] * lon[1], lat[1]};
    const double scaled[3] = {up[0] * radii[0], up[1] * radii[1], up[2] * radii[2]};
    const double length = sqrt(dot(scaled, scaled));
    const float metres = *metres_at(grid, vertex);
    for (int axis = 0; axis < 3; axis++)
        grid->places[vertex][axis] = scaled[axis] * radii[axis] / length + up[axis] * metres;
    grid->low = metres < grid->low ? metres : grid->low;
    grid->high = metres > grid->high ? metres : grid->high;
}

static void lay_out(mesh *grid) {
    for (int n = 0; n < MESH_SIDE; n++) {
        const double along = grid->tile->width * n / MESH_STEPS;
        grid->lon[n][0] = exact_cos_turns((grid->tile->west + along) / 360);
        grid->lon[n][1] = exact_sin_turns((grid->tile->west + along) / 360);
        grid->lat[n][0] = exact_cos_turns((grid->tile->south + along) / 360);
        grid->lat[n][1] = exact_sin_turns((grid->tile->south + along) / 360);
    }
    grid->low = grid->high = *metres_at(grid, 0);
    for (int vertex = 0; vertex < VERTICES; vertex++)
        place_vertex(grid, vertex);
    for (int corner = 1, count = 1; corner < CORNERS; corner++) {
        const int vertex = corner_vertex(corner);
        if (vertex > 0 && grid->number[vertex] == 0) {
            grid->order[count] = (uint16_t)vertex;
            grid->number[vertex] = (uint16_t)count++;
        }
    }
}

/* Where the ellipsoid is a unit ball: a point over the tile's middle that is below the horizon only
 * when all of the tile is. It lies on the farthest of the vertices' tangents. */
static void find_horizon_point(const mesh *grid, double out[3]) {
    const double farthest = 1e6; /* for a tile that reaches a quarter of the way round */
    for (int axis = 0; axis < 3; axis++)
        out[axis] = grid->places[VERTICES / 2][axis] / radii[axis];
    const double middle = fmax(sqrt(dot(out, out)), 1e-9);
    double least_cosine = 1;
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        const double *place = grid->places[vertex];
        const double scaled[3] = {place[0] / radii[0], place[1] / radii[1], place[2] / radii[2]};
        const double length = fmax(sqrt(dot(scaled, scaled)), 1e-9);
        const double apart = dot(scaled, out) / (length * middle);
        const double dip = length > 1 ? 1 / length : 1;
        least_cosine =
            fmin(least_cosine, apart * dip - sqrt(fmax(0, 1 - apart * apart) * (1 - dip * dip)));
    }
    for (int axis = 0; axis < 3; axis++)
        out[axis] /= middle * fmax(least_cosine, 1 / farthest);
}

static void append_header(const mesh *grid, buffer *out) {
    const double *centre = grid->places[VERTICES / 2];
    double widest = 0;
    double horizon[3];
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        const double *place = grid->places[vertex];
        const double apart[3] = {place[0] - centre[0], place[1] - centre[1], place[2] - centre[2]};
        widest = fmax(widest, dot(apart, apart));
    }
    find_horizon_point(grid, horizon);
    buffer_append(out, centre, sizeof horizon);
    buffer_append(out, (float[]){grid->low, grid->high}, 2 * sizeof(float));
    buffer_append(out, centre, sizeof horizon);
    buffer_append(out, &(double){sqrt(widest)}, sizeof(double));
    buffer_append(out, horizon, sizeof horizon);
}

static void append_short(buffer *out, int value) {
    buffer_append(out, &(uint16_t){(uint16_t)value}, sizeof(uint16_t));
}

static void append_count(buffer *out, uint32_t count) {
    buffer_append(out, &count, sizeof count);
}

/* Axis 0 is east, 1 north and 2 up. */
static int quantize(const mesh *grid, int vertex, int axis) {
    if (axis < 2)
        return ((axis ? vertex / MESH_SIDE : vertex % MESH_SIDE) * TOP + MESH_STEPS / 2) /
               MESH_STEPS;
    const double span = (double)grid->high - grid->low;
    return span > 0 ? (int)(((double)*metres_at(grid, vertex) - grid->low) / span * TOP + 0.5) : 0;
}

static void append_vertices(const mesh *grid, buffer *out) {
    append_count(out, VERTICES);
    for (int axis = 0; axis < 3; axis++) {
        for (int n = 0, last = 0; n < VERTICES; n++) {
            const int step = quantize(grid, grid->order[n], axis) - last;
            append_short(out, step < 0 ? -2 * step - 1 : 2 * step);
            last += step;
        }
    }
}

static void append_triangles(const mesh *grid, buffer *out) {
    /* West, south, east and north: the first vertex, and the step to the next. */
    static const int edges[4][2] = {
        {0, MESH_SIDE}, {0, 1}, {MESH_STEPS, MESH_SIDE}, {MESH_STEPS * MESH_SIDE, 1}};
    append_count(out, CORNERS / 3);
    for (int corner = 0, unused = 0; corner < CORNERS; corner++) {
        const int back = unused - grid->number[corner_vertex(corner)];
        append_short(out, back);
        unused += back == 0;
    }
    for (int edge = 0; edge < 4; edge++) {
        append_count(out, MESH_SIDE);
        for (int n = 0; n < MESH_SIDE; n++)
            append_short(out, grid->number[edges[edge][0] + n * edges[edge][1]]);
    }
}

/* As a place on an octahedron whose lower half is folded out. */
static void append_normal(const mesh *grid, int vertex, buffer *out) {
    const double *lon = grid->lon[vertex % MESH_SIDE];
    const double *lat = grid->lat[vertex / MESH_SIDE];
    const float *at = metres_at(grid, vertex);
    const double run = 2 * grid->tile->width / MESH_STEPS / 360 * EXACT_TAU * radii[0];
    const bool at_pole = lat[0] < 1e-12;
    const double east = at_pole ? 0 : ((double)at[-1] - at[1]) / (run * lat[0]);
    const double north =
        at_pole ? 0 : ((double)at[-MESH_SAMPLED_SIDE] - at[MESH_SAMPLED_SIDE]) / run;
    const double outward = lat[0] - north * lat[1];
    const double normal[3] = {outward * lon[0] - east * lon[1], outward * lon[1] + east * lon[0],
                              lat[1] + north * lat[0]};
    const double sum = fabs(normal[0]) + fabs(normal[1]) + fabs(normal[2]);
    for (int axis = 0; axis < 2; axis++) {
        const double folded = copysign(1 - fabs(normal[1 - axis]) / sum, normal[axis]);
        const double share = normal[2] < 0 ? folded : normal[axis] / sum;
        buffer_append(out, &(uint8_t){(uint8_t)(share * 127.5 + 128)}, 1);
    }
}

void quantized_mesh_append(const mesh_tile *tile, buffer *out) {
    mesh *grid = calloc(1, sizeof *grid);
    if (!grid) {
        out->failed = true;
        return;
    }
    grid->tile = tile;
    lay_out(grid);
    append_header(grid, out);
    append_vertices(grid, out);
    append_triangles(grid, out);
    buffer_puts(out, "\1"); /* the extension that holds normals */
    append_count(out, 2 * VERTICES);
    for (int n = 0; n < VERTICES; n++)
        append_normal(grid, grid->order[n], out);
    free(grid);
}

const file_format format_terrain = {
    .name = "terrain",
    .content_type = "application/vnd.quantized-mesh",
    .traits = FORMAT_SHAPES | FORMAT_HEIGHTS,
};
