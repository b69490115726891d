/* Handing channels down to the next level.
 *
 * Each step from one cell to the next gives two channels: one in the child that it leaves the first
 * cell by, and one in the child that it enters the second by. They lie a quarter and three quarters
 * of the way along it, which rounds a line as Chaikin's corner cutting does, and are pushed aside
 * at random, which makes it wind. Within a cell, whatever enters flows on to the child that leaves.
 * So the trees keep their shape: nothing crosses, and nothing is cut off.
 *
 * A channel with a valley of its own keeps to the levels of its parents. A smaller one only marks
 * where water runs, and follows the ground as far as it can while still falling. */
#include "drainage/lanes.h"

enum { CHILD_SHIFT = 4, CHILD_BITS = 3 << CHILD_SHIFT };

typedef struct {
    vf x, y;
} point;

/* Where a course passes, in children from the centre of its cell. */
INLINE point place_of(vu course) {
    return (point){
        vf_from_int((vu)((vi)course >> COURSE_X_SHIFT)) * (2.0F / COURSE_UNIT),
        vf_from_int((vu)((vi)(course << (COURSE_X_SHIFT - COURSE_Y_SHIFT)) >> COURSE_X_SHIFT)) *
            (2.0F / COURSE_UNIT)};
}

INLINE point step_of(vu course) {
    return (point){vf_from_int(course & 3) - 1, vf_from_int(course >> 2 & 3) - 1};
}

/* 1 for the second child along an axis: the one on the side of a step, or else of a place. */
INLINE vu child_along(vf step, vf place) {
    return ~(vu)(step * 8 + place) >> 31;
}

/* The place and number of a child, for the point of a line that is nearest to its centre. */
INLINE vu course_in(vu column, vu row, point on, point normal) {
    const vf away = (on.x + 0.5F - vf_from_int(column)) * normal.x +
                    (on.y + 0.5F - vf_from_int(row)) * normal.y;
    return packed_place(normal.x * away, normal.y * away) | (column + 2 * row) << CHILD_SHIFT;
}

/* What enters by the child opposite the exit bends through one of the other two, if the line lies
 * nearer to that than to the diagonal. Gives its course, or else the exit's own number. */
INLINE vu bend_of(vu exit_x, vu exit_y, point on) {
    const point toward = {vf_from_int(exit_x) - 0.5F, vf_from_int(exit_y) - 0.5F};
    const vf aside = (on.x * toward.x - on.y * toward.y) * 2;
    const vm by_x = vm_less(vf_splat(0.5F), aside);
    const vm by_y = vm_less(aside, vf_splat(-0.5F));
    const vu column = vu_select(by_y, exit_x ^ 1, exit_x);
    const vu row = vu_select(by_x, exit_y ^ 1, exit_y);
    const vf away = (vf_abs(aside) - 1);
    return packed_place((vf_from_int(column) - 0.5F) * away, (vf_from_int(row) - 0.5F) * away) |
           (column + 2 * row) << CHILD_SHIFT;
}

INLINE vf followed(vf level, vf ground, vf fall, vf firmness) {
    const vf above = ground - level;
    return level +
           above * vf_min(vf_max(2 - above / (fall * 0.35F + 1e-6F), 1 - firmness), vf_splat(1));
}

/* How far a line is pushed aside, in children. Rivers wider than a cell are only smoothed. On flat
 * ground, those a few times narrower swing from side to side, as meanders are. */
INLINE vf push_of(const parent_planes *in, int x, int y, int i, vu flow, vf firmness, vf fall,
                  point step) {
    const float cell_m = in->cells.cell_m[y];
    const vu bits = random_bits(&in->cells, x, y, 4);
    const vf width = vf_sqrt((vf)(flow << 16)) * (in->land->width_factor / cell_m);
    const vf narrow = unit(1.5F - width * 2.0F);
    const vf flat = unit(vf_load(in->sheets[SHEET_PLAIN] + i) * (1 / cell_m) + 0.8F);
    const vf winding = narrow * unit(width * 8.0F - 0.3F) * flat;
    const vf rough = vf_max(vf_load(in->shape[SHAPE_YOUNG] + i), vf_max(flat, firmness * 0.35F));
    const vf wander =
        random_signed(bits, 0) * narrow * rough * 0.75F / (1 + fall * (1.5F / cell_m));
    const vu odd = vu_select(is_zero((vu)step.x), vu_splat((uint32_t)(in->cells.at.y + y)),
                             lane_numbers() + (uint32_t)(in->cells.at.x + x));
    const vf swing = vf_flip(winding * (0.7F + random_signed(bits, 1) * 0.5F), odd << 31);
    /* The last two levels only smooth, since a close view draws their lines as they are. */
    return (wander + swing) * (float)(in->cells.level < in->land->finest - 2);
}

/* What a plane holds in one child of each cell. */
INLINE vf child_in(const float *plane, int stride, vu column, vu row) {
    vf rows[2];
    UNROLLED (int n = 0; n < 2; n++)
        rows[n] = vf_select(is_zero(column), vf_load_alternate(plane + n * stride, false),
                            vf_load_alternate(plane + n * stride, true));
    return vf_select(is_zero(row), rows[0], rows[1]);
}

static void leave(const parent_planes *parent, const level_planes *level,
                  const crossings *crossed) {
    const parent_planes in = *parent;
    const crossings out = *crossed;
    const level_planes planes = *level;
    const cell_grid cells = level->made->cells;
    const int stride = in.cells.stride;
    const float *height = in.sheets[SHEET_HEIGHT];
    const int left = level->first_above % stride;
    const int top = level->first_above / stride;
    EACH_PARENT(&in.cells, planes.first_above, &cells) {
        const vu course = vu_load(in.channels.course + i);
        const vu flow = vu_load(in.channels.flow + i);
        const heading down = heading_of(course, stride);
        const point step = step_of(course);
        const point from = place_of(course);
        const point far = place_of((vu)ahead_in(&down, in.channels.course + i));
        const point chord = {far.x + step.x * 2 - from.x, far.y + step.y * 2 - from.y};
        const vf inverse = 1 / vf_sqrt(chord.x * chord.x + chord.y * chord.y + 1e-6F);
        const point normal = {-chord.y * inverse, chord.x * inverse};
        const vf rounding = vf_load(in.traits[TRAIT_ROUNDING] + i);
        const vf firmness = unit((vf)(flow & FLOW_AREA) / (rounding * rounding * 9.0F) - 0.2F);
        const vf here = vf_load(height + i);
        const vf next = ahead_in(&down, height + i);
        const vf wish = push_of(&in, left + x, top + y, i, flow, firmness, here - next, step);
        const vf aside = (from.x + far.x) * 0.5F * normal.x + (from.y + far.y) * 0.5F * normal.y;
        const vf room = vf_max(0.9F - vf_flip(aside, (vu)wish), vf_splat(0.01F));
        const vf push = wish * room / vf_sqrt(wish * wish + room * room);
        const point exit = {from.x + chord.x * 0.25F + normal.x * push,
                            from.y + chord.y * 0.25F + normal.y * push};
        const point entry = {exit.x + chord.x * 0.5F - step.x * 2,
                             exit.y + chord.y * 0.5F - step.y * 2};
        const vu exit_x = child_along(step.x, exit.x);
        const vu exit_y = child_along(step.y, exit.y);
        const vu entry_x = child_along(0 - step.x, entry.x);
        const vu entry_y = child_along(0 - step.y, entry.y);
        const vu way =
            (course & WAY_BITS) * 2 - WAY_NONE + (entry_x - exit_x) + 4 * (entry_y - exit_y);
        vu_store(out.exit_course + i, course_in(exit_x, exit_y, exit, normal) | way);
        vu_store(out.bend_course + i, bend_of(exit_x, exit_y,
                                              (point){from.x + normal.x * push * 1.1F,
                                                      from.y + normal.y * push * 1.1F}));
        vu_store(out.entry_course + i,
                 course_in(entry_x, entry_y, entry, normal) | (course & WAY_BITS));

        vf wanted = followed(here + (next - here) * 0.25F,
                             child_in(planes.smooth + child, cells.stride, exit_x, exit_y),
                             here - next, firmness);
        if (planes.still) {
            const vf still = child_in(planes.still + child, cells.stride, exit_x, exit_y);
            wanted = vf_select(vm_less(vf_splat(NO_FLOOR), still), still, wanted);
        }
        wanted = vf_min(vf_max(wanted, next), here);
        const vf bed = vf_load(in.channels.bed + i);
        const vf next_bed = ahead_in(&down, in.channels.bed + i);
        vf_store(out.exit_level + i, wanted);
        vf_store(out.exit_bed + i,
                 vf_min(wanted, vf_max(bed + (next_bed - bed) * 0.25F, next_bed)));
        vf_store(out.fall + i, here - next);
        vf_store(out.firmness + i, firmness);
    }
}

/* A channel in one child, or what flows into it. */
typedef struct {
    vu course, flow;
    vf level, bed, firmness;
} passage;

INLINE vu larger_flow(vu a, vu b) {
    return ((vu)vf_max((vf)a, (vf)b) & FLOW_AREA) | (vu)vf_max((vf)(a << 16), (vf)(b << 16)) >> 16;
}

/* What enters a child from the three cells that touch it: the largest, at the lowest level. */
INLINE passage entering(const parent_planes *in, const crossings *crossed, int i, int child) {
    const int toward_x = child & 1 ? -1 : 1;
    const int toward_y = child & 2 ? -1 : 1;
    const int inward[3] = {WAY(toward_x, 0), WAY(0, toward_y), WAY(toward_x, toward_y)};
    passage all = {.level = vf_splat(NO_CEILING), .bed = vf_splat(NO_CEILING)};
    UNROLLED (int n = 0; n < 3; n++) {
        const int from = i - way_step(inward[n], in->cells.stride);
        const vu course = vu_load(crossed->entry_course + from);
        const vm enters = vm_equal(course & (CHILD_BITS | WAY_BITS),
                                   vu_splat((uint32_t)(child << CHILD_SHIFT | inward[n])));
        const vu flow = vu_add_if(enters, vu_splat(0), vu_load(in->channels.flow + from));
        const vm is_larger = vm_less((vf)all.flow, (vf)flow);
        all.course = vu_select(is_larger, course, all.course);
        all.firmness = vf_select(is_larger, vf_load(crossed->firmness + from), all.firmness);
        all.flow = larger_flow(all.flow, flow);
        all.level =
            vf_select(enters, vf_min(all.level, vf_load(crossed->exit_level + from)), all.level);
        all.bed = vf_select(enters, vf_min(all.bed, vf_load(crossed->exit_bed + from)), all.bed);
    }
    return all;
}

/* Halfway between two flows, in ratio. */
INLINE vu flow_between(vu a, vu b) {
    return (a & b) + (((a ^ b) & 0xfffefffeU) >> 1);
}

INLINE passage passage_if(vm is_it, const passage *yes, const passage *no) {
    return (passage){vu_select(is_it, yes->course, no->course),
                     vu_select(is_it, yes->flow, no->flow), vf_select(is_it, yes->level, no->level),
                     vf_select(is_it, yes->bed, no->bed),
                     vf_select(is_it, yes->firmness, no->firmness)};
}

INLINE vm is_child(vu course, int child) {
    return vm_equal(course & CHILD_BITS, vu_splat((uint32_t)child << CHILD_SHIFT));
}

/* The way from one child to that of a course. */
INLINE vu way_to(vu course, int child) {
    return (course >> CHILD_SHIFT & 1) + (course >> (CHILD_SHIFT - 1) & 4) +
           (uint32_t)WAY(-(child & 1), -(child >> 1));
}

/* The channel in a child that is not the exit, which lies a share of the way up from the next to
 * what flows in. */
INLINE passage passing(const level_planes *level, int at, int column, const passage *from,
                       const passage *next, vf share) {
    const vf fall = from->level - next->level;
    vf wanted = followed(next->level + fall * share, vf_load_alternate(level->smooth + at, column),
                         fall, from->firmness);
    if (level->still) {
        const vf still = vf_load_alternate(level->still + at, column);
        wanted = vf_select(vm_less(vf_splat(NO_FLOOR), still), still, wanted);
    }
    wanted = vf_min(vf_max(wanted, next->level), from->level);
    return (passage){from->course, from->flow, wanted,
                     vf_min(wanted, next->bed + (from->bed - next->bed) * share), from->firmness};
}

INLINE void store_row(const level_planes *level, const channel_planes *out, int at,
                      const passage made[2], vf fall) {
    vu courses[2];
    vf fixed[2];
    vf brims[2];
    UNROLLED (int n = 0; n < 2; n++) {
        const vm is_free = is_zero(made[n].flow);
        courses[n] = vu_select(is_free, vu_splat(WAY_NONE), made[n].course);
        fixed[n] = vf_select(is_free, vf_splat(NO_FLOOR), made[n].level);
        brims[n] = fixed[n] - fall * (4.0F - made[n].firmness * 3.5F);
    }
    vf_store_pairs(out->course + at, (vf)courses[0], (vf)courses[1]);
    vf_store_pairs(out->flow + at, (vf)made[0].flow, (vf)made[1].flow);
    vf_store_pairs(out->bed + at, made[0].bed, made[1].bed);
    vf_store_pairs(level->fixed + at, fixed[0], fixed[1]);
    vf_store_pairs(level->brim + at, brims[0], brims[1]);
}

static void enter(const parent_planes *parent, const crossings *crossed,
                  const level_planes *level) {
    const parent_planes in = *parent;
    const crossings cross = *crossed;
    const level_planes planes = *level;
    const cell_grid cells = level->made->cells;
    const channel_planes out = level->made->channels;
    EACH_PARENT(&in.cells, planes.first_above, &cells) {
        const vu whole = vu_load(in.channels.flow + i);
        const vu bend = vu_load(cross.bend_course + i);
        passage exit = {vu_load(cross.exit_course + i), whole, vf_load(cross.exit_level + i),
                        vf_load(cross.exit_bed + i), vf_load(cross.firmness + i)};
        passage entries[4];
        vf largest = {0};
        UNROLLED (int c = 0; c < 4; c++) {
            entries[c] = entering(&in, &cross, i, c);
            largest = vf_max(largest, (vf)entries[c].flow);
        }
        /* A spring starts small, and the main stream grows toward what the whole cell has. */
        exit.flow = vu_select(
            is_zero((vu)largest),
            ((vu)((vf)whole * 0.35F) & FLOW_AREA) | (vu)((vf)(whole << 16) * 0.35F) >> 16, whole);
        passage opposite = entries[0];
        UNROLLED (int c = 0; c < 4; c++) {
            entries[c].flow =
                vu_select(vm_equal(entries[c].flow, (vu)largest) & is_positive(largest),
                          flow_between(entries[c].flow, whole), entries[c].flow);
            opposite = passage_if(is_child(exit.course, 3 - c), &entries[c], &opposite);
        }
        const vm bends = vm_less(vf_splat(0), (vf)opposite.flow) &
                         vm_below(vu_splat(0), (bend ^ exit.course) & CHILD_BITS);
        passage made[4];
        passage middle = exit;
        UNROLLED (int c = 0; c < 4; c++) {
            const vm is_bend = bends & is_child(bend, c);
            passage from = entries[c];
            const passage both = {bend, larger_flow(from.flow, opposite.flow),
                                  vf_min(from.level, opposite.level),
                                  vf_min(from.bed, opposite.bed), opposite.firmness};
            from = passage_if(is_bend, &both, &from);
            made[c] = passing(&planes, child + (c >> 1) * cells.stride, c & 1, &from, &exit,
                              vf_select(is_bend, vf_splat(0.33F),
                                        vf_select(bends & is_child(exit.course, 3 - c),
                                                  vf_splat(0.66F), vf_splat(0.5F))));
            middle = passage_if(is_bend, &made[c], &middle);
        }
        UNROLLED (int c = 0; c < 4; c++) {
            const vm is_bent = bends & is_child(exit.course, 3 - c);
            made[c].course = (made[c].course & ~(uint32_t)WAY_BITS) |
                             way_to(vu_select(is_bent, bend, exit.course), c);
            made[c].level = vf_select(is_bent, vf_max(made[c].level, middle.level), made[c].level);
            made[c].bed = vf_select(is_bent, vf_max(made[c].bed, middle.bed), made[c].bed);
            made[c] = passage_if(is_child(exit.course, c), &exit, &made[c]);
        }
        const vf fall = vf_load(cross.fall + i);
        store_row(&planes, &out, child, made, fall);
        store_row(&planes, &out, child + cells.stride, made + 2, fall);
    }
}

const split_kernels SIMD_NAME(split_table) = {leave, enter};
