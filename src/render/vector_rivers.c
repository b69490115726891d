/* Rivers, as lines from one confluence to the next. They go on through lakes and end at the sea. */
#include <math.h>
#include <stdlib.h>

#include "drainage/lines.h"
#include "render/vector.h"

enum {
    LEAST_SAMPLES = 160, /* whose rain makes a line */
    MARGIN = VECTOR_BORDER * VECTOR_CELL,
    FAR_MARGIN = 512, /* a segment is cut here, when a cell is that long */
    MOST_BYTES = 48 * 1024,
};

typedef struct {
    river_lines lines;
    double origin[2], scale; /* from cells to tile units */
    int *inflows;            /* of each segment, from those that are drawn */
    mvt_point *room;
} network;

static double units(const network *net, int axis, double cells) {
    return net->origin[axis] + cells * net->scale;
}

/* The part of a segment within margin of the tile. Returns false if there is none. */
static bool clip(const network *net, const river_segment *segment, int margin, mvt_point ends[2]) {
    const double from[2] = {units(net, 0, segment->x), units(net, 1, segment->y)};
    const double along[2] = {units(net, 0, segment->to_x) - from[0],
                             units(net, 1, segment->to_y) - from[1]};
    double shares[2] = {0, 1};
    for (int axis = 0; axis < 2; axis++) {
        const double step = along[axis] != 0 ? along[axis] : 1e-9;
        const double low = (-margin - from[axis]) / step;
        const double high = (MVT_EXTENT + margin - from[axis]) / step;
        const double enters = step > 0 ? low : high;
        const double leaves = step > 0 ? high : low;
        shares[0] = enters > shares[0] ? enters : shares[0];
        shares[1] = leaves < shares[1] ? leaves : shares[1];
    }
    if (shares[0] > shares[1])
        return false;
    for (int n = 0; n < 2; n++)
        ends[n] = (mvt_point){(int32_t)floor(from[0] + along[0] * shares[n] + 0.5),
                              (int32_t)floor(from[1] + along[1] * shares[n] + 0.5)};
    return true;
}

/* Keeps the segments on land that come near the tile. */
static void keep_drawn(network *net) {
    river_lines *lines = &net->lines;
    int kept = 0;
    for (int n = 0; n < lines->count; n++) {
        mvt_point ends[2];
        if (lines->segments[n].metres > 0 && clip(net, &lines->segments[n], MARGIN, ends))
            lines->segments[kept++] = lines->segments[n];
    }
    lines->count = kept;
}

/* Whether the next segment carries on the line of this one. */
static bool goes_on(const network *net, const river_segment *segment) {
    if (segment->next < 0 || net->inflows[segment->next] > 1)
        return false;
    const river_segment *next = &net->lines.segments[segment->next];
    return next->in_lake == segment->in_lake && ilogbf(next->area) == ilogbf(segment->area) &&
           fabs(units(net, 0, next->x) - MVT_EXTENT / 2.0) <= MVT_EXTENT / 2.0 + FAR_MARGIN &&
           fabs(units(net, 1, next->y) - MVT_EXTENT / 2.0) <= MVT_EXTENT / 2.0 + FAR_MARGIN;
}

static void add_reach(const network *net, const river_segment *segment, mvt_layer *layer) {
    int count = 0;
    for (;; segment = &net->lines.segments[segment->next]) {
        clip(net, segment, FAR_MARGIN, net->room + count++);
        if (!goes_on(net, segment))
            break;
    }
    count = polyline_simplify(net->room, count + 1, VECTOR_TOLERANCE);
    if (count > 1)
        mvt_add_part(layer, MVT_LINE, net->room, count);
    mvt_add_feature(layer, MVT_LINE,
                    (double[]){vector_round(segment->area / 1e6), vector_round(segment->width_m),
                               segment->in_lake});
}

static void add_reaches(const network *net, mvt_layer *layer) {
    const river_segment *all = net->lines.segments;
    for (int n = 0; n < net->lines.count; n++)
        if (all[n].next >= 0)
            net->inflows[all[n].next]++;
    for (int n = 0; n < net->lines.count && mvt_layer_bytes(layer) < MOST_BYTES; n++)
        if (all[n].main < 0 || !goes_on(net, &all[all[n].main]))
            add_reach(net, &all[n], layer);
}

bool vector_rivers(const vector_ground *ground, mvt_layer *layer) {
    const drainage_reader *reader = field_plan_drainage(ground->plan);
    if (!reader)
        return true;
    const position width = POSITION_ONE >> ground->grid.zoom;
    const position border = width / VECTOR_STEPS * VECTOR_BORDER;
    const position x = ground->grid.x * width;
    const position y = ground->grid.y * width;
    network net = {.scale = ldexp(MVT_EXTENT, ground->grid.zoom - reader_level(reader))};
    const double cells_per_sample = fmax(1, VECTOR_CELL / net.scale);
    if (!lines_read(reader, (reader_span){x - border, x + width + border},
                    (reader_span){y - border, y + width + border},
                    (float)(LEAST_SAMPLES * cells_per_sample * cells_per_sample), &net.lines))
        return false;
    net.origin[0] = ldexp(position_to_double(net.lines.x - x), ground->grid.zoom) * MVT_EXTENT;
    net.origin[1] = ldexp(position_to_double(net.lines.y - y), ground->grid.zoom) * MVT_EXTENT;
    keep_drawn(&net);
    lines_link(&net.lines);
    net.inflows = calloc((size_t)net.lines.count + 1, sizeof *net.inflows);
    net.room = calloc((size_t)net.lines.count + 1, sizeof *net.room);
    const bool ready = net.inflows && net.room;
    if (ready)
        add_reaches(&net, layer);
    free(net.inflows);
    free(net.room);
    free(net.lines.segments);
    return ready;
}
