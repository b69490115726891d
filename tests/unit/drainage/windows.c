/* What every window promises, on every level, at random places of several worlds. */
#include <string.h>

#include "drainage/ground.h"
#include "drainage/waters.h"
#include "support/daemon_load.h"
#include "unit/drainage/land.h"

typedef void window_check(const terrain_spec *land, int level, patch cells, uint64_t *dice);

static void check_everywhere(window_check *check, int seeds) {
    static const char *const worlds[][2] = {
        {"planet", "wrap=sphere"}, {"planet", ""}, {"realm", ""}};
    uint64_t dice = 5;
    for (int seed = 0; seed < seeds; seed++) {
        test_land whole =
            land_open(probe_of(worlds[seed % 3][0], (uint64_t)seed, "%s", worlds[seed % 3][1]));
        for (int level = whole.land->coarsest; level <= whole.land->finest; level++) {
            position x = whole.land->sphere
                             ? 0
                             : POSITION_ONE * (int64_t)dice_between(&dice, -0x1p48, 0x1p48);
            position y = whole.land->sphere ? 0 : -POSITION_ONE / 2;
            land_find(&whole, &dice, &x, &y);
            check(whole.land, level,
                  patch_grown((patch){x >> (64 - level), y >> (64 - level), 1, 1}, 40), &dice);
        }
        land_close(&whole);
    }
}

static uint32_t word_at(const window *in, const void *plane, const patch *cell) {
    uint32_t word = 0;
    memcpy(&word, (const float *)plane + grid_index(&in->cells, cell), sizeof word);
    return word;
}

/* A window may leave out a sheet of distances that is far from any edge. */
static uint32_t sheet_at(const window *in, int sheet, const patch *cell) {
    const float far = -SHEET_FAR_CELLS * in->cells.cell_m[cell->y - in->cells.at.y];
    uint32_t word = 0;
    memcpy(&word, &far, sizeof word);
    return in->sheets[sheet] ? word_at(in, in->sheets[sheet], cell) : word;
}

static void assert_same_cell(const window *a, const window *b, const patch *cell) {
    const int level = a->cells.level;
    for (int n = 0; n < SHEET_COUNT; n++)
        REQUIRE(sheet_at(a, n, cell) == sheet_at(b, n, cell),
                "sheet %d of level %d at %d %d of %d %d", n, level, (int)(cell->x - a->good.x),
                (int)(cell->y - a->good.y), a->good.width, a->good.height);
    REQUIRE(word_at(a, a->channels.flow, cell) == word_at(b, b->channels.flow, cell), "flow %d",
            level);
    REQUIRE(word_at(a, a->channels.course, cell) == word_at(b, b->channels.course, cell),
            "course %d", level);
    if (a->channels.bed && word_at(a, a->channels.flow, cell))
        REQUIRE(word_at(a, a->channels.bed, cell) == word_at(b, b->channels.bed, cell), "bed %d",
                level);
    if (a->wettest)
        REQUIRE(word_at(a, a->wettest, cell) == word_at(b, b->wettest, cell), "wettest");
}

static void compare_with_a_part(const terrain_spec *land, int level, patch cells, uint64_t *dice) {
    const patch part = {cells.x + 8 + dice_roll(dice) % 16, cells.y + 8 + dice_roll(dice) % 16,
                        1 + (int)(dice_roll(dice) % 48), 1 + (int)(dice_roll(dice) % 48)};
    window whole = land_window(land, level, cells);
    window small = land_window(land, level, part);
    for (int y = 0; y < part.height; y++)
        for (int x = 0; x < part.width; x++)
            assert_same_cell(&small, &whole, &(patch){part.x + x, part.y + y, 1, 1});
    hoard_free(&whole.memory);
    hoard_free(&small.memory);
}

Test(windows, give_the_same_bits_whatever_their_size) {
    check_everywhere(compare_with_a_part, SANITIZED ? 3 : 6);
}

static bool has_lower_neighbour(const float *height, int stride) {
    for (int k = 0; k < WAY_COUNT; k++)
        if (height[way_step(ways[k], stride)] < *height)
            return true;
    return false;
}

static void assert_channel_goes_on(const terrain_spec *land, const window *in, int i) {
    const int level = in->cells.level;
    const int stride = in->cells.stride;
    const float *height = in->sheets[SHEET_HEIGHT];
    const channel is = channel_of(in->channels.course[i], in->channels.flow[i]);
    const int next = i + way_step(is.way, stride);
    REQUIRE(in->channels.flow[next], "a channel of level %d leads nowhere", level);
    const bool is_deep = most(height[i], height[next]) < -land->shelf_m;
    REQUIRE(is_deep || height[next] <= height[i], "a channel of level %d rises %g %g", level,
            height[i], height[next]);
    const bool has_bed = in->channels.bed && height[i] >= -land->shelf_m;
    REQUIRE(!has_bed || in->channels.bed[next] <= in->channels.bed[i],
            "a bed of level %d rises %g %g", level, in->channels.bed[i], in->channels.bed[next]);
    REQUIRE(!has_bed || in->channels.bed[i] <= height[i], "level %d", level);
    REQUIRE(fabsf(is.x) + fabsf(is.y) < 0.5F, "level %d", level);
    const bool is_diagonal = way_x(is.way) && way_y(is.way);
    const int beside = (int)(in->channels.course[i + way_x(is.way)] & WAY_BITS);
    const int other = (int)(in->channels.course[i + way_y(is.way) * stride] & WAY_BITS);
    REQUIRE(!is_diagonal || (beside != WAY(-way_x(is.way), way_y(is.way)) &&
                             other != WAY(way_x(is.way), -way_y(is.way))),
            "channels of level %d cross", level);
}

static void follow_every_cell(const terrain_spec *land, int level, patch cells, uint64_t *dice) {
    (void)dice;
    window in = land_window(land, level, patch_grown(cells, 1));
    for (int y = 0; y < cells.height; y++) {
        for (int x = 0; x < cells.width; x++) {
            const int i = grid_index(&in.cells, &cells) + y * in.cells.stride + x;
            const float *height = in.sheets[SHEET_HEIGHT] + i;
            const bool runs_on = (in.channels.course[i] & WAY_BITS) != WAY_NONE;
            if (in.channels.flow[i])
                assert_channel_goes_on(land, &in, i);
            const bool in_lake = in.lake_count && in.sheets[SHEET_LAKE][i] > 0;
            REQUIRE(*height <= 0 || runs_on || in_lake ||
                        (in.channels.flow[i] ? level <= land->last_input + 1
                                             : has_lower_neighbour(height, in.cells.stride)),
                    "a pit on level %d, at %g m, flow %x", level, *height, in.channels.flow[i]);
        }
    }
    hoard_free(&in.memory);
}

Test(windows, drain_from_every_cell_by_channels_that_never_cross) {
    check_everywhere(follow_every_cell, SANITIZED ? 3 : 6);
}

static int deep_ends;

static void check_sea_floor(const terrain_spec *land, int level, patch cells, uint64_t *dice) {
    (void)dice;
    if (level < land->last_input + 2 || level > land->last_input + 3)
        return;
    window in = land_window(land, level, patch_grown(cells, 41));
    const patch inner = patch_grown(in.good, -1);
    for (int n = 0; n < inner.width * inner.height; n++) {
        const int i =
            grid_index(&in.cells, &inner) + n / inner.width * in.cells.stride + n % inner.width;
        const float *height = in.sheets[SHEET_HEIGHT] + i;
        if (!in.channels.flow[i] || *height > -2 * land->shelf_m)
            continue;
        deep_ends++;
        float lowest = 0;
        for (int k = 0; k < WAY_COUNT; k++)
            lowest = least(lowest, height[way_step(ways[k], in.cells.stride)]);
        REQUIRE(*height > lowest * 1.05F, "%g m amid %g m on level %d", *height, lowest, level);
    }
    hoard_free(&in.memory);
}

Test(windows, leave_no_funnel_where_a_channel_ends_in_the_deep_sea) {
    check_everywhere(check_sea_floor, SANITIZED ? 3 : 9);
    cr_expect_gt(deep_ends, 20);
}
