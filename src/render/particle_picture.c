/* particles.png: the paths in the unit square. Particles drift out of it, which would leave its
 * edges bare, so more start in a margin around it, just as densely, and drift in. Along an axis
 * that wraps there is no margin: what leaves on one side comes back on the other. */
#include <math.h>
#include <stdlib.h>

#include "encode/format.h"
#include "render/flow.h"
#include "render/renderer.h"
#include "style/trails.h"

enum { BAND_ROWS = 16 };

#define SEGMENT_NS 30.0
#define LINE_PIXEL_NS 10.0
#define PAINT_PIXEL_NS 6.0

/* The first steps are slower, as they touch the canvas's pages for the first time. */
#define COLD_SEGMENT_NS 500.0
#define CANVAS_BYTES_PER_COLD_SEGMENT 1024.0

typedef struct {
    flow field;
    flock particles;
    bool wraps[2];
    double margin[2];       /* in world units */
    size_t count;           /* in the square */
    size_t candidate_count; /* those, then tries at the margin */
    size_t started;
    size_t flock_size;
    int steps, taken;
    double segment_ns, row_ns;
    double cold_segments;

    trails_mode mode;
    ramp colors;
    encoder_options format;
    trails *canvas;
    encoder *file;
    uint8_t *pixels;
    int row;
} picture_state;

/* Streamlines of noise close within about a cell, so few particles come from farther. Returns how
 * many particles there are for each in the square. */
static double choose_margins(picture_state *picture, const render_request *request) {
    const double reach =
        fmin(picture->field.stride * picture->steps, fmin(1 / request_frequency(request), 0.5));
    picture->wraps[0] = request_wrap(request) != WRAP_NONE;
    picture->wraps[1] = request_wrap(request) == WRAP_XY;
    for (int axis = 0; axis < 2; axis++)
        picture->margin[axis] = picture->wraps[axis] ? 0 : reach;
    const double area = (1 + 2 * picture->margin[0]) * (1 + 2 * picture->margin[1]);
    picture->candidate_count =
        picture->count + (area > 1 ? (size_t)((double)picture->count * area) : 0);
    return area;
}

static nt_status prepare(rendering *work, nt_error *error) {
    picture_state *picture = work->state;
    const render_request *request = work->request;
    const nt_status status = flow_create(request, &picture->field, error);
    if (status != NT_OK)
        return status;
    const int size = (int)option_number(request, OPTION_PARTICLE_SIZE);
    picture->count = (size_t)option_number(request, OPTION_PARTICLE_COUNT);
    picture->steps = (int)option_number(request, OPTION_PARTICLE_STEPS);
    picture->mode = (trails_mode)option_keyword(request, OPTION_PARTICLE_STYLE);
    option_ramp(request, &picture->colors);
    picture->format = (encoder_options){.format = request->kind.format,
                                        .width = size,
                                        .height = size,
                                        .channels = 3 + picture->colors.has_alpha,
                                        .bits = 8,
                                        .small = option_keyword(request, OPTION_COMPRESSION) ==
                                                 COMPRESSION_SMALL};
    const double carried =
        (double)picture->count * choose_margins(picture, request) + RENDER_CALL_POINTS;
    const double line_pixels = fmin(picture->field.stride * FLOW_MAX_STRENGTH / 4, 2) * size;
    picture->segment_ns = picture->field.step_ns + SEGMENT_NS + LINE_PIXEL_NS * line_pixels;
    picture->row_ns = PAINT_PIXEL_NS * size + encoder_cost_ns(&picture->format) / size;
    picture->flock_size = renderer_batch(picture->segment_ns, FLOCK_SIZE);
    picture->cold_segments =
        fmin(carried * picture->steps,
             (double)trails_bytes(picture->mode, size) / CANVAS_BYTES_PER_COLD_SEGMENT);
    work->cost_ns = carried * picture->steps * picture->segment_ns +
                    picture->cold_segments * COLD_SEGMENT_NS + picture->row_ns * size;
    work->body_bytes = encoder_bound(&picture->format);
    work->scratch_bytes = field_plan_scratch_bytes(picture->field.plan) +
                          trails_bytes(picture->mode, size) +
                          encoder_scratch_bytes(&picture->format) + (size_t)size * BAND_ROWS * 4;
    return NT_OK;
}

static void start_flock(picture_state *picture) {
    flock *particles = &picture->particles;
    particles->count = 0;
    picture->taken = 0;
    for (; picture->started < picture->candidate_count && particles->count < picture->flock_size;
         picture->started++) {
        double *at = particles->at[particles->count];
        flow_start(&picture->field, picture->started, at);
        bool kept = picture->started < picture->count;
        for (int axis = 0; picture->started >= picture->count && axis < 2; axis++) {
            at[axis] = at[axis] * (1 + 2 * picture->margin[axis]) - picture->margin[axis];
            kept |= at[axis] < 0 || at[axis] >= 1;
        }
        particles->count += kept;
    }
}

static bool start(rendering *work) {
    picture_state *picture = work->state;
    start_flock(picture);
    picture->canvas = trails_create(picture->mode, picture->format.width, &picture->colors);
    picture->pixels = malloc((size_t)picture->format.width * BAND_ROWS * 4);
    return picture->canvas && picture->pixels &&
           encoder_create(&picture->format, &work->body, &picture->file, NULL) == NT_OK;
}

/* Where the square repeats, a step is drawn in the copies of it that hold its two ends. */
static void draw_step(picture_state *picture, const double from[2], const double to[2]) {
    const double size = picture->format.width;
    double copies[2][2] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        if (picture->wraps[axis]) {
            copies[0][axis] = floor(from[axis]);
            copies[1][axis] = floor(to[axis]);
        }
    }
    const int count = copies[0][0] == copies[1][0] && copies[0][1] == copies[1][1] ? 1 : 2;
    for (int i = 0; i < count; i++)
        trails_add(picture->canvas, (from[0] - copies[i][0]) * size,
                   (from[1] - copies[i][1]) * size, (to[0] - copies[i][0]) * size,
                   (to[1] - copies[i][1]) * size);
}

static nt_status paint_band(rendering *work) {
    picture_state *picture = work->state;
    const int left = picture->format.height - picture->row;
    const int rows = left < BAND_ROWS ? left : BAND_ROWS;
    trails_paint(picture->canvas, picture->row, rows, picture->pixels);
    picture->row += rows;
    work->spent_ns += picture->row_ns * rows;
    work->done = rows == left;
    const nt_status status = encoder_write(picture->file, picture->pixels, rows);
    return status == NT_OK && work->done ? encoder_finish(picture->file) : status;
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    picture_state *picture = work->state;
    if (picture->particles.count == 0)
        return paint_band(work);
    const flock before = picture->particles;
    if (flow_step(&picture->field, &picture->particles) != NT_OK)
        return NT_NO_MEMORY;
    for (size_t i = 0; i < before.count; i++)
        draw_step(picture, before.at[i], picture->particles.at[i]);
    work->spent_ns += (double)(before.count + RENDER_CALL_POINTS) * picture->segment_ns;
    if (picture->cold_segments > 0) {
        picture->cold_segments -= (double)before.count;
        work->spent_ns += (double)before.count * COLD_SEGMENT_NS;
    }
    if (++picture->taken == picture->steps)
        start_flock(picture);
    return NT_OK;
}

static void release(void *state) {
    picture_state *picture = state;
    encoder_free(picture->file);
    if (picture->canvas)
        trails_free(picture->canvas);
    free(picture->pixels);
    field_plan_free(picture->field.plan);
}

const renderer particle_picture_renderer = {
    .state_bytes = sizeof(picture_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};
