/* Perlin and value noise: what the corners of a cell give, blended by a fade curve.
 *
 * Space is cut into cells by a lattice, and each lattice point is hashed. In value noise the hash
 * is the point's value. In Perlin noise it picks a gradient, and the point gives the dot product of
 * that with the offset to the sample: a tilted plane through zero. A sample blends what the corners
 * of its cell give, with weights that ease from 0 to 1 across the cell so that no edge shows.
 *
 * The order of the sums is chosen for grids. All axes but y are blended first, into a line
 * P + Q * dy for each of the two lattice rows around a sample. With v = fade(y), the sample is then
 *     (P0 + y * Q0) + (v * (P1 - Q1 - P0) + v * y * (Q1 - Q0)).
 * P and Q hold for a whole column of a cell, so a grid needs three multiplies and four adds for
 * each sample. For value noise Q is zero. */
#ifndef NOISE_BLEND_H
#define NOISE_BLEND_H

#include "noise/lookup.h"

/* Corner c lies on the far side along axis a if bit a of c is set. */
#define FAR(c, a) ((c) >> (a)&1)

enum { NO_AXIS = -1, MAX_CORNERS = 1 << NOISE_MAX_AXES };

/* A vector of samples in their cells. */
typedef struct {
    const basis *noise;
    basis_kind kind;
    int axes;
    const place *at;
    corner_gradients given;
} cells;

INLINE cells cells_at(const basis *noise, basis_kind kind, int axes, const place *at) {
    return (cells){.noise = noise, .kind = kind, .axes = axes, .at = at};
}

typedef struct {
    vf p, q;
} line;

INLINE vu permute(const basis *noise, vu index) {
    return vu_gather(noise->permutation, index & 255);
}

/* The index of a corner's gradient, or the hash of its value. */
INLINE vu pick(cells in, int c) {
    const basis *noise = in.noise;
    vu key[NOISE_MAX_AXES] = {{0}};
    UNROLLED (int a = 0; a < in.axes; a++)
        key[a] = in.at[a].key[FAR(c, a)];
    if (in.kind == BASIS_CLASSIC)
        return permute(noise, permute(noise, permute(noise, key[0]) + key[1]) + key[2]) & 15;
    if (in.kind == BASIS_NOISEJS) {
        const vu inner = in.axes > 2 ? key[1] + permute(noise, key[2]) : key[1];
        const vu index = permute(noise, key[0] + permute(noise, inner));
        return index - (index * 171 >> 11) * 12; /* modulo 12 */
    }
    const vu hash = corner_hash(key[0] ^ key[2] ^ key[3] ^ key[1]);
    if (in.kind == BASIS_SIX)
        return (hash >> 15 & 0xffff) * 3 >> 16 | (hash >> 27 & 16);
    return in.kind == BASIS_VALUE ? hash : hash >> 27;
}

INLINE void gradient_of(cells in, int c, vf *out) {
    if (in.given.from != GRADIENTS_BY_HASH) {
        UNROLLED (int a = 0; a < in.axes; a++)
            out[a] = known_component(in.given, c * in.axes + a);
    } else {
        const vu picked = pick(in, c);
        UNROLLED (int a = 0; a < in.axes; a++)
            out[a] = vf_lookup(in.noise->gradients[a], picked);
    }
}

/* Fills in weights[c] for each corner c of the near row: the amplitude times the corner's blending
 * weight along every axis but y. faded has the fade of each fraction; if along is an axis, it has
 * the slope of the fade there, and the weights are derivatives along it. */
INLINE void weigh(cells in, const vf *faded, vf amplitude, int along, vf *weights) {
    weights[0] = in.kind == BASIS_VALUE ? amplitude * HASH_TO_UNIT : amplitude;
    UNROLLED (int a = 0; a < in.axes; a++) {
        if (a == 1)
            continue;
        UNROLLED (int c = 0; c < 1 << a; c++) {
            if (FAR(c, 1))
                continue;
            weights[c | 1 << a] = weights[c] * faded[a];
            weights[c] = a == along ? -weights[c | 1 << a] : weights[c] - weights[c | 1 << a];
        }
    }
}

INLINE vf offset_from(const place *at, int c, int a) {
    return FAR(c, a) ? at[a].fraction - 1.0F : at[a].fraction;
}

INLINE line corner_line(cells in, vf weight, int c) {
    if (in.kind == BASIS_VALUE)
        return (line){vf_from_int(pick(in, c)) * weight, {0}};
    vf gradient[NOISE_MAX_AXES];
    gradient_of(in, c, gradient);
    line term = {gradient[0] * (weight * offset_from(in.at, c, 0)), gradient[1] * weight};
    UNROLLED (int a = 2; a < in.axes; a++)
        term.p += gradient[a] * (weight * offset_from(in.at, c, a));
    return term;
}

INLINE line blend_line(cells in, const vf *weights, int row) {
    line sum = {{0}, {0}};
    UNROLLED (int c = 0; c < 1 << in.axes; c++) {
        if (FAR(c, 1))
            continue;
        const line term = corner_line(in, weights[c], c | row << 1);
        sum = c == 0 ? term : (line){sum.p + term.p, sum.q + term.q};
    }
    return sum;
}

/* The far line, less the near one, as a function of the same y. */
INLINE line rise_between(bool sloped, line near, line far) {
    return sloped ? (line){far.p - far.q - near.p, far.q - near.q} : (line){far.p - near.p, {0}};
}

INLINE vf between(bool sloped, line near, line rise, vf y, vf v, vf vy) {
    return sloped ? (near.p + y * near.q) + (v * rise.p + vy * rise.q) : near.p + v * rise.p;
}

/* The derivative of blend_line along an axis other than y. rates are those of the weights. */
INLINE line blend_line_slope(cells in, const vf *weights, const vf *rates, int row, int along) {
    line sum = blend_line(in, rates, row);
    UNROLLED (int c = 0; c < 1 << in.axes; c++) {
        if (in.kind == BASIS_VALUE || FAR(c, 1))
            continue;
        vf gradient[NOISE_MAX_AXES];
        gradient_of(in, c | row << 1, gradient);
        sum.p += gradient[along] * weights[c];
    }
    return sum;
}

/* Writes the value, and its derivative along y. */
INLINE void blend(cells in, fade_curve curve, const vf *faded, vf amplitude, vf *value,
                  vf *y_slope) {
    const bool sloped = in.kind != BASIS_VALUE;
    vf weights[MAX_CORNERS];
    weigh(in, faded, amplitude, NO_AXIS, weights);
    const line near = blend_line(in, weights, 0);
    const line rise = rise_between(sloped, near, blend_line(in, weights, 1));
    const vf y = in.at[1].fraction;
    const vf v = faded[1];
    *value = between(sloped, near, rise, y, v, v * y);
    *y_slope = sloped ? (near.q + v * rise.q) + fade_slope(curve, y) * (rise.p + y * rise.q)
                      : fade_slope(curve, y) * rise.p;
}

/* The derivative along an axis other than y. */
INLINE vf blend_slope(cells in, fade_curve curve, const vf *faded, vf amplitude, int along) {
    const bool sloped = in.kind != BASIS_VALUE;
    vf shares[NOISE_MAX_AXES];
    UNROLLED (int a = 0; a < in.axes; a++)
        shares[a] = a == along ? fade_slope(curve, in.at[a].fraction) : faded[a];
    vf weights[MAX_CORNERS];
    vf rates[MAX_CORNERS];
    weigh(in, faded, amplitude, NO_AXIS, weights);
    weigh(in, shares, amplitude, along, rates);
    const line low = blend_line_slope(in, weights, rates, 0, along);
    const line high = blend_line_slope(in, weights, rates, 1, along);
    const vf y = in.at[1].fraction;
    return between(sloped, low, rise_between(sloped, low, high), y, faded[1], faded[1] * y);
}

/* Adds a part of the samples from i to the outputs: the value for NO_AXIS, the value and the slope
 * along y for 1, and for any other axis the slope along it. */
INLINE void blend_into(const outlet *to, int i, cells in, fade_curve curve, const vf *faded,
                       int part) {
    const vf amplitude = vf_splat(to->amplitude);
    vf value;
    vf slope;
    if (part == NO_AXIS || part == 1) {
        blend(in, curve, faded, amplitude, &value, &slope);
        outlet_add(to, 0, i, value);
    } else {
        slope = blend_slope(in, curve, faded, amplitude, part);
    }
    if (part != NO_AXIS)
        outlet_add(to, 1 + part, i, slope * to->frequency[part]);
}

INLINE float blend_octaves(const basis *noise, basis_kind kind, int axes, const octave_lanes *lanes,
                           float sum) {
    for (int first = 0; first < lanes->count; first += LANES) {
        place at[NOISE_MAX_AXES];
        vf faded[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            at[a] = place_octaves(lanes, a, first);
            faded[a] = fade(noise->fade, at[a].fraction);
        }
        vf values;
        vf unused;
        blend(cells_at(noise, kind, axes, at), noise->fade, faded,
              vf_load(lanes->amplitude + first), &values, &unused);
        for (int k = 0; k < LANES && first + k < lanes->count; k++)
            sum += values[k];
    }
    return sum;
}

#endif
