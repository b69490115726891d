/* Adding reads of a drainage pyramid to a program. */
#include <stdlib.h>

#include "noise/sphere.h"
#include "program/program.h"

/* No output is larger in size, since the inputs are held to less. */
#define GROUND_BOUND 1e10

drainage_reader *program_reader(program *p, pyramid *of, double spacing) {
    for (int n = 0; n < p->reader_count; n++) {
        if (reader_pyramid(p->readers[n]) == of) {
            pyramid_release(of);
            return p->readers[n];
        }
    }
    if (p->reader_count == PROGRAM_MAX_READERS) {
        pyramid_release(of);
        program_fail(p, NT_OVER_LIMIT,
                     "the graph is too costly: it reads drainage with more than %d nodes or seeds",
                     PROGRAM_MAX_READERS);
        return NULL;
    }
    drainage_reader *made = reader_new(of, spacing);
    if (made)
        p->readers[p->reader_count++] = made;
    else
        program_fail(p, NT_NO_MEMORY, "out of memory");
    return made;
}

ref program_drainage(program *p, drainage_tap tap, const ref at[3]) {
    for (int n = 0; n < p->tap_count; n++) {
        const drainage_tap *known = &p->ops[p->taps[n]].tap;
        if (known->reader == tap.reader && known->output == tap.output && known->east == tap.east &&
            known->south == tap.south)
            return p->taps[n] * REF_PARTS;
    }
    if (p->tap_count == PROGRAM_MAX_TAPS || abs(tap.east) + abs(tap.south) > TAP_MAX_STEPS)
        return program_fail(p, NT_OVER_LIMIT,
                            "the graph is too costly: it takes too many slopes of drainage");
    op o = op_of(OP_DRAINAGE, SHAPE_FULL, at[0], at[1]);
    o.in[2] = at[2];
    o.tap = tap;
    o.bound = GROUND_BOUND;
    const ref result = program_append(p, &o);
    if (!program_failed(p))
        p->taps[p->tap_count++] = (uint16_t)(result / REF_PARTS);
    return result;
}

/* A cell; or in a close view, which is smooth, a small part of one. */
position drainage_tap_step(const drainage_tap *tap) {
    return POSITION_ONE >> (reader_level(tap->reader) + (reader_is_close(tap->reader) ? 5 : 0));
}

static ref difference(program *p, const op *o, int east, int south) {
    ref sides[2];
    for (int side = 0; side < 2; side++) {
        drainage_tap tap = o->tap;
        tap.east = (int16_t)(tap.east + (side ? east : -east));
        tap.south = (int16_t)(tap.south + (side ? south : -south));
        sides[side] = program_drainage(p, tap, o->in);
    }
    return affine(p, subtract(p, sides[1], sides[0]),
                  0.5 / position_to_double(drainage_tap_step(&o->tap)), 0);
}

/* How fast the map's x and y change as a point of the sphere moves through space. */
static void rates_on_map(program *p, const op *o, const ref *rates, ref out[2]) {
    ref normal[3];
    for (int a = 0; a < 3; a++)
        normal[a] = clamp(p, affine(p, coordinate_float(p, o->in[a]), 1 / SPHERE_RADIUS, 0), -1, 1);
    const ref around = multiply_add(p, normal[0], normal[0], multiply(p, normal[2], normal[2]));
    const ref east =
        subtract(p, multiply(p, normal[0], rates[2]), multiply(p, normal[2], rates[0]));
    const ref south = subtract(p, rates[1], multiply(p, normal[1], dot_product(p, normal, rates)));
    out[0] = binary(p, MATH_DIVIDE, east, around);
    out[1] = binary(p, MATH_DIVIDE, south, around);
}

ref program_drainage_rate(program *p, const op *o, const ref *rates) {
    ref on_map[2] = {rates[0], rates[1]};
    if (o->in[2] != REF_NONE)
        rates_on_map(p, o, rates, on_map);
    ref sum = REF_ZERO;
    for (int a = 0; a < 2; a++)
        if (on_map[a] != REF_ZERO)
            sum = multiply_add(p, difference(p, o, !a, a), on_map[a], sum);
    return sum;
}
