/* Meshes, voxels and scattered points agree with the heights and the water of their chunks. */
#include <math.h>
#include <string.h>

#include "unit/render/fetch.h"

/* Chunks of 2 km in a row, which cross both land and water. */
#define WIDE "origin=coast&span=2048&size=33"
enum { SIZE = 33, COUNT = SIZE * SIZE };

static const float *floats_of(const char *target) {
    return (const float *)(const void *)fetch(target).data;
}

typedef struct {
    float position[3], normal[3], uv[2];
    uint16_t color[4];
} vertex;

typedef struct {
    const vertex *vertices;
    const uint16_t *indices;
    int vertex_count, index_count;
} mesh_part;

static const cJSON *json_of(buffer file) {
    uint32_t length = 0;
    memcpy(&length, file.data + 12, sizeof length);
    return parse_json(
        (buffer){.data = (char *)spell("%.*s", (int)length, file.data + 20), .length = length});
}

static int number_at(const cJSON *json, const char *list, int index, const char *name) {
    return member(cJSON_GetArrayItem(member(json, list), index), name)->valueint;
}

/* With no vertices if there is no such mesh. */
static mesh_part part_of(buffer file, int mesh) {
    const cJSON *json = json_of(file);
    if (mesh >= cJSON_GetArraySize(member(json, "meshes")))
        return (mesh_part){0};
    const char *data = file.data + file.length - number_at(json, "buffers", 0, "byteLength");
    return (mesh_part){
        (const void *)(data + number_at(json, "bufferViews", 2 * mesh, "byteOffset")),
        (const void *)(data + number_at(json, "bufferViews", 2 * mesh + 1, "byteOffset")),
        number_at(json, "accessors", 5 * mesh, "count"),
        number_at(json, "accessors", 5 * mesh + 4, "count")};
}

Test(render_chunk_mesh, it_has_the_heights_and_the_water_of_its_chunk) {
    int wet = 0;
    for (int n = 0; n < 4; n++) {
        const char *chunk = spell("/v1/realm/1/chunk/%d/%d", n % 2 - 1, n / 2 - 1);
        const float *values = floats_of(spell("%s.f32?" WIDE "&layers=height,water", chunk));
        const buffer file = fetch(spell("%s.glb?" WIDE, chunk));
        const number_list corner =
            numbers_in(member(member(json_of(file), "nodes")->child, "translation"));
        cr_expect(corner.at[0] == (n % 2 - 1) * 2048 && corner.at[2] == (n < 2 ? -2048 : 0));
        const mesh_part ground = part_of(file, 0);
        const mesh_part water = part_of(file, 1);
        for (ptrdiff_t i = 0, next = 0; i < COUNT; i++) {
            const vertex *v = &ground.vertices[i];
            cr_assert(v->position[0] == 2048 * v->uv[0] && v->position[2] == 2048 * v->uv[1]);
            cr_assert_eq(v->position[0] + v->position[2] * SIZE, (float)(64 * i));
            cr_assert_eq(v->position[1], values[2 * i]);
            const vertex *w = next < water.vertex_count ? &water.vertices[next] : NULL;
            const bool covered = w && w->uv[0] == v->uv[0] && w->uv[1] == v->uv[1];
            next += covered;
            wet += values[2 * i + 1] > 0;
            if (values[2 * i + 1] > 0)
                cr_assert(covered && w->position[1] == values[2 * i] + values[2 * i + 1]);
            else
                cr_assert(!covered || w->position[1] <= v->position[1]);
        }
    }
    cr_expect(wet > 0 && wet < 4 * COUNT);
}

Test(render_chunk_mesh, neighbours_agree_in_normals_and_colours_and_skirts_face_out) {
    const mesh_part west = part_of(fetch("/v1/realm/1/chunk/0/0.glb?origin=summit&size=33"), 0);
    const mesh_part east = part_of(fetch("/v1/realm/1/chunk/1/0.glb?origin=summit&size=33"), 0);
    for (ptrdiff_t row = 0; row < SIZE; row++) {
        const vertex *a = &west.vertices[row * SIZE + SIZE - 1];
        const vertex *b = &east.vertices[row * SIZE];
        cr_expect_arr_eq(a->normal, b->normal, sizeof a->normal);
        cr_expect_arr_eq(a->color, b->color, sizeof a->color);
    }
    const int squares = (SIZE - 1) * (SIZE - 1);
    cr_assert_eq(west.index_count, 6 * (squares + 4 * (SIZE - 1)));
    for (int i = 6 * squares; i < west.index_count; i += 3) {
        const float *p[3];
        for (int k = 0; k < 3; k++)
            p[k] = west.vertices[west.indices[i + k]].position;
        const float a[3] = {p[1][0] - p[0][0], p[1][1] - p[0][1], p[1][2] - p[0][2]};
        const float b[3] = {p[2][0] - p[0][0], p[2][1] - p[0][1], p[2][2] - p[0][2]};
        cr_assert_gt((a[1] * b[2] - a[2] * b[1]) * (p[0][0] - 32) +
                         (a[0] * b[1] - a[1] * b[0]) * (p[0][2] - 32),
                     0);
    }
}

Test(render_chunk_mesh, a_skirt_covers_the_step_to_the_next_level_of_detail) {
    static const char *const origins[] = {"summit", "spawn", "valley"};
    for (int n = 0; n < 24; n++) {
        const int lod = n % 8;
        const char *query = spell("size=33&span=32&origin=%s", origins[n / 8]);
        const mesh_part fine =
            part_of(fetch(spell("/v1/realm/1/chunk/0/0.glb?%s&lod=%d", query, lod)), 0);
        const mesh_part coarse =
            part_of(fetch(spell("/v1/realm/1/chunk/0/-1.glb?%s&lod=%d", query, lod + 1)), 0);
        const float fine_skirt = fine.vertices[0].position[1] - fine.vertices[COUNT].position[1];
        const float coarse_skirt =
            coarse.vertices[0].position[1] - coarse.vertices[COUNT].position[1];
        const vertex *edge = coarse.vertices + COUNT - SIZE;
        for (int i = 0; i < SIZE; i++) {
            const float step = fine.vertices[i].position[1] -
                               (edge[i / 2].position[1] + edge[(i + 1) / 2].position[1]) / 2;
            cr_assert(step < fine_skirt && -step < coarse_skirt, "%s, lod %d: %g", query, lod,
                      step);
        }
    }
}

Test(render_voxels, materials_and_densities_follow_the_ground_and_its_water) {
    int seen[4] = {0};
    for (int n = 0; n < 12; n++) {
        const int level = n / 4 - 2;
        const char *chunk = spell("/v1/realm/1/chunk/%d/%d", n % 2 - 1, n / 2 % 2 - 1);
        const char *query = "origin=coast&span=256&size=33";
        const float *ground = floats_of(spell("%s.f32?%s&layers=height,water", chunk, query));
        const float *density = floats_of(spell("%s/%d.f32?%s", chunk, level, query));
        const float *whole = floats_of(spell("%s/%d.f32?%s&caves=0", chunk, level, query));
        const buffer materials = fetch(spell("%s/%d.u8?%s", chunk, level, query));
        cr_assert_eq(materials.length, (size_t)COUNT * SIZE);
        int faults = 0;
        for (int i = 0; i < COUNT * SIZE; i++) {
            const float *column = ground + (ptrdiff_t)2 * (i % COUNT);
            const int up = level * 256 + i / COUNT * 8;
            const float under = column[0] - (float)up;
            const int open = under > 0 ? NT_CAVE : column[1] > -under ? NT_WATER : NT_AIR;
            faults += whole[i] != under || density[i] > under ||
                      materials.data[i] != (density[i] > 0 ? NT_GROUND : open);
            faults += materials.data[i] == NT_CAVE && column[1] > 0 && under < 4;
            seen[materials.data[i] & 3]++;
        }
        cr_expect_eq(faults, 0, "%s/%d", chunk, level);
    }
    cr_expect(seen[NT_AIR] && seen[NT_CAVE] && seen[NT_GROUND] > 2 * seen[NT_CAVE]);
    const char *sea = "/v1/realm/1/chunk/0/0/-1.u8?origin=0,0&span=2&size=3&sea_level=200&lod=0";
    const double height =
        fetch_numbers("/v1/realm/1/chunk/sample?x=0&origin=0,0&sea_level=200", "value").at[0];
    cr_expect_eq(fetch(sea).data[0] == NT_WATER, height < -2);
}

Test(render_voxels, a_border_is_the_voxels_of_all_six_neighbours) {
    enum { SIDE = 8, PADDED = SIDE + 2 };
    static const char *const fields[][2] = {{"realm/1", "origin=0.1,0.2&span=50.1"},
                                            {"perlin/1", "frequency=900000&span=50.1"},
                                            {"caves/1", "span=1e6"}};
    for (size_t f = 0; f < COUNT_OF(fields); f++) {
        const char *query = spell("size=%d&%s", SIDE, fields[f][1]);
        const float *padded =
            floats_of(spell("/v1/%s/chunk/0/0/-9.f32?%s&border=1", fields[f][0], query));
        for (int side = 0; side < 6; side++) {
            int move[3] = {0};
            move[side / 2] = side % 2 ? 1 : -1;
            const float *next = floats_of(spell("/v1/%s/chunk/%d/%d/%d.f32?%s", fields[f][0],
                                                move[0], move[1], move[2] - 9, query));
            int at[3] = {3, 4, 5};
            at[side / 2] = side % 2 ? 1 : SIDE - 2;
            int there[3];
            for (int a = 0; a < 3; a++)
                there[a] = at[a] + 1 + move[a] * (SIDE - 1);
            cr_expect_eq(next[(at[2] * SIDE + at[1]) * SIDE + at[0]],
                         padded[(there[2] * PADDED + there[1]) * PADDED + there[0]], "%s %d",
                         fields[f][0], side);
        }
        cr_expect_neq(padded[0], padded[(ptrdiff_t)PADDED * PADDED]);
    }
}

enum { X, Y, HEIGHT, SLOPE, BIOME, ID, MEMBERS };

static number_list scatter_of(long long x, long long y, const char *query) {
    return fetch_numbers(spell("/v1/realm/1/chunk/%lld/%lld/scatter.json?%s", x, y, query),
                         "points");
}

Test(render_scatter, points_keep_their_gap_across_chunks_and_belong_to_one) {
    const char *noise = "gap=3.7&span=50.1";
    for (long long far = 0; far <= 1000000000; far += 1000000000) {
        double all[1024][2];
        size_t count = 0;
        for (int n = 0; n < 4; n++) {
            const long long x = far + n % 2 - 1;
            const cJSON *point = NULL;
            cJSON_ArrayForEach(point,
                               member(fetch_json(spell("/v1/value/1/chunk/%lld/%d/scatter.json?%s",
                                                       x, n / 2 - 1, noise)),
                                      "points")) {
                cr_assert(count < COUNT_OF(all) && cJSON_IsNull(member(point, "biome")));
                all[count][0] = member(point, "x")->valuedouble;
                all[count][1] = member(point, "y")->valuedouble;
                cr_assert_eq(floor(all[count++][0] / 50.1), (double)x);
            }
        }
        cr_expect_gt((double)count, 0.4 * 100.2 * 100.2 / (3.7 * 3.7));
        double nearest = INFINITY;
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < i; k++)
                nearest = fmin(nearest, hypot(all[i][0] - all[k][0], all[i][1] - all[k][1]));
        cr_expect(nearest >= 3.7 && nearest < 3.9, "%g", nearest);
    }
}

Test(render_scatter, points_do_not_depend_on_the_chunks) {
    const number_list whole = scatter_of(0, 0, "span=128&size=129");
    size_t found = 0;
    for (int n = 0; n < 4; n++) {
        const number_list part = scatter_of(n % 2, n / 2, "");
        for (size_t i = 0; i < part.count; i += MEMBERS)
            for (size_t k = 0; k < whole.count; k += MEMBERS)
                found += part.at[i + ID] == whole.at[k + ID] && part.at[i + X] == whole.at[k + X] &&
                         part.at[i + HEIGHT] == whole.at[k + HEIGHT];
    }
    cr_expect(found > 20 && found * MEMBERS == whole.count);
}

Test(render_scatter, points_stand_on_dry_ground_with_its_slope_and_biome) {
    size_t total = 0;
    for (int n = 0; n < 4; n++) {
        const number_list points = scatter_of(n % 2 - 1, n / 2 - 1, WIDE "&gap=200");
        for (const double *p = points.at; p < points.at + points.count; p += MEMBERS, total++) {
            const char *body = spell(
                "[[%.17g,%.17g],[%.17g,%.17g],[%.17g,%.17g],[%.17g,%.17g],[%.17g,%.17g]]", p[X],
                p[Y], p[X] - 64, p[Y], p[X] + 64, p[Y], p[X], p[Y] - 64, p[X], p[Y] + 64);
            const double *at =
                numbers_in(
                    parse_json(fetch_input(post_input(
                        "/v1/realm/1/chunk/sample?" WIDE "&layers=height,water,biome", body))))
                    .at;
            cr_assert(p[HEIGHT] == at[0] && at[1] == 0);
            cr_assert_float_eq(at[2], (2 * p[BIOME] + 1) / 12 - 1, 1e-5);
            cr_assert_float_eq(tan(p[SLOPE] * M_PI / 180),
                               hypot(at[6] - at[3], at[12] - at[9]) / 128, 1e-4);
        }
    }
    cr_expect_gt(total, 0);
}

Test(render_scatter, a_layer_thins_them) {
    static const char graph[] =
        "{\"version\":1,\"layers\":{\"height\":\"h\",\"trees\":\"t\"},\"nodes\":{"
        "\"h\":{\"type\":\"add\",\"a\":0.25,\"b\":0},\"t\":{\"type\":\"add\",\"a\":0.5,\"b\":0}}}";
    static const struct {
        const char *query;
        double share;
    } cases[] = {{"", 1},
                 {"layer=trees", 0.75},
                 {"layer=trees&range=0.4,0.8", 0.25},
                 {"layer=trees&range=0.5,1", 0},
                 {"range=1100m,900m", 0.5}};
    double all = 0;
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        const char *target = spell("/v1/custom/1/chunk/0/0/scatter.json?gap=1&origin=0,0&%s&%s",
                                   graph_query(graph), cases[n].query);
        const double count = cJSON_GetArraySize(member(fetch_json(target), "points"));
        all = n ? all : count;
        cr_expect_float_eq(count / all, cases[n].share, 0.04, "%s", cases[n].query);
    }
}
