/* Interpolating, blurring and drawing on planes. */
#include "drainage/lanes.h"

INLINE void double_as(const cell_grid *from, const float *plane, const cell_grid *to, float *out,
                      bool is_sheet) {
    const patch above = patch_halved(to->at);
    const int first = grid_index(from, &above);
    const cell_grid parent = *from;
    const cell_grid cells = *to;
    EACH_PARENT (&parent, first, &cells, 0) {
        vf west[3];
        vf east[3];
        UNROLLED (int n = 0; n < 3; n++) {
            const float *at = plane + i + (n - 1) * parent.stride;
            const vf middle = vf_load(at) * 3;
            west[n] = middle + vf_load(at - 1);
            east[n] = middle + vf_load(at + 1);
        }
        UNROLLED (int n = 0; n < 2; n++) {
            const vf far = vf_splat(-SHEET_FAR_CELLS * (is_sheet ? cells.cell_m[2 * y + n] : 0));
            const vf left = (west[1] * 3 + west[2 * n]) * 0.0625F;
            const vf right = (east[1] * 3 + east[2 * n]) * 0.0625F;
            vf_store_pairs(out + first_child(&cells, x, y) + n * cells.stride,
                           is_sheet ? vf_max(left, far) : left,
                           is_sheet ? vf_max(right, far) : right);
        }
    }
}

static void doubled(const cell_grid *from, const float *plane, const cell_grid *to, float *out) {
    double_as(from, plane, to, out, false);
}

static void doubled_sheet(const cell_grid *from, const float *plane, const cell_grid *to,
                          float *out) {
    double_as(from, plane, to, out, true);
}

static void blur(const cell_grid *cells, const float *plane, float *out) {
    EACH_VECTOR (cells, 1)
        vf_store(out + i, blurred(plane + i, stride));
}

static void white(const cell_grid *cells, uint32_t salt, int count, float *const *out) {
    EACH_VECTOR (cells, 0) {
        const vu bits = random_bits(cells, x, y, salt);
        for (int n = 0; n < count; n++)
            vf_store(out[n] + i, random_signed(bits, n));
    }
}

static void stamp(const cell_grid *cells, const stroke *from, float *sheet) {
    const stroke line = *from;
    const int stride = cells->stride;
    const float cell_m = cells->cell_m[line.row];
    const float inverse = 1 / (line.dx * line.dx + line.dy * line.dy + 1e-6F);
    for (int x = -line.reach; x <= line.reach; x += LANES) {
        const vf column = vf_from_int(lane_numbers()) + (float)x;
        const vm within = vm_less(column, vf_splat((float)line.reach + 0.5F));
        const vf px = column - line.x;
        for (int y = -line.reach; y <= line.reach; y++) {
            const float py = (float)y - line.y;
            const vf along = unit((px * line.dx + py * line.dy) * inverse);
            const vf ex = px - along * line.dx;
            const vf ey = py - along * line.dy;
            const vf inside = line.half_width_m - vf_sqrt(ex * ex + ey * ey) * cell_m;
            float *at = sheet + (line.row + y) * stride + line.column + x;
            vf_store(at, vf_select(within, vf_max(inside, vf_load(at)), vf_load(at)));
        }
    }
}

static void wettest(const cell_grid *cells, const uint32_t *flow, float *spare, float *out) {
    EACH_VECTOR (cells, REFINE_MARGIN - 2) {
        vf largest = {0};
        UNROLLED (int n = -2; n <= 2; n++)
            largest = vf_max(largest, (vf)(vu_load(flow + i + n) << 16));
        vf_store(spare + i, largest);
    }
    EACH_VECTOR (cells, REFINE_MARGIN) {
        vf largest = {0};
        UNROLLED (int n = -2; n <= 2; n++)
            largest = vf_max(largest, vf_load(spare + i + n * stride));
        vf_store(out + i, largest);
    }
}

const plane_kernels SIMD_NAME(plane_table) = {doubled, doubled_sheet, blur, white, stamp, wettest};
