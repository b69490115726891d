/* One octave of erosion that needs no simulation, and so no neighbouring tiles.
 *
 * An octave lays stripes that run down the slope: ridges and gullies in turn. Their sides tilt the
 * slope that the next octave follows, so finer gullies branch off coarser ones. Where the ground is
 * level, as along a ridge or valley floor already cut, a slope has no direction; there the stripes
 * fade into the height that the octave before had, which sharpens ridges and keeps valley floors
 * unbroken. The stripes follow work by Clay John and Felix Westin, and the fading an idea of Rune
 * Skovbo Johansen. */
#include "noise/strips.h"

/* These were chosen by eye, and the values of every world that erodes rest on them. */
#define STRIPES 0.85F     /* to a cell: more are long and regular, fewer are blobs */
#define LEVEL 0.05F       /* the squared slope below which stripes widen */
#define CANCELLED 0.2F    /* the squared height below which waves are no longer raised back */
#define GULLY_SHARE 0.62F /* of the height that a crest has */
#define SIDE_ONSET 0.06F  /* how soon after a crest the side of a gully has its full tilt */
#define SIDE_TILT 5.0F    /* in depths per cell */
#define REOPENING 1.2F    /* how much nearer to a crest each octave cuts, beyond its smaller size */

typedef struct {
    vf cosine, sine;
} wave;

INLINE vf phase_of(const place *at, int axes, int corner) {
    return vf_from_int(hash_of_corner(at, axes, corner)) * (HASH_TO_UNIT / 2);
}

/* Each corner of a cell sends out a wave with a random phase, at rates turns per cell, and they
 * are blended. Where neighbours disagree, stripes fork and end. */
INLINE wave blend_waves(const cell_run *axis, int i, int axes, int space, const vf *rates,
                        corner_gradients phases) {
    /* Built up one axis at a time, for all corners. */
    place places[NOISE_MAX_AXES];
    vf weights[1 << NOISE_MAX_AXES];
    vf turns[1 << NOISE_MAX_AXES];
    weights[0] = vf_splat(1);
    turns[0] = (vf){0};
    UNROLLED (int a = 0; a < axes; a++) {
        const place at = places[a] = place_load(&axis[a], i, 2);
        const vf far = fade(FADE_CUBIC, at.fraction);
        const vf rate = a < space ? rates[a] : (vf){0};
        const int corners = 1 << a;
        UNROLLED (int c = 0; c < corners; c++) {
            weights[c + corners] = weights[c] * far;
            weights[c] -= weights[c + corners];
            turns[c] += rate * at.fraction;
            turns[c + corners] = turns[c] - rate;
        }
    }
    vf squares = {0};
    vf sine = {0};
    const int corners = 1 << axes;
    UNROLLED (int c = 0; c < corners; c++) {
        vf phase = turns[c] + (phases.from == GRADIENTS_BY_HASH ? phase_of(places, axes, c)
                                                                : known_component(phases, c));
        phase -= phase + 0x1.8p23F - 0x1.8p23F;
        /* half is a cubic close to sin(pi * phase) / 4; the cosine is 1 - 32 * half^2. */
        const vf arch = 0.25F - phase * phase;
        const vf half = phase * (arch + 0.5F);
        const vf weighted = half * weights[c];
        squares += weighted * half;
        sine += weighted * arch;
    }
    return (wave){1.0F - squares * 32.0F, sine * 30.557749F}; /* 96 / pi */
}

/* 1 - (1 - t)^2 for t held to 0..1: it leaves 0 at a slope, and reaches 1 without a crease. */
INLINE vf ease_out(vf t) {
    t = vf_clamp(t, 0, 1);
    return t * (2.0F - t);
}

/* At right angles to the slope along the ground, and STRIPES long. Stripes widen where the ground
 * levels out, so that they do not spin around a summit. */
INLINE void find_rates(const float *const *in, int i, int space, const vf *slope, vf *rates) {
    vf steepness2 = vf_splat(LEVEL);
    UNROLLED (int a = 0; a < space; a++)
        steepness2 += slope[a] * slope[a];
    const vf stripes = STRIPES / vf_sqrt(steepness2);
    if (space == 2) {
        rates[0] = slope[1] * -stripes;
        rates[1] = slope[0] * stripes;
        return;
    }
    UNROLLED (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        rates[a] = (vf_load(in[GULLY_NORMAL + b] + i) * slope[c] -
                    vf_load(in[GULLY_NORMAL + c] + i) * slope[b]) *
                   stripes;
    }
}

INLINE void send_waves(const cell_run *axis, float *const *out, int axes, int space, strip box,
                       gradient_supply from) {
    for (int i = 0; i < box.end; i += LANES) {
        vf rates[3];
        UNROLLED (int a = 0; a < space; a++)
            rates[a] = vf_load(out[GULLY_SLOPE + a] + i);
        const wave blend = blend_waves(axis, i, axes, space, rates, strip_at(box, i, from));
        vf_store(out[GULLY_HEIGHT] + i, blend.cosine);
        vf_store(out[GULLY_CUTTING] + i, blend.sine);
    }
}

/* Four loops with short chains of dependence, which pass their results on in the outputs, run
 * faster than one with a long chain. In place of gradients, box has the phases of its corners, if
 * there is one. */
INLINE void points_of(const batch *work, int axes, int space, strip box) {
    /* Copies, which the compiler can tell that no store changes. */
    const float *in[GULLY_INPUTS];
    float *out[NOISE_MAX_OUTPUTS];
    memcpy(in, work->in, sizeof in);
    memcpy(out, work->out, sizeof out);
    const int count = work->width;
    for (int i = 0; i < count; i += LANES) {
        vf slope[3];
        vf rates[3];
        UNROLLED (int a = 0; a < space; a++)
            slope[a] = vf_load(in[GULLY_SLOPE + a] + i);
        find_rates(in, i, space, slope, rates);
        UNROLLED (int a = 0; a < space; a++)
            vf_store(out[GULLY_SLOPE + a] + i, rates[a]);
    }
    if (!box.gradients)
        send_waves(work->axis, out, axes, space, box, GRADIENTS_BY_HASH);
    else if (BOX_CELLS > 1 && box.lanes)
        send_waves(work->axis, out, axes, space, box, GRADIENTS_IN_LANES);
    else
        send_waves(work->axis, out, axes, space, box, GRADIENTS_KNOWN);
    /* The clamps also turn any NaN that wild inputs may cause into a number. */
    for (int i = 0; i < count; i += LANES) {
        const wave blend = {vf_load(out[GULLY_HEIGHT] + i), vf_load(out[GULLY_CUTTING] + i)};
        const vf boost =
            1.0F / vf_sqrt(blend.cosine * blend.cosine + blend.sine * blend.sine + CANCELLED);
        const vf before = vf_load(in[GULLY_HEIGHT] + i);
        const vf cutting = vf_load(in[GULLY_CUTTING] + i);
        const vf height = before + (blend.cosine * boost * GULLY_SHARE - before) * cutting;
        vf_store(out[GULLY_HEIGHT] + i, vf_clamp(height, -2, 2));
        vf_store(out[GULLY_CUTTING] + i, blend.sine * boost);
    }
    for (int i = 0; i < count; i += LANES) {
        const vf sine = vf_load(out[GULLY_CUTTING] + i);
        const vf side = vf_abs(sine);
        const vf open = ease_out(vf_load(in[GULLY_CUTTING] + i) * REOPENING);
        const vf rounded = side + vf_load(in[GULLY_ROUNDING] + i);
        const vf share = 1.0F / (rounded * (side + SIDE_ONSET)); /* one division for two */
        const vf blunt = side * side * (side + SIDE_ONSET) * share;
        vf_store(out[GULLY_CUTTING] + i, open * ease_out(blunt));
        const vf push =
            sine * rounded * share * open * (vf_load(in[GULLY_BRANCHING] + i) * SIDE_TILT);
        UNROLLED (int a = 0; a < space; a++) {
            const vf slope =
                vf_load(in[GULLY_SLOPE + a] + i) - vf_load(out[GULLY_SLOPE + a] + i) * push;
            vf_store(out[GULLY_SLOPE + a] + i,
                     vf_clamp(slope * vf_load(in[GULLY_RESCALE] + i), -GULLY_LIMIT, GULLY_LIMIT));
        }
    }
}

static void gully_points(const basis *noise, const batch *work) {
    const bool sphere = work->in[GULLY_NORMAL] != NULL;
    const strip all = {.end = work->width};
    if (noise->axes == 2)
        points_of(work, 2, 2, all);
    else if (noise->axes == 3 && sphere)
        points_of(work, 3, 3, all);
    else if (noise->axes == 3)
        points_of(work, 3, 2, all);
    else if (sphere)
        points_of(work, 4, 3, all);
    else
        points_of(work, 4, 2, all);
}

INLINE void boxed_of(const batch *work, int axes) {
    place at[NOISE_MAX_AXES];
    place_box(work, axes, at);
    vf phases[8];
    UNROLLED (int c = 0; c < 1 << axes; c++)
        phases[c] = phase_of(at, axes, c);
    points_of(work, axes, axes, strip_of_box(work, axes, false, phases));
}

/* For a plane or a sphere, with no t. */
static bool gully_boxed(const basis *noise, const batch *work) {
    if (work->cell_count > BOX_CELLS || noise->axes != (work->in[GULLY_NORMAL] ? 3 : 2))
        return false;
    if (noise->axes == 2)
        boxed_of(work, 2);
    else
        boxed_of(work, 3);
    return true;
}

const basis_kernels SIMD_NAME(gullies_table) = {.points = gully_points, .boxed = gully_boxed};
