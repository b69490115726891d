/* The nodes that read their source somewhere else. */
#include <math.h>

#include "base/assert.h"
#include "base/exact.h"
#include "world/node_kinds.h"

static ref read_source(const node_call *call, const domain *other) {
    return node_value_in(call, "source", other);
}

ref build_scale(const node_call *call) {
    domain scaled = *call->in;
    domain_magnify(&scaled, node_number(call, "factor"));
    double factors[NOISE_MAX_AXES];
    for (int n = 0; n < NOISE_MAX_AXES; n++) {
        factors[n] = node_number(call, domain_axis_names[n]);
        if (domain_axis(&scaled, n) < scaled.axes)
            scaled.scale[domain_axis(&scaled, n)] *= factors[n];
    }
    if (scaled.space_axes == 3)
        scaled.scale[2] *= factors[0];
    scaled.spacing *= fmax(factors[0], factors[1]);
    return read_source(call, &scaled);
}

ref build_offset(const node_call *call) {
    domain moved = *call->in;
    for (int n = 0; n < NOISE_MAX_AXES; n++)
        domain_move(call->p, &moved, domain_axis(&moved, n), node_value(call, domain_axis_names[n]),
                    REF_ONE);
    return read_source(call, &moved);
}

static ref weighted_sum(program *p, ref a, double a_factor, ref b, double b_factor) {
    const ref first = a_factor >= 0 ? coordinate_scale(p, a, a_factor)
                                    : coordinate_add_scaled(p, coordinate_zero(p), a, a_factor);
    return coordinate_add_scaled(p, first, b, b_factor);
}

static void turn(const node_call *call, domain *in, int from, int to, const char *name) {
    const double turns = node_number(call, name) / 360;
    if (turns == floor(turns) || to >= in->axes || in->scale[from] == 0 || in->scale[to] == 0)
        return;
    if (in->periodic[from] || in->periodic[to])
        program_fail(
            call->p, NT_BAD_VALUE,
            "%s turns an axis that repeats, which would leave a seam; leave out wrap or loop",
            name);
    const double cosine = exact_cos_turns(turns);
    const double sine = exact_sin_turns(turns);
    const double ratio = in->scale[to] / in->scale[from];
    const ref a = in->at[from];
    const ref b = in->at[to];
    in->at[from] = weighted_sum(call->p, a, cosine, b, -sine * ratio);
    in->at[to] = weighted_sum(call->p, a, sine / ratio, b, cosine);
}

ref build_rotate(const node_call *call) {
    domain turned = *call->in;
    turn(call, &turned, 0, 1, "angle");
    turn(call, &turned, 1, 2, "pitch");
    turn(call, &turned, 0, 2, "yaw");
    return read_source(call, &turned);
}

static noise_type warping_noise(const node_call *call) {
    const node_input *input = node_input_named(call, "noise");
    const int type = noise_type_find(input->row.keywords[input->keyword]);
    ASSERT(type >= 0);
    return (noise_type)type;
}

ref build_warp(const node_call *call) {
    program *p = call->p;
    const recipe r = node_recipe(call, warping_noise(call));
    ref amount = node_value(call, "amount");
    domain warped = node_seeded_domain(call);
    if (node_keyword(call, "mode") == WARP_INDEPENDENT) {
        recipe_warp(p, &r, amount, &warped);
    } else {
        double frequencies[FIELD_MAX_OCTAVES];
        const int count = fractal_frequencies(&r.fractal, &warped, frequencies);
        amount = multiply(p, amount, fractal_first_amplitude(p, &r.fractal));
        for (int k = 0; k < count; k++) {
            recipe single = r;
            single.fractal = (fractal){.frequency = frequencies[k], .octaves = 1};
            recipe_warp(p, &single, amount, &warped);
            warped.seed = seed_derive(warped.seed, SALT_OCTAVE);
            amount = multiply(p, amount, r.fractal.gain);
        }
    }
    warped.seed = call->in->seed;
    return read_source(call, &warped);
}

ref build_scroll(const node_call *call) {
    domain moved = *call->in;
    const int time = moved.space_axes;
    for (int a = 0; a < 2 && time < moved.axes; a++) {
        const double speed = node_number(call, domain_axis_names[a]);
        if (speed == 0 || moved.scale[a] == 0)
            continue;
        double drift =
            fabs(speed) * moved.scale[time] / moved.scale[a]; /* at[a] for each at[time] */
        if (moved.periodic[time] && moved.periodic[a]) {
            drift = fmax(1, floor(drift + 0.5));
        } else if (moved.periodic[time]) {
            /* One loop's drift becomes the unit of the axis, and its period. */
            moved.at[a] = coordinate_scale(call->p, moved.at[a], 1 / drift);
            moved.scale[a] *= drift;
            moved.periodic[a] = true;
            drift = 1;
        }
        moved.at[a] =
            coordinate_add_scaled(call->p, moved.at[a], moved.at[time], speed < 0 ? drift : -drift);
    }
    return read_source(call, &moved);
}

ref build_cellular_lookup(const node_call *call) {
    program *p = call->p;
    const recipe r = node_recipe(call, TYPE_CELLULAR);
    domain snapped = node_seeded_domain(call);
    basis kind;
    recipe_basis(p, &r, &snapped, QUERY_POINT, &kind);
    octave layer = recipe_octave(p, &r, &snapped, 0, r.fractal.frequency, 0);
    recipe_align(&kind, &layer);
    const ref point = recipe_read(p, &snapped, &kind, &layer, &r.jitter, 1);
    for (int a = 0; a < snapped.axes && !program_failed(p); a++) {
        const double cells = domain_cells(&snapped, a, r.fractal.frequency);
        if (cells == 0)
            continue;
        /* To the lattice, down to the corner of the cell, over to the point, and back. */
        const position offset = (position)layer.axis[a].offset << 32;
        ref at = snapped.periodic[a] ? coordinate_fraction(p, snapped.at[a]) : snapped.at[a];
        at = coordinate_whole(p, coordinate_shift(p, coordinate_scale(p, at, cells), offset));
        at = coordinate_displace(p, at, point + a, 1);
        at = coordinate_shift(p, at, -offset - (kind.span[a] - 2) * (POSITION_ONE / 2));
        snapped.at[a] = coordinate_scale(p, at, 1 / cells);
    }
    snapped.seed = call->in->seed;
    return read_source(call, &snapped);
}

ref build_seed_offset(const node_call *call) {
    const domain seeded = node_seeded_domain(call);
    return read_source(call, &seeded);
}

ref build_set_time(const node_call *call) {
    domain timed = *call->in;
    const int time = timed.space_axes;
    timed.axes += timed.axes == time;
    timed.at[time] = coordinate_zero(call->p);
    timed.scale[time] = 1;
    timed.periodic[time] = false;
    domain_move(call->p, &timed, time, node_value(call, "t"), REF_ONE);
    return read_source(call, &timed);
}

ref build_drop_time(const node_call *call) {
    domain still = *call->in;
    still.axes = still.space_axes;
    return read_source(call, &still);
}
