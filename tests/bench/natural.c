/* style=natural beside the heights of the same tiles. The store is emptied for each run, so both
 * sides work out their drainage, and neighbours share it as they would in a daemon. */
#include <stdio.h>

#include "base/text.h"
#include "bench/bench.h"
#include "drainage/store.h"
#include "render/job.h"

enum { SIDE = 4, TEXT_SIZE = 128 };

typedef struct {
    const char *world, *wrap, *style;
    int zoom;
    double at[3];
} subject;

static void render_block(void *context) {
    const subject *of = context;
    store_set_capacity(0);
    store_set_capacity(STORE_DEFAULT_BYTES);
    for (int n = 0; n < SIDE * SIDE; n++) {
        char target[TEXT_SIZE];
        snprintf(target, sizeof target, "/v1/%s/42/%d/%d/%d.png?wrap=%s&style=%s", of->world,
                 of->zoom, (int)(of->at[0] * (1 << of->zoom)) + n % SIDE,
                 (int)(of->at[1] * (1 << of->zoom)) + n / SIDE - SIDE / 2, of->wrap, of->style);
        buffer body = {0};
        nt_error error;
        if (render_whole(&(render_input){.target = target}, &body, &error) != NT_OK)
            bench_fail("%s: %s", target, error.message);
        buffer_free(&body);
    }
}

static void compare(const char *work, subject ours) {
    char params[TEXT_SIZE];
    snprintf(params, sizeof params, "wrap=%s", ours.wrap);
    nt_field *field = nt_field_create(ours.world, params, 42, NULL);
    if (nt_field_place(field, "valley", ours.at, NULL) != NT_OK)
        bench_fail("%s has no valley", ours.world);
    nt_field_destroy(field);
    subject theirs = ours;
    theirs.style = "terrarium";
    double seconds[2];
    bench_time((bench_side[]){{render_block, &ours}, {render_block, &theirs}}, 2, seconds);
    bench_print(&(bench_row){work, "`terrarium`", BENCH_SECONDS, seconds[0] / (SIDE * SIDE),
                             seconds[1] / (SIDE * SIDE), true, 1.75, 0});
}

void bench_natural(void) {
    static const struct {
        const char *work;
        subject ours;
    } rows[] = {
        {"`planet?wrap=sphere`, zoom 4", {"planet", "sphere", "natural", .zoom = 4}},
        {"`planet?wrap=sphere`, zoom 12", {"planet", "sphere", "natural", .zoom = 12}},
        {"`planet`, zoom 12", {"planet", "none", "natural", .zoom = 12}},
        {"`planet?wrap=sphere`, zoom 17", {"planet", "sphere", "natural", .zoom = 17}},
    };
    bench_table("`style=natural`, for each of 16 tiles at a valley");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (bench_wanted(rows[i].work))
            compare(rows[i].work, rows[i].ours);
}
