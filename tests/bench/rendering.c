/* Finished tiles with no HTTP: the worlds, the cost of size, and the gain from a second worker. */
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "bench/peer_noise.h"
#include "bench/peer_png.h"
#include "render/job.h"
#include "server/pool.h"

enum { TARGET_SIZE = 256 };

/* A sustained load: a kernel may keep a burst of some milliseconds on one core. */
enum { BATCH = 8192 };

static buffer render(const char *target) {
    buffer body = {0};
    nt_error error;
    if (render_whole(&(render_input){.target = target, .offline = true}, &body, &error) != NT_OK)
        bench_fail("%s: %s", target, error.message);
    return body;
}

static void render_and_drop(void *target) {
    buffer body = render(target);
    buffer_free(&body);
}

typedef struct {
    const char *world, *query;
    double must;
} world_row;

static void render_places(void *context) {
    const world_row *row = context;
    for (int place = 0; place < BENCH_PLACES; place++) {
        char target[TARGET_SIZE];
        snprintf(target, sizeof target, "/v1/%s/42/12/%d/%d.png%s", row->world,
                 bench_place_x(place), bench_place_y(place), row->query);
        render_and_drop(target);
    }
}

static void world_rows(void) {
    static const world_row rows[] = {
        {"terrain", "", 1},
        {"terrain", "?wrap=sphere", 3},
        {"terrain", "?style=terrarium", 1},
        {"terrain", "?style=terrarium&wrap=sphere", 3},
        {"islands", "", 0},
        {"clouds", "", 0},
        {"marble", "", 0},
        {"wood", "", 0},
        {"fire", "", 0},
        {"caves", "", 0},
    };
    bench_table("Worlds at zoom 12, rendered and encoded");
    uint8_t *gray = bench_allocate(TILE_SAMPLES + 64);
    buffer noise = render("/v1/perlin/42/0/0/0.r16?frequency=1&octaves=6");
    for (int i = 0; i < TILE_SAMPLES; i++)
        gray[i] = (uint8_t)noise.data[2 * i + 1];
    peer_png image = {gray, TILE_SIZE, TILE_SIZE, 1, 1, {0}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        world_row row = rows[i];
        char work[TARGET_SIZE];
        snprintf(work, sizeof work, "`%s%s`", row.world, row.query);
        if (!bench_wanted(work))
            continue;
        double seconds[2];
        bench_time((bench_side[]){{render_places, &row}, {peer_png_libpng, &image}}, 2, seconds);
        bench_print(&(bench_row){work, "libpng encoding one `gray` noise tile", BENCH_SECONDS,
                                 seconds[0] / BENCH_PLACES, seconds[1], true, .must = row.must});
    }
    buffer_free(&image.png);
    buffer_free(&noise);
    free(gray);
}

static void compare_sizes(const char *work, int size, const bench_side large_and_usual[2]) {
    double seconds[2];
    bench_time(large_and_usual, 2, seconds);
    bench_print(&(bench_row){work, "`size=256`", BENCH_SECONDS,
                             seconds[0] * TILE_SAMPLES / size / size, seconds[1], .as_cost = true});
}

/* Cells stay 256 samples wide, so that a larger tile is more of the same work. */
static void size_row(const char *format, int size) {
    char work[TARGET_SIZE];
    snprintf(work, sizeof work, "Perlin `%s`, `size=%d`", format, size);
    if (!bench_wanted(work))
        return;
    const int sizes[2] = {size, TILE_SIZE};
    char targets[2][TARGET_SIZE];
    for (int side = 0; side < 2; side++)
        snprintf(targets[side], TARGET_SIZE,
                 "/v1/perlin/42/0/0/0.%s?octaves=6&frequency=%d&size=%d", format,
                 sizes[side] / TILE_SIZE, sizes[side]);
    compare_sizes(work, size,
                  (bench_side[]){{render_and_drop, targets[0]}, {render_and_drop, targets[1]}});
}

typedef struct {
    nt_field *field;
    int size;
    float *out;
} library_tile;

static void fill_tile(void *context) {
    const library_tile *tile = context;
    if (nt_field_tile(tile->field, 0, 0, 0, tile->size, tile->out) != NT_OK)
        bench_fail("the library refused size %d", tile->size);
}

static void library_size_row(int size) {
    char text[TARGET_SIZE];
    snprintf(text, sizeof text, "Perlin into the caller's array, `size=%d`", size);
    if (!bench_wanted(text))
        return;
    float *out = bench_allocate(sizeof(float) * size * size);
    library_tile tiles[2] = {{.size = size, .out = out}, {.size = TILE_SIZE, .out = out}};
    for (int side = 0; side < 2; side++) {
        char params[TARGET_SIZE];
        snprintf(params, sizeof params, "octaves=6&frequency=%d", tiles[side].size / TILE_SIZE);
        tiles[side].field = nt_field_create("perlin", params, 42, NULL);
        if (!tiles[side].field)
            bench_fail("the library refused %s", params);
    }
    compare_sizes(text, size, (bench_side[]){{fill_tile, &tiles[0]}, {fill_tile, &tiles[1]}});
    nt_field_destroy(tiles[0].field);
    nt_field_destroy(tiles[1].field);
    free(out);
}

typedef struct batch batch;

typedef struct {
    pool_task task;
    batch *owner;
    char target[TARGET_SIZE];
} batch_task;

struct batch {
    pool *workers;
    batch_task tasks[BATCH];
    _Atomic int left;
    sem_t finished;
};

static bool step(pool_task *task) {
    render_and_drop(((batch_task *)task)->target);
    return true;
}

static void finish(pool_task *task, pool_outcome outcome) {
    (void)outcome;
    batch *owner = ((batch_task *)task)->owner;
    if (--owner->left == 0)
        sem_post(&owner->finished);
}

static void run_batch(void *context) {
    batch *work = context;
    work->left = BATCH;
    for (int i = 0; i < BATCH; i++) {
        work->tasks[i].task = (pool_task){.step = step, .finish = finish};
        if (!pool_submit(work->workers, &work->tasks[i].task))
            bench_fail("the pool refused a task");
    }
    pool_wake(work->workers);
    sem_wait(&work->finished);
}

static void worker_row(const char *work) {
    if (!bench_has_two_cores()) {
        fprintf(stderr, "bench: skipping '%s', which needs two cores\n", work);
        return;
    }
    bench_pin(BENCH_CORE_BOTH);
    batch *batches = bench_allocate(2 * sizeof *batches);
    for (int side = 0; side < 2; side++) {
        batch *own = &batches[side];
        own->workers = pool_create(&(pool_options){.workers = 2 - side, .queue_size = BATCH});
        if (!own->workers || sem_init(&own->finished, 0, 0) != 0)
            bench_fail("cannot start a pool");
        for (int i = 0; i < BATCH; i++) {
            own->tasks[i].owner = own;
            snprintf(own->tasks[i].target, TARGET_SIZE, BENCH_TILE("%d"), i);
        }
    }
    double seconds[2];
    bench_time((bench_side[]){{run_batch, &batches[0]}, {run_batch, &batches[1]}}, 2, seconds);
    bench_print(&(bench_row){work, "one worker", BENCH_PER_SECOND, BATCH / seconds[0],
                             BATCH / seconds[1], .must = 1.8});
    for (int side = 0; side < 2; side++) {
        pool_destroy(batches[side].workers);
        sem_destroy(&batches[side].finished);
    }
    free(batches);
    bench_pin(BENCH_CORE_MEASURED);
}

void bench_rendering(void) {
    world_rows();
    bench_table("Time for each 65,536 samples, by size");
    library_size_row(1024);
    library_size_row(4097);
    size_row("png", 1024);
    size_row("png", 4097);
    size_row("f32", 1024);
    size_row("f32", 4097);
    bench_table("Workers");
    static const char work[] = "cold Perlin PNG tiles on two workers";
    if (bench_wanted(work))
        worker_row(work);
}
