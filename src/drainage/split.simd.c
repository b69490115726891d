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
    return level + above * vf_min(vf_max(2 - above / (fall + 1e-6F), 1 - firmness), vf_splat(1));
}

INLINE vm is_still(vf still) {
    return vm_less(vf_splat(NO_FLOOR), still);
}

/* A bed that is a share of the way up from the next. Under a lake it stays at the surface if it
 * can, or the outlet would cut back through the water. */
INLINE vf bed_between(vf bed, vf next_bed, vf share, vf level, vf still) {
    return vf_min(vf_min(level, bed), vf_max(next_bed + (bed - next_bed) * share, still));
}

/* How far a line is pushed aside, in children. Rivers wider than about a quarter of a cell are only
 * smoothed. On flat ground, those a little narrower swing from side to side, as meanders do. */
INLINE vf push_of(const parent_planes *in, int x, int y, int i, vu flow, vf firmness, vf fall,
                  point step) {
    const float cell_m = in->cells.cell_m[y];
    const vu bits = random_bits(&in->cells, x, y, 4);
    const vf width = vf_sqrt((vf)(flow << 16)) * (in->land->width_factor / cell_m);
    const vf narrow = unit(1.5F - width * 7.0F);
    const vf flat = unit(vf_load(in->sheets[SHEET_PLAIN] + i) * (1 / cell_m) + 0.8F);
    const vf winding = unit(3.0F - width * 8.0F) * unit(width * 12.0F - 0.85F) * flat;
    const vf rough = vf_max(vf_load(in->shape[SHAPE_YOUNG] + i), vf_max(flat, firmness * 0.35F));
    const vf wander = random_signed(bits, 0) * narrow * rough * (1 - winding * 0.6F) * 0.68F /
                      (1 + fall * (1.5F / cell_m));
    const vu odd = vu_select(is_zero((vu)step.x), vu_splat((uint32_t)(in->cells.at.y + y)),
                             lane_numbers() + (uint32_t)(in->cells.at.x + x));
    const vf swing = vf_flip(winding * (1.1F + random_within(bits, 1, 0.75F)), odd << 31);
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

/* Leaving has three parts: how far each channel falls and would like to be pushed, */
INLINE void plan_steps(const parent_planes *in, const level_planes *level, const cell_grid *cells,
                       const crossings *out) {
    const int stride = in->cells.stride;
    const float *height = in->sheets[SHEET_HEIGHT];
    const int left = level->first_above % stride;
    const int top = level->first_above / stride;
    EACH_PARENT (&in->cells, level->first_above, cells, 0) {
        const vu course = vu_load(in->channels.course + i);
        const vu flow = vu_load(in->channels.flow + i);
        const heading down = heading_of(course, stride);
        const vf rounding = vf_load(in->traits[TRAIT_ROUNDING] + i);
        const vf for_each_m2 = 1 / (rounding * rounding * VALLEY_ROUNDINGS);
        const vf next = vf_min(ahead_in(&down, height + i), vf_load(height + i));
        const vf fall = vf_load(height + i) - next;
        vf_store(out->next + i, next);
        vf_store(out->firmness + i, for_each_m2);
        vf_store(out->wish + i, push_of(in, left + x, top + y, i, flow,
                                        firmness_of(flow, for_each_m2), fall, step_of(course)));
    }
}

/* where that takes it, */
INLINE void draw_steps(const parent_planes *in, const level_planes *level, const cell_grid *cells,
                       const crossings *out) {
    EACH_PARENT (&in->cells, level->first_above, cells, 0) {
        const vu course = vu_load(in->channels.course + i);
        const heading down = heading_of(course, in->cells.stride);
        const point step = step_of(course);
        const point from = place_of(course);
        const point far = place_of((vu)ahead_in(&down, in->channels.course + i));
        const point chord = {far.x + step.x * 2 - from.x, far.y + step.y * 2 - from.y};
        const vf inverse = 1 / vf_sqrt(chord.x * chord.x + chord.y * chord.y + 1e-6F);
        const point normal = {-chord.y * inverse, chord.x * inverse};
        const vf wish = vf_load(out->wish + i);
        const vf aside = (from.x + far.x) * 0.5F * normal.x + (from.y + far.y) * 0.5F * normal.y;
        const vf room = vf_max(0.95F - vf_flip(aside, (vu)wish), vf_splat(0.01F));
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
        const vf bent = push * 0.6F;
        vu_store(out->exit_course + i, course_in(exit_x, exit_y, exit, normal) | way);
        vu_store(
            out->bend_course + i,
            bend_of(exit_x, exit_y, (point){from.x + normal.x * bent, from.y + normal.y * bent}));
        vu_store(out->entry_course + i,
                 course_in(entry_x, entry_y, entry, normal) | (course & WAY_BITS));
    }
}

/* and at what level. */
INLINE void level_exits(const parent_planes *in, const level_planes *level, const cell_grid *cells,
                        const crossings *out) {
    EACH_PARENT (&in->cells, level->first_above, cells, 0) {
        const int child = first_child(cells, x, y);
        const vu exit = vu_load(out->exit_course + i) >> CHILD_SHIFT;
        const vf here = vf_load(in->sheets[SHEET_HEIGHT] + i);
        const vf next = vf_load(out->next + i);
        vf wanted = followed(
            here + (next - here) * 0.25F,
            child_in(level->smooth + child, cells->stride, exit & 1, exit & 2), here - next,
            firmness_of(vu_load(in->channels.flow + i), vf_load(out->firmness + i)));
        const vf still = level->still
                             ? child_in(level->still + child, cells->stride, exit & 1, exit & 2)
                             : vf_splat(NO_FLOOR);
        wanted = vf_min(vf_max(vf_select(is_still(still), still, wanted), next), here);
        vf_store(out->exit_level + i, wanted);
        if (!in->channels.bed)
            continue;
        const heading down = heading_of(vu_load(in->channels.course + i), in->cells.stride);
        const vf bed = vf_load(in->channels.bed + i);
        const vf next_bed = ahead_in(&down, in->channels.bed + i);
        vf_store(out->exit_bed + i, bed_between(bed, next_bed, vf_splat(0.75F), wanted, still));
    }
}

static void leave(const parent_planes *parent, const level_planes *level,
                  const crossings *crossed) {
    const parent_planes in = *parent;
    const crossings out = *crossed;
    const level_planes planes = *level;
    const cell_grid cells = level->made->cells;
    plan_steps(&in, &planes, &cells, &out);
    draw_steps(&in, &planes, &cells, &out);
    level_exits(&in, &planes, &cells, &out);
}

/* A channel in one child, or what flows into it. */
typedef struct {
    vu course, flow;
    vf level, bed;
} passage;

/* Adds to a passage what flows in where a mask is set. */
INLINE void join(passage *all, vm joins, const passage *other) {
    all->flow = vu_max_halves(all->flow, vu_add_if(joins, vu_splat(0), other->flow));
    all->level = vf_select(joins, vf_min(all->level, other->level), all->level);
    all->bed = vf_select(joins, vf_min(all->bed, other->bed), all->bed);
}

INLINE passage no_passage(void) {
    return (passage){.level = vf_splat(NO_CEILING), .bed = vf_splat(NO_CEILING)};
}

/* What enters a child from the three cells that touch it: the largest, at the lowest level. */
INLINE passage entering(const parent_planes *in, const crossings *crossed, int i, int child,
                        bool has_beds) {
    const int toward_x = child & 1 ? -1 : 1;
    const int toward_y = child & 2 ? -1 : 1;
    const int inward[3] = {WAY(toward_x, 0), WAY(0, toward_y), WAY(toward_x, toward_y)};
    passage all = no_passage();
    UNROLLED (int n = 0; n < 3; n++) {
        const int from = i - way_step(inward[n], in->cells.stride);
        const passage one = {vu_load(crossed->entry_course + from),
                             vu_load(in->channels.flow + from), vf_load(crossed->exit_level + from),
                             has_beds ? vf_load(crossed->exit_bed + from) : (vf){0}};
        const vm enters = vm_equal(one.course & (CHILD_BITS | WAY_BITS),
                                   vu_splat((uint32_t)(child << CHILD_SHIFT | inward[n])));
        all.course = n == 0 ? one.course
                            : vu_select(enters & vm_less((vf)all.flow, (vf)one.flow), one.course,
                                        all.course);
        join(&all, enters, &one);
    }
    return all;
}

/* Halfway between two flows, in ratio. */
INLINE vu flow_between(vu a, vu b) {
    return (a & b) + (((a ^ b) & 0xfffefffeU) >> 1);
}

INLINE vm is_child(vu course, int child) {
    return vm_equal(course & CHILD_BITS, vu_splat((uint32_t)child << CHILD_SHIFT));
}

/* The way from one child to that of a course. */
INLINE vu way_to(vu course, int child) {
    return (course >> CHILD_SHIFT & 1) + (course >> (CHILD_SHIFT - 1) & 4) +
           (uint32_t)WAY(-(child & 1), -(child >> 1));
}

/* Brings what flows into a child down a share of the way to the exit. */
INLINE void pass_through(const level_planes *level, int at, int column, const passage *exit,
                         vf share, vf firmness, passage *made) {
    const vf fall = made->level - exit->level;
    vf wanted = followed(exit->level + fall * share, vf_load_alternate(level->smooth + at, column),
                         fall, firmness);
    vf still = vf_splat(NO_FLOOR);
    if (level->still) {
        still = vf_load_alternate(level->still + at, column);
        wanted = vf_select(is_still(still), still, wanted);
    }
    made->level = vf_min(vf_max(wanted, exit->level), made->level);
    made->bed = bed_between(made->bed, exit->bed, share, made->level, still);
}

INLINE void store_row(const level_planes *level, const channel_planes *out, int at,
                      const passage made[2], const vf firmness[2], vf fall, bool has_beds) {
    vu courses[2];
    vf fixed[2];
    vf brims[2];
    UNROLLED (int n = 0; n < 2; n++) {
        const vm is_free = is_zero(made[n].flow);
        courses[n] = vu_select(is_free, vu_splat(WAY_NONE), made[n].course);
        fixed[n] = vf_select(is_free, vf_splat(NO_FLOOR), made[n].level);
        brims[n] = fixed[n] - fall * (4 - firmness[n] * 3.5F);
    }
    vf_store_pairs(out->course + at, (vf)courses[0], (vf)courses[1]);
    vf_store_pairs(out->flow + at, (vf)made[0].flow, (vf)made[1].flow);
    vf_store_pairs(level->fixed + at, fixed[0], fixed[1]);
    vf_store_pairs(level->brim + at, brims[0], brims[1]);
    if (has_beds)
        vf_store_pairs(out->bed + at, made[0].bed, made[1].bed);
}

/* Fills in what enters each child, and returns what leaves. A spring starts small, and the main
 * stream grows toward what the whole cell has. */
INLINE passage exit_of(const parent_planes *in, const crossings *cross, int i, bool has_beds,
                       passage entries[4]) {
    const vu whole = vu_load(in->channels.flow + i);
    vf largest = {0};
    UNROLLED (int c = 0; c < 4; c++) {
        entries[c] = entering(in, cross, i, c, has_beds);
        largest = vf_max(largest, (vf)entries[c].flow);
    }
    const vm is_spring = is_zero((vu)largest);
    const vu grown = vu_select(is_spring, (vu)largest, flow_between((vu)largest, whole));
    UNROLLED (int c = 0; c < 4; c++)
        entries[c].flow = vu_select(vm_equal(entries[c].flow, (vu)largest), grown, entries[c].flow);
    const vu small = ((vu)((vf)whole * 0.35F) & FLOW_AREA) | (vu)((vf)(whole << 16) * 0.35F) >> 16;
    return (passage){vu_load(cross->exit_course + i), vu_select(is_spring, small, whole),
                     vf_load(cross->exit_level + i),
                     has_beds ? vf_load(cross->exit_bed + i) : (vf){0}};
}

INLINE void enter_as(const parent_planes *parent, const crossings *crossed,
                     const level_planes *level, bool has_beds) {
    const parent_planes in = *parent;
    const crossings cross = *crossed;
    const level_planes planes = *level;
    const cell_grid cells = level->made->cells;
    const channel_planes out = level->made->channels;
    EACH_PARENT (&in.cells, planes.first_above, &cells, 1) {
        const int child = first_child(&cells, x, y);
        passage made[4];
        const passage exit = exit_of(&in, &cross, i, has_beds, made);
        passage opposite = no_passage();
        UNROLLED (int c = 0; c < 4; c++)
            join(&opposite, is_child(exit.course, 3 - c), &made[c]);
        const vu bend = vu_load(cross.bend_course + i);
        const vm bends = is_positive((vf)opposite.flow) &
                         is_positive(vf_from_int((bend ^ exit.course) & CHILD_BITS));
        vf firmness[4];
        passage middle = exit;
        UNROLLED (int c = 0; c < 4; c++) {
            const vm is_bend = bends & is_child(bend, c);
            const vm is_bent = bends & is_child(exit.course, 3 - c);
            join(&made[c], is_bend, &opposite);
            made[c].flow = vu_select(is_child(exit.course, c), exit.flow, made[c].flow);
            made[c].course = (vu_select(is_bend, bend, made[c].course) & ~(uint32_t)WAY_BITS) |
                             way_to(vu_select(is_bent, bend, exit.course), c);
            firmness[c] = firmness_of(made[c].flow, vf_load(cross.firmness + i));
            const vf share = vf_select(is_bend, vf_splat(0.33F),
                                       vf_select(is_bent, vf_splat(0.66F), vf_splat(0.5F)));
            pass_through(&planes, child + (c >> 1) * cells.stride, c & 1, &exit, share, firmness[c],
                         &made[c]);
            middle.level = vf_select(is_bend, made[c].level, middle.level);
            middle.bed = vf_select(is_bend, made[c].bed, middle.bed);
        }
        UNROLLED (int c = 0; c < 4; c++) {
            const vm is_exit = is_child(exit.course, c);
            const vm is_opposite = is_child(exit.course, 3 - c);
            made[c].course = vu_select(is_exit, exit.course, made[c].course);
            made[c].level = vf_select(is_opposite, vf_max(made[c].level, middle.level),
                                      vf_select(is_exit, exit.level, made[c].level));
            made[c].bed = vf_select(is_opposite, vf_max(made[c].bed, middle.bed),
                                    vf_select(is_exit, exit.bed, made[c].bed));
        }
        const vf fall = vf_load(in.sheets[SHEET_HEIGHT] + i) - vf_load(cross.next + i);
        store_row(&planes, &out, child, made, firmness, fall, has_beds);
        store_row(&planes, &out, child + cells.stride, made + 2, firmness + 2, fall, has_beds);
    }
}

static void enter(const parent_planes *parent, const crossings *crossed,
                  const level_planes *level) {
    if (parent->channels.bed)
        enter_as(parent, crossed, level, true);
    else
        enter_as(parent, crossed, level, false);
}

const split_kernels SIMD_NAME(split_table) = {leave, enter};
