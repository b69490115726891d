/* Taps that read one pyramid at the same places are read together. */
#include "plan/taps.h"

#include <string.h>

_Static_assert((int)GRID_MAX_SIDE <= READER_MAX_SIDE, "a block is read in one call");
_Static_assert(PROGRAM_MAX_TAPS <= 64, "a word has a bit for each tap");

static const drainage_tap *tap_at(const sample_plan *plan, int n) {
    return &plan->program.ops[plan->program.taps[n]].tap;
}

static uint64_t live_taps(const sample_plan *plan) {
    uint64_t live = 0;
    for (int n = 0; n < plan->program.tap_count; n++)
        live |= (uint64_t)plan->placements[plan->program.taps[n]].live << n;
    return live;
}

int plan_readers(const sample_plan *plan, const drainage_reader *out[PROGRAM_MAX_READERS]) {
    const uint64_t live = live_taps(plan);
    int count = 0;
    for (int r = 0; r < plan->program.reader_count; r++) {
        bool is_read = false;
        for (int n = 0; n < plan->program.tap_count; n++)
            is_read =
                is_read || (live >> n & 1 && tap_at(plan, n)->reader == plan->program.readers[r]);
        if (is_read)
            out[count++] = plan->program.readers[r];
    }
    return count;
}

/* Takes the first of the taps that are left, and those like it. The lanes that pad the rows of
 * their planes are cleared. */
static const drainage_tap *next_group(const machine *m, uint64_t *left, int used, int samples,
                                      ground_planes *out) {
    const drainage_tap *first = tap_at(m->plan, __builtin_ctzll(*left));
    *out = (ground_planes){{0}};
    for (int n = 0; n < m->plan->program.tap_count; n++) {
        const drainage_tap *tap = tap_at(m->plan, n);
        if (!(*left >> n & 1) || tap->reader != first->reader || tap->east != first->east ||
            tap->south != first->south)
            continue;
        *left &= ~((uint64_t)1 << n);
        out->outputs[tap->output] = machine_plane(m, m->plan->program.taps[n] * REF_PARTS);
        if (used % NOISE_LANES)
            memset(out->outputs[tap->output], 0, (size_t)samples * sizeof(float));
    }
    return first;
}

static const position *stepped(const position *at, int count, position step, position *room) {
    for (int n = 0; step && n < count; n++)
        room[n] = at[n] + step;
    return step ? room : at;
}

/* All groups ask for the same spans, and so share their windows. */
static reader_span widened(const sample_plan *plan, const drainage_tap *tap, reader_span span) {
    bool steps_aside = false;
    for (int n = 0; n < plan->program.tap_count; n++)
        steps_aside = steps_aside || tap_at(plan, n)->east || tap_at(plan, n)->south;
    const position reach = steps_aside ? TAP_MAX_STEPS * drainage_tap_step(tap) : 0;
    return (reader_span){span.first - reach, span.last + reach};
}

bool taps_read_block(const machine *m, const reader_block *block) {
    for (uint64_t left = live_taps(m->plan); left;) {
        ground_planes out;
        const drainage_tap *tap =
            next_group(m, &left, block->columns, block->stride * block->rows, &out);
        position x[GRID_MAX_SIDE];
        position y[GRID_MAX_SIDE];
        reader_block moved = *block;
        moved.all_x = widened(m->plan, tap, block->all_x);
        moved.all_y = widened(m->plan, tap, block->all_y);
        moved.x = stepped(block->x, block->columns, tap->east * drainage_tap_step(tap), x);
        moved.y = stepped(block->y, block->rows, tap->south * drainage_tap_step(tap), y);
        if (!reader_grid(tap->reader, &moved, &out))
            return false;
    }
    return true;
}

bool taps_read_points(const machine *m, const position *x, const position *y, int count) {
    for (uint64_t left = live_taps(m->plan); left;) {
        ground_planes out;
        const drainage_tap *tap = next_group(m, &left, count, noise_round_up(count), &out);
        position moved[2][CHUNK_SAMPLES];
        if (!reader_points(
                tap->reader, stepped(x, count, tap->east * drainage_tap_step(tap), moved[0]),
                stepped(y, count, tap->south * drainage_tap_step(tap), moved[1]), count, &out))
            return false;
    }
    return true;
}
