/* Reading a window at the places of a block, a vector of columns at a time. Each row of cells is
 * blended across once, and serves all the places that lie within a cell of it. The arithmetic is
 * that of ground.c, to the bit. */
#include "drainage/lanes.h"

typedef struct {
    vu cells;
    vf parts, before, after;
    int count;
    bool in_a_row;
} column_run;

/* The lanes beyond the last column repeat it. */
INLINE column_run run_from(const ground_block *block, int first) {
    const ground_axes *columns = &block->columns;
    column_run run = {.count = columns->count - first < LANES ? columns->count - first : LANES};
    for (int n = 0; n < LANES; n++) {
        const ground_axis at = columns->at[first + (n < run.count ? n : run.count - 1)];
        run.cells[n] = (uint32_t)at.cell;
        run.parts[n] = at.part;
    }
    const unsigned used = (1U << run.count) - 1;
    run.in_a_row = (vm_bits(vm_equal(run.cells, lane_numbers() + run.cells[0])) & used) == used;
    const vf part = run.parts;
    run.before = block->close ? (1 - part) * (1 - part) / 2 : vf_max(0.5F - part, vf_splat(0));
    run.after = block->close ? part * part / 2 : vf_max(part - 0.5F, vf_splat(0));
    return run;
}

INLINE vf read_run(const column_run *run, const void *row) {
    return run->in_a_row ? vf_load((const float *)row + run->cells[0])
                         : (vf)vu_gather(row, run->cells);
}

INLINE void write_run(const column_run *run, float *out, vf values) {
    if (run->count == LANES)
        vf_store(out, values);
    for (int n = 0; run->count < LANES && n < run->count; n++)
        out[n] = values[n];
}

/* A row of cells at the columns of a run: its value, and its rise toward the east. */
typedef struct {
    vf value, rise;
} section;

INLINE section section_of(const column_run *run, const float *row) {
    const vf west = read_run(run, row - 1);
    const vf middle = read_run(run, row);
    const vf east = read_run(run, row + 1);
    return (section){GROUND_ALONG(west, middle, east, *run),
                     GROUND_RISE(west, middle, east, run->parts)};
}

static void blend(const cell_grid *cells, const float *plane, const ground_block *block, float *out,
                  float *slopes) {
    for (int first = 0; first < block->columns.count; first += LANES) {
        const column_run run = run_from(block, first);
        section north = {0};
        section middle = {0};
        section south = {0};
        for (int y = 0, last = -2, i = first; y < block->rows.count; y++, i += block->stride) {
            const ground_axis row = block->rows.at[y];
            last = last < row.cell - 2 || last > row.cell + 1 ? row.cell - 2 : last;
            while (last <= row.cell) {
                north = middle;
                middle = south;
                south = section_of(&run, plane + (ptrdiff_t)++last * cells->stride);
            }
            const ground_weights down = ground_weigh(row.part, block->close);
            const vf value = GROUND_ALONG(north.value, middle.value, south.value, down);
            write_run(&run, out + i, value);
            if (!slopes)
                continue;
            const vf dx = GROUND_ALONG(north.rise, middle.rise, south.rise, down);
            const vf dy = GROUND_RISE(north.value, middle.value, south.value, row.part);
            write_run(&run, slopes + i,
                      vf_sqrt(dx * dx + dy * dy) / cells->cell_m[row.cell] * unit(value));
        }
    }
}

static void find_wet(const window *in, const ground_block *block, const wet_limits *limits,
                     uint64_t *out) {
    memset(out, 0, (size_t)block->rows.count * sizeof *out);
    for (int first = 0; first < block->columns.count; first += LANES) {
        const column_run run = run_from(block, first);
        uint64_t found = 0;
        for (int y = 0; y < block->rows.count; y++) {
            const int row = block->rows.at[y].cell;
            if (y == 0 || row != block->rows.at[y - 1].cell) {
                const int i = row * in->cells.stride;
                const float cell_m = in->cells.cell_m[row];
                const vf wet = block->close ? read_run(&run, in->wettest + i)
                                            : (vf)((vu)read_run(&run, in->channels.flow + i) << 16);
                const float least_wet = limits->wet_m2 + limits->wet_cells * cell_m * cell_m;
                found = ~vm_bits(vm_less(wet, vf_splat(least_wet)));
                for (int n = SHEET_RIVER; n < SHEET_COUNT; n++)
                    if (in->sheets[n])
                        found |= vm_bits(vm_less(vf_splat(limits->inside * cell_m),
                                                 read_run(&run, in->sheets[n] + i)));
            }
            out[y] |= (found & ((1U << run.count) - 1)) << first;
        }
    }
}

const reading_kernels SIMD_NAME(reading_table) = {blend, find_wet};
