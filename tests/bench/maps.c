/* The map formats of planet, beside its own PNG tiles. Every tile is at a new place, and one side
 * has a hair more rain, so no tile finds its own drainage in the store. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "bench/bench.h"
#include "render/job.h"

typedef struct {
    const char *ending; /* the format and the query */
    const char *rain;
    int zoom, round;
    size_t bytes; /* of the last round */
} tile_run;

static void render_round(void *context) {
    tile_run *run = context;
    run->bytes = 0;
    run->round++;
    for (int place = 0; place < BENCH_PLACES; place++) {
        char target[256];
        buffer body;
        nt_error error;
        snprintf(target, sizeof target, "/v1/planet/42/%d/%d/%d.%s%crain=%s", run->zoom,
                 (bench_place_x(place) >> (12 - run->zoom)) + run->round,
                 bench_place_y(place) >> (12 - run->zoom), run->ending,
                 strchr(run->ending, '?') ? '&' : '?', run->rain);
        if (render_whole(&(render_input){.target = target}, &body, &error) != NT_OK)
            bench_fail("%s: %s", target, error.message);
        run->bytes += body.length;
        buffer_free(&body);
    }
}

typedef struct {
    const char *ours, *theirs;
    int zoom;
    bench_unit unit;
    double must;
} map_row;

static void print_row(const map_row *row) {
    char work[128];
    char beside[128];
    snprintf(work, sizeof work, "`%s` at zoom %d%s", row->ours, row->zoom,
             row->unit == BENCH_BYTES ? ": size" : "");
    snprintf(beside, sizeof beside, "`%s`", row->theirs);
    if (!bench_wanted(work))
        return;
    tile_run runs[2] = {{.ending = row->ours, .rain = "1", .zoom = row->zoom},
                        {.ending = row->theirs, .rain = "1.00001", .zoom = row->zoom}};
    double figures[2];
    if (row->unit == BENCH_SECONDS)
        bench_time((bench_side[]){{render_round, &runs[0]}, {render_round, &runs[1]}}, 2, figures);
    for (int side = 0; row->unit == BENCH_BYTES && side < 2; side++) {
        render_round(&runs[side]);
        figures[side] = (double)runs[side].bytes;
    }
    bench_print(&(bench_row){work, beside, row->unit, figures[0] / BENCH_PLACES,
                             figures[1] / BENCH_PLACES, true, .must = row->must});
}

void bench_maps(void) {
    static const map_row rows[] = {
        {"mvt", "png?style=terrarium", 6, BENCH_SECONDS, 1.5},
        {"mvt", "png?style=terrarium", 12, BENCH_SECONDS, 1.5},
        {"mvt?wrap=sphere", "png?style=terrarium&wrap=sphere", 12, BENCH_SECONDS, 1.5},
        {"mvt", "png?style=terrarium", 12, BENCH_BYTES, 0},
        {"jpg?style=natural", "png?style=natural", 6, BENCH_BYTES, 0.25},
        {"jpg?style=natural", "png?style=natural", 12, BENCH_BYTES, 0.25},
        {"webp?style=natural", "png?style=natural", 12, BENCH_BYTES, 0},
        {"jpg?style=natural", "png?style=natural", 12, BENCH_SECONDS, 0},
        {"webp?style=natural", "png?style=natural", 12, BENCH_SECONDS, 0},
    };
    bench_table("Map formats of `planet`");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        print_row(&rows[i]);
}
