/* From a noise type and its parameters to operations.
 *
 * A type chooses a basis, which is a kernel with its tables, and a factor that brings its values to
 * ±1. Each octave gets a lattice: a frequency, an offset and hash seeds for each axis. Where the
 * fractal is a plain weighted sum, all octaves go into one noise operation. Otherwise each is an
 * operation of its own, and fractal.c joins them with arithmetic. A warp first moves the
 * coordinates by other noise. */
#include "recipe/recipe.h"

#include <math.h>

#include "base/assert.h"
#include "base/exact.h"

#define MIN_FREQUENCY 0x1p-40
#define MAX_FREQUENCY 0x1p52
/* Too small to reach a fraction's 24 bits, yet it puts a position such as 1/3, which fixed point
 * holds a little low, in the cell that starts there. */
#define NUDGE 0x40

/* By axes, from 2. scale is just under 1 / the most that any gradients can sum to, found by
 * numerical search. */
static const struct {
    float radius2;
    double scale;
} radial_shapes[2][3] = {
    {{0.7475F, 16.274}, {0.6F, 39.881}, {0.75F, 15.999}},
    {{1, 2.9169}, {0.8F, 7.918}, {1, 2.6624}},
};

/* By metric, then nearest and second nearest, then axes from 2: the distance that maps to 1. Fewer
 * than one sample in 10,000 is farther. */
static const float cell_limits[][2][3] = {
    [METRIC_EUCLIDEAN] = {{1.0625F, 1.0625F, 1.0625F}, {1.3125F, 1.1875F, 1.125F}},
    [METRIC_EUCLIDEAN2] = {{1.0625F, 1.0625F, 1.0625F}, {1.625F, 1.375F, 1.25F}},
    [METRIC_MANHATTAN] = {{1.4375F, 1.5625F, 1.8125F}, {1.5625F, 1.75F, 1.875F}},
    [METRIC_CHEBYSHEV] = {{0.9375F, 0.9375F, 0.875F}, {1.1875F, 1, 0.9375F}},
    [METRIC_HYBRID] = {{2.5F, 2.75F, 2.875F}, {3.25F, 3.125F, 3.0625F}},
};

static bool is_simplex(noise_type type) {
    return type == TYPE_SIMPLEX || type == TYPE_SUPERSIMPLEX;
}

recipe recipe_of_values(program *p, noise_type type, const param_value *values) {
    const bool automatic = values[FIELD_OCTAVES].keyword >= 0;
    recipe r = {
        .type = type,
        .fractal = {.kind = (fractal_kind)values[FIELD_FRACTAL].keyword,
                    .frequency = values[FIELD_FREQUENCY].number,
                    .lacunarity = values[FIELD_LACUNARITY].number,
                    .octaves = automatic ? FIELD_MAX_OCTAVES : (int)values[FIELD_OCTAVES].number,
                    .automatic = automatic,
                    .fewest = 1},
        .fade = (fade_curve)values[FIELD_FADE].keyword,
        .gradients = (gradient_set)values[FIELD_GRADIENTS].keyword,
        .spin_degrees = values[FIELD_SPIN].number,
        .angle_degrees = values[FIELD_ANGLE].number,
        .metric = (cell_metric)values[FIELD_METRIC].keyword,
        .cell = (cell_output)values[FIELD_CELL].keyword,
        .warp_frequency = values[FIELD_WARP_FREQUENCY].number,
        .warp_octaves = (int)values[FIELD_WARP_OCTAVES].number,
    };
    r.fractal.gain = number(p, values[FIELD_GAIN].number);
    r.fractal.weighted = number(p, values[FIELD_WEIGHTED].number);
    r.jitter = number(p, values[FIELD_JITTER].number);
    r.warp = number(p, values[FIELD_WARP].number);
    return r;
}

static void set_span(basis *out, int span) {
    for (int a = 0; a < NOISE_MAX_AXES; a++)
        out->span[a] = span;
}

/* Takes the smallest box of cells that holds every point within the limit of a sample. */
static double cellular_basis(const program *p, const recipe *r, cell_query query, basis *out) {
    double jitter = 0;
    is_number(p, r->jitter, &jitter);
    out->kind = BASIS_CELLULAR;
    out->metric = r->metric;
    out->query = query;
    out->jitter = (float)jitter;
    out->limit = cell_limits[r->metric][query == QUERY_SECOND][out->axes - 2];
    for (int span = CELLS_MAX_SPAN; span >= 3; span--) {
        const float reach = (float)span / 2 - CELL_MAX_SHIFT;
        const float measured = r->metric == METRIC_EUCLIDEAN2 ? reach * reach
                               : r->metric == METRIC_HYBRID   ? reach * reach + reach
                                                              : reach;
        if (measured >= out->limit)
            set_span(out, span);
    }
    return query_is_distance(query) ? 2 / (double)out->limit : 1;
}

static double radial_basis(const recipe *r, basis *out) {
    const bool wide_kernel = r->type == TYPE_SUPERSIMPLEX;
    out->kind = BASIS_RADIAL;
    out->radius2 = radial_shapes[wide_kernel][out->axes - 2].radius2;
    out->stretch = out->axes == 2 ? (float)SIMPLEX_STRETCH : 1;
    if (out->axes == 2 && !wide_kernel)
        out->span[1] = 1;
    gradients_fill(out, GRADIENTS_UNIFORM, r->spin_degrees / 360);
    return radial_shapes[wide_kernel][out->axes - 2].scale;
}

double recipe_basis(const program *p, const recipe *r, const domain *in, cell_query query,
                    basis *out) {
    ASSERT(in->axes >= 2 && in->axes <= NOISE_MAX_AXES);
    const int live_axes = in->axes - (in->scale[1] == 0);
    *out = (basis){.axes = in->axes, .span = {2, 2, 2, 2}, .fade = r->fade};
    switch (r->type) {
    case TYPE_PERLIN:
        out->kind = r->gradients == GRADIENTS_SIX && in->axes == 2 ? BASIS_SIX : BASIS_GRADIENT;
        gradients_fill(out, r->gradients, r->spin_degrees / 360);
        return 2 / sqrt(live_axes); /* the most is at the middle of a cell */
    case TYPE_SIMPLEX:
    case TYPE_SUPERSIMPLEX:
        return radial_basis(r, out);
    case TYPE_VALUE_CUBIC: {
        out->kind = BASIS_CUBIC;
        set_span(out, 4);
        double scale = 1;
        for (int a = 0; a < live_axes; a++)
            scale /= 1.25; /* the most that the spline overshoots */
        return scale;
    }
    case TYPE_CELLULAR:
        return cellular_basis(p, r, query, out);
    case TYPE_WHITE:
        out->kind = BASIS_WHITE;
        set_span(out, 1);
        return 1;
    case TYPE_CLASSIC:
    case TYPE_NOISEJS:
        out->kind = r->type == TYPE_CLASSIC ? BASIS_CLASSIC : BASIS_NOISEJS;
        gradients_permute(out, in->seed);
        return 1;
    case TYPE_VALUE:
    case TYPE_SINE: /* it has no lattice, and never reads this */
        out->kind = BASIS_VALUE;
        return 1;
    case TYPE_COUNT:
        break;
    }
    UNREACHABLE();
}

static double checked_cells(program *p, const domain *in, int axis, double frequency) {
    const double cells = domain_cells(in, axis, frequency);
    if (cells <= MAX_FREQUENCY && (cells >= MIN_FREQUENCY || (axis == 1 && cells == 0)))
        return cells;
    char text[NUMBER_TEXT_SIZE];
    program_fail(p, NT_OVER_LIMIT,
                 "frequency, lacunarity and octaves give an octave with %s cells per world unit "
                 "or loop; 2^-40 to 2^52 are allowed",
                 number_format_rounded(cells, 3, text));
    return 1;
}

octave recipe_octave(program *p, const recipe *r, const domain *in, int index, double frequency,
                     int half) {
    const uint64_t seed = seed_derive(in->seed, SALT_LATTICE + (uint64_t)index);
    octave layer = {.amplitude = 1};
    for (int a = 0; a < in->axes; a++) {
        const bool stretched = is_simplex(r->type) && in->axes == 2 && a == 1;
        const double cells =
            checked_cells(p, in, a, stretched ? frequency * (37.0 / 64) : frequency);
        const uint64_t keys = seed_derive(seed, (uint64_t)a * 3 + (uint64_t)half);
        uint32_t offset = NUDGE;
        if (noise_types[r->type].shifted && (cells > 0 || is_simplex(r->type)))
            offset = (uint32_t)seed_derive(seed, (uint64_t)a * 3 + 2) + (half ? 1U << 31 : 0);
        layer.frequency[a] = (float)cells;
        layer.axis[a] = (lattice_axis){
            .frequency = wide_factor_of(cells),
            .period = in->periodic[a] ? (uint64_t)cells : 0,
            .offset = offset,
            .seed = {(uint32_t)keys, (uint32_t)(keys >> 32)},
            .unhashed = r->type == TYPE_CLASSIC || r->type == TYPE_NOISEJS,
        };
    }
    return layer;
}

void recipe_align(const basis *kind, octave *layer) {
    for (int a = 0; kind->kind == BASIS_CELLULAR && a < kind->axes; a++) {
        lattice_axis *axis = &layer->axis[a];
        const uint64_t offset = axis->offset + ((uint64_t)(CELLS_MAX_SPAN - kind->span[a]) << 31);
        axis->offset = (uint32_t)offset;
        axis->skip = (uint32_t)(offset >> 32);
    }
}

static ref read_source(program *p, const domain *in, const noise_source *noise, const ref *inputs,
                       int input_count) {
    ref operands[OP_MAX_INPUTS];
    for (int a = 0; a < NOISE_MAX_AXES; a++)
        operands[a] = a < in->axes ? in->at[a] : REF_NONE;
    for (int n = 0; n < NOISE_MAX_INPUTS; n++)
        operands[NOISE_MAX_AXES + n] = n < input_count ? inputs[n] : REF_NONE;
    return program_noise(p, noise, operands, false);
}

ref recipe_read(program *p, const domain *in, const basis *kind, const octave *layer,
                const ref *inputs, int input_count) {
    noise_source *noise = program_source(p, kind, 1);
    if (noise)
        noise->octaves[0] = *layer;
    return read_source(p, in, noise, inputs, input_count);
}

/* What the octaves of one noise share. */
typedef struct {
    program *p;
    const recipe *r;
    const domain *in;
    basis bases[2]; /* the second is for the second nearest point of cellular noise */
    double scales[2];
} octave_context;

/* The sum of count octaves from first, in one operation. */
static ref read_octaves(const octave_context *c, int which, int first, int count,
                        const double *frequencies, const double *amplitudes) {
    const int halves = is_simplex(c->r->type) ? 2 : 1;
    noise_source *noise = program_source(c->p, &c->bases[which], count * halves);
    for (int n = 0; noise && n < count * halves; n++) {
        const int k = n / halves;
        noise->octaves[n] = recipe_octave(c->p, c->r, c->in, first + k, frequencies[k], n % halves);
        recipe_align(&noise->basis, &noise->octaves[n]);
        noise->octaves[n].amplitude = (float)(amplitudes[k] * c->scales[which]);
    }
    double jitter = 0;
    const bool jitter_varies = !is_number(c->p, c->r->jitter, &jitter);
    return read_source(c->p, c->in, noise, &c->r->jitter, jitter_varies);
}

static ref sine_octave(const octave_context *c, double frequency) {
    const double turns = c->r->angle_degrees / 360;
    const double direction[2] = {exact_cos_turns(turns), exact_sin_turns(turns)};
    checked_cells(c->p, c->in, 0, frequency);
    ref phase = REF_ZERO;
    for (int a = 0; a < 2; a++) {
        double waves = frequency * fabs(direction[a]) * c->in->scale[a];
        if (c->in->periodic[a])
            waves = floor(waves + 0.5);
        if (waves == 0)
            continue;
        const ref part = coordinate_float(
            c->p, coordinate_fraction(c->p, coordinate_scale(c->p, c->in->at[a], waves)));
        phase = direction[a] < 0 ? subtract(c->p, phase, part) : add(c->p, phase, part);
    }
    return unary(c->p, MATH_SINE, phase);
}

/* near and far each run from 0 to 2 over their own limit. */
static ref combine_distances(const octave_context *c, ref near, ref far) {
    program *p = c->p;
    const double share = c->scales[1] / c->scales[0]; /* turns near to the scale of far */
    switch (c->r->cell) {
    case CELL_DIFFERENCE:
        return multiply_add(p, near, number(p, -share), far);
    case CELL_SUM:
        return mix(p, near, far, number(p, 1 / (1 + share)));
    case CELL_PRODUCT: /* where the nearest point is at its limit, the second is hardly farther */
        return clamp(p, affine(p, multiply(p, near, far), 0.5 / share, 0), 0, 2);
    case CELL_RATIO:
        return clamp(p, binary(p, MATH_DIVIDE, affine(p, near, 2 * share, 0), far), 0, 2);
    case CELL_F1:
    case CELL_F2:
    case CELL_VALUE:
        break;
    }
    UNREACHABLE();
}

static bool is_distance(const recipe *r) {
    return r->type == TYPE_CELLULAR && r->cell != CELL_VALUE;
}

static bool needs_both_distances(const recipe *r) {
    return is_distance(r) && r->cell != CELL_F1 && r->cell != CELL_F2;
}

static ref build_octave(void *context, int index, double frequency) {
    const octave_context *c = context;
    const double one = 1;
    if (c->r->type == TYPE_SINE)
        return sine_octave(c, frequency);
    ref value = read_octaves(c, 0, index, 1, &frequency, &one);
    if (needs_both_distances(c->r))
        value = combine_distances(c, value, read_octaves(c, 1, index, 1, &frequency, &one));
    if (is_distance(c->r))
        return affine(c->p, value, 1, -1);
    /* Cubic noise is scaled down to leave room for its rare overshoots, which lowers its contrast.
     * The curve 1.5 v - 0.5 v^3 raises that again, and stays within ±1. */
    if (c->r->type == TYPE_VALUE_CUBIC)
        return multiply(c->p, value, affine(c->p, multiply(c->p, value, value), -0.5, 1.5));
    return value;
}

static ref build_unwarped(program *p, const recipe *r, const domain *in) {
    if (in->axes > noise_types[r->type].max_axes)
        return program_fail(p, NT_BAD_VALUE, "%s has at most %d axes", noise_types[r->type].name,
                            noise_types[r->type].max_axes);
    octave_context c;
    c.p = p;
    c.r = r;
    c.in = in;
    const cell_query query = r->cell == CELL_VALUE ? QUERY_VALUE
                             : r->cell == CELL_F2  ? QUERY_SECOND
                                                   : QUERY_NEAREST;
    c.scales[0] = recipe_basis(p, r, in, query, &c.bases[0]);
    if (needs_both_distances(r))
        c.scales[1] = recipe_basis(p, r, in, QUERY_SECOND, &c.bases[1]);
    double amplitudes[FIELD_MAX_OCTAVES] = {0};
    if (r->type == TYPE_SINE || r->type == TYPE_VALUE_CUBIC || needs_both_distances(r) ||
        !fractal_amplitudes(p, &r->fractal, amplitudes))
        return fractal_build(p, &r->fractal, in, build_octave, &c);
    double frequencies[FIELD_MAX_OCTAVES] = {0};
    const int count = fractal_frequencies(&r->fractal, in, frequencies);
    if (count == 0)
        return REF_ZERO;
    double bias = 0;
    for (int k = 0; is_distance(r) && k < count; k++)
        bias -= amplitudes[k];
    return affine(p, read_octaves(&c, 0, 0, count, frequencies, amplitudes), 1, bias);
}

void recipe_warp(program *p, const recipe *r, ref amount, domain *in) {
    const domain before = *in;
    for (int a = 0; a < in->axes && a < 3 && amount != REF_ZERO; a++) {
        domain seeded = before;
        seeded.seed = seed_derive(before.seed, SALT_WARP + (uint64_t)a);
        domain_move(p, in, a, build_unwarped(p, r, &seeded), amount);
    }
}

ref recipe_build(program *p, const recipe *r, const domain *in) {
    domain warped = *in;
    if (r->warp != REF_ZERO) {
        const recipe warp = {.type = TYPE_PERLIN,
                             .fractal = {.frequency = r->warp_frequency,
                                         .lacunarity = 2,
                                         .gain = number(p, 0.5),
                                         .octaves = r->warp_octaves}};
        recipe_warp(p, &warp, affine(p, r->warp, 1 / r->fractal.frequency, 0), &warped);
    }
    return build_unwarped(p, r, &warped);
}
