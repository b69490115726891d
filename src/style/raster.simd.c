/* Drawing on rasters, and reading them. */
#include "style/lanes.h"

INLINE vf between_rows(const float *near, const float *far) {
    return vf_load(near) * 3 + vf_load(far);
}

static void double_row(const float *near, const float *far, int width, float *out) {
    for (ptrdiff_t x = 0; 2 * x < width; x += LANES) {
        const vf middle = between_rows(near + x, far + x) * 3;
        vf_store_pairs(out + 2 * x, (middle + between_rows(near + x - 1, far + x - 1)) * 0.0625F,
                       (middle + between_rows(near + x + 1, far + x + 1)) * 0.0625F);
    }
}

static void refine(const raster *from, const raster *to, cell_dice dice, const float *amplitudes,
                   int planes) {
    const int width = to->at.width;
    const ptrdiff_t first = (ptrdiff_t)(to->at.y / 2 - from->at.y) * from->stride +
                            (ptrdiff_t)(to->at.x / 2 - from->at.x);
    for (ptrdiff_t y = 0; y < to->at.height; y++) {
        float *rows[RASTER_MAX_PLANES];
        for (int n = 0; n < planes; n++) {
            const float *near = from->planes[n] + first + y / 2 * from->stride;
            rows[n] = to->planes[n] + y * to->stride;
            double_row(near, near + (y & 1 ? from->stride : -from->stride), width, rows[n]);
        }
        const uint32_t row = (uint32_t)(to->at.y + y);
        const vu columns = lane_numbers() + (uint32_t)to->at.x;
        for (int x = 0; x < width; x += LANES) {
            vu bits = cell_bits(dice, columns + (uint32_t)x, row);
            for (int n = 0; n < planes; n++, bits >>= 8)
                vf_add_to(rows[n] + x, random_signed(bits, 0) * amplitudes[n]);
        }
    }
}

/* A stroke ends in the next cell, and nothing shows further than 2 cells from it. */
enum { STROKE_REACH = 3 };

static void stamp(const raster *rivers, const river_stroke *from) {
    const river_stroke line = *from;
    const float inverse = 1 / (line.dx * line.dx + line.dy * line.dy + 1e-6F);
    const int west = line.column < STROKE_REACH ? -line.column : -STROKE_REACH;
    const int north = -2 - (line.y + line.dy < -0.5F);
    const int south = 2 + (line.y + line.dy > 0.5F);
    for (int y = north; y <= south; y++) {
        if ((unsigned)(line.row + y) >= (unsigned)rivers->at.height)
            continue;
        const float py = (float)y - line.y;
        for (int x = west; x <= STROKE_REACH; x += LANES) {
            const vf px = vf_from_int(lane_numbers() + (uint32_t)x) - line.x;
            const vf along = unit((px * line.dx + py * line.dy) * inverse);
            const vf ex = px - along * line.dx;
            const vf ey = py - along * line.dy;
            const vf away = vf_sqrt(ex * ex + ey * ey);
            const ptrdiff_t i = (ptrdiff_t)(line.row + y) * rivers->stride + line.column + x;
            float *cover = rivers->planes[RIVER_COVER] + i;
            float *lushness = rivers->planes[RIVER_LUSHNESS] + i;
            const vf inside = vf_min((line.half_width + 0.6F - away) * 0.9F, vf_splat(1));
            vf_store(cover, vf_max(inside * line.opacity, vf_load(cover)));
            vf_store(lushness, vf_max((1 - away * 0.5F) * line.lushness, vf_load(lushness)));
        }
    }
}

INLINE vf picked(const float *row, vu cells) {
    return (vf)vu_gather((const uint32_t *)row, cells);
}

static void read_row(const float *row, int stride, float down, const uint32_t *cells,
                     const float *parts, int count, float *out) {
    for (int i = 0; i < count; i += LANES) {
        const vu cell = vu_load(cells + i);
        vf sides[2];
        UNROLLED (int n = 0; n < 2; n++)
            sides[n] = mixed(picked(row + n, cell), picked(row + stride + n, cell), vf_splat(down));
        vf_store(out + i, mixed(sides[0], sides[1], vf_load(parts + i)));
    }
}

const raster_kernel_table SIMD_NAME(raster_kernels) = {refine, stamp, read_row};
