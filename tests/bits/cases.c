/* Hashes of the values of every type, dimension, fractal, wrap, field, node and world. */
#include "bits/cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "field/places.h"
#include "world/nodes.h"

#define FNV_START 0xcbf29ce484222325U
#define SEED 0x0123456789abcdefU

/* FNV-1a, a word at a time. */
static void mix_in(uint64_t *hash, uint64_t word) {
    *hash = (*hash ^ word) * 0x100000001b3U;
    *hash ^= *hash >> 32;
}

static void mix_floats(uint64_t *hash, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        mix_in(hash, bits);
    }
}

static void mix_tile(uint64_t *hash, const nt_field *field, int zoom, int64_t x, int64_t y,
                     int size) {
    const size_t length = nt_field_tile_length(field, size);
    float *values = malloc(length * sizeof *values);
    if (!values || nt_field_tile(field, zoom, x, y, size, values) != NT_OK) {
        fprintf(stderr, "bits: tile %d/%lld/%lld failed\n", zoom, (long long)x, (long long)y);
        exit(EXIT_FAILURE);
    }
    mix_floats(hash, values, length);
    free(values);
}

/* Tiles at the origin, deep down and far away, and some points. Destroys the field. */
static void mix_field(uint64_t *hash, nt_field *field, const char *params, const nt_error *error,
                      int size) {
    static const double points[] = {0, 0, 3, 7, 0.1, 0.9, -1234.5678, 0.25, 0x1p48, -1e-9};
    if (!field) {
        fprintf(stderr, "bits: %s: %s\n", params, error->message);
        exit(EXIT_FAILURE);
    }
    const bool sphere = strstr(params, "sphere");
    mix_tile(hash, field, 0, 0, 0, size);
    mix_tile(hash, field, 14, -5001, 7003, size / 2);
    mix_tile(hash, field, 0, TILE_INDEX_LIMIT, sphere ? 0 : -TILE_INDEX_LIMIT, 1);
    float values[COUNT_OF(points) / 2 * 3] = {0};
    mix_in(hash, nt_field_sample(field, points, 2, COUNT_OF(points) / 2, values));
    mix_floats(hash, values, COUNT_OF(values));
    nt_field_destroy(field);
}

static void mix_noise(uint64_t *hash, const char *noise, const char *params, int size) {
    nt_error error;
    mix_field(hash, nt_field_create(noise, params, SEED, &error), params, &error, size);
}

typedef struct {
    case_visitor *visit;
    void *context;
} listener;

static void report(const listener *to, const char *subject, const char *aspect, uint64_t hash) {
    char name[200];
    snprintf(name, sizeof name, "%s %s", subject, aspect);
    to->visit(name, hash, to->context);
}

/* Each aspect of a type is one case. A setting starts with the number of axes that it needs. */
static const struct {
    const char *name;
    const char *settings[9];
} aspects[] = {
    {"defaults", {"2"}},
    {"dimensions", {"2dims=1", "3t=0.3", "3depth=2&align=edge", "4t=-0.3&w=7.1"}},
    {"octaves",
     {"2octaves=3", "2octaves=auto&zoom=1",
      "2octaves=2&frequency=5.3&lacunarity=1.9&gain=0.7&weighted=0.5"}},
    {"fractals",
     {"2octaves=2&fractal=billow", "2octaves=2&fractal=ridged", "2octaves=2&fractal=pingpong",
      "2octaves=2&fractal=eroded"}},
    {"warp", {"2warp=0.7", "3t=1&warp=-2&warp_frequency=1.5&warp_octaves=2"}},
    {"wraps",
     {"2wrap=x", "2wrap=xy&octaves=2&lacunarity=1.9", "3wrap=sphere", "3loop=0.7&t=1",
      "4wrap=sphere&loop=2&t=0.5"}},
    {"fields",
     {"2field=gradient", "2field=curl&warp=1", "2field=vector", "3field=curl&dims=3",
      "3field=gradient&wrap=sphere", "4field=gradient&w=1", "2field=gradient&fractal=eroded"}},
};

/* Every keyword of a parameter that only some types have, in each dimension that allows it. */
static uint64_t hash_keywords(noise_type type, field_param row) {
    static const char *const dimensions[] = {"", "&t=0.3", "&w=0.6"};
    uint64_t hash = FNV_START;
    for (int k = 0; field_params[row].keywords[k]; k++) {
        const bool flat = row == FIELD_GRADIENTS && k >= 2;
        for (int axes = 2; axes <= (flat ? 2 : noise_types[type].max_axes); axes++) {
            char params[100];
            snprintf(params, sizeof params, "%s=%s%s%s", field_params[row].name,
                     field_params[row].keywords[k], dimensions[axes - 2],
                     row == FIELD_METRIC ? "&cell=sum" : "");
            mix_noise(&hash, noise_types[type].name, params, axes > 2 ? 2 : 6);
        }
    }
    return hash;
}

static void visit_type(const listener *to, noise_type type) {
    const noise_type_info *info = &noise_types[type];
    for (size_t a = 0; a < COUNT_OF(aspects); a++) {
        uint64_t hash = FNV_START;
        for (const char *const *setting = aspects[a].settings; *setting; setting++)
            if (**setting - '0' <= info->max_axes)
                mix_noise(&hash, info->name, *setting + 1, a == 0 ? 66 : **setting == '2' ? 6 : 3);
        report(to, info->name, aspects[a].name, hash);
    }
    for (field_param row = FIELD_FADE; row <= FIELD_ANGLE; row++) {
        if (!(field_params[row].scope >> type & 1))
            continue;
        uint64_t hash = FNV_START;
        char params[40];
        snprintf(params, sizeof params, "%s=%s", field_params[row].name,
                 row == FIELD_JITTER ? "0.4" : "-111");
        if (field_params[row].keywords)
            hash = hash_keywords(type, row);
        else
            mix_noise(&hash, info->name, params, 6);
        report(to, info->name, field_params[row].name, hash);
    }
}

static void mix_node(uint64_t *hash, const char *kind, const char *inputs, const char *params) {
    char json[900];
    const int length =
        snprintf(json, sizeof json,
                 "{\"version\":1,\"nodes\":{\"n\":{\"type\":\"%s\"%s},\"height\":{\"type\":"
                 "\"multiply\",\"a\":\"n\",\"b\":0.25},"
                 "\"p\":{\"type\":\"perlin\"},\"q\":{\"type\":\"value\",\"frequency\":3}}}",
                 kind, inputs);
    nt_error error;
    mix_field(hash, nt_field_create_world(json, (size_t)length, params, SEED, &error), params,
              &error, 4);
}

/* One input of a node, set to something other than its default. */
static void spell_input(const param *row, int choice, char *out, size_t size) {
    const bool constant = row->scope & NODE_INPUT_UNIFORM;
    if (row->scope & NODE_INPUT_CURVE)
        snprintf(out, size, ",\"%s\":[[-0.5,-1],[0,0.1],[0.2,0.3],[0.6,-0.2]]", row->name);
    else if (row->type == PARAM_KEYWORD)
        snprintf(out, size, ",\"%s\":\"%s\"", row->name, row->keywords[choice]);
    else if (row->type == PARAM_INTEGER)
        snprintf(out, size, ",\"%s\":%d", row->name, row->min > 3 ? (int)row->min : 3);
    else if (constant || choice > 1)
        snprintf(out, size, ",\"%s\":0.7", row->name);
    else
        snprintf(out, size, ",\"%s\":\"%c\"", row->name, "pq"[choice]);
}

/* With its defaults in several spaces, and then with each optional input in turn. */
static void visit_node(const listener *to, int kind) {
    param rows[NODE_MAX_INPUTS];
    const int count = node_kind_inputs(kind, rows);
    const char *name = node_kind_name(kind);
    char inputs[400] = "";
    int i = 0;
    for (; i < count && rows[i].scope & NODE_INPUT_REQUIRED; i++)
        spell_input(&rows[i], i % 2, inputs + strlen(inputs), sizeof inputs - strlen(inputs));
    uint64_t hash = FNV_START;
    mix_node(&hash, name, inputs, "");
    mix_node(&hash, name, inputs, "wrap=sphere");
    mix_node(&hash, name, inputs, "field=gradient");
    mix_node(&hash, name, inputs, "wrap=xy&loop=2&t=0.3");
    for (const size_t end = strlen(inputs); i < count; i++) {
        const bool keyword = rows[i].type == PARAM_KEYWORD;
        const int last = rows[i].scope & NODE_INPUT_UNIFORM ? 1 : 2;
        for (int choice = 1; keyword ? !!rows[i].keywords[choice] : choice <= last; choice++) {
            spell_input(&rows[i], choice, inputs + end, sizeof inputs - end);
            mix_node(&hash, name, inputs, strcmp(rows[i].name, "w") == 0 ? "w=0.4" : "t=0.3");
        }
    }
    report(to, "node", name, hash);
}

static void visit_world(const listener *to, const char *name) {
    static const char *const spaces[] = {"wrap=x", "wrap=xy", "wrap=sphere", "t=0.3",
                                         "wrap=sphere&loop=4&t=1"};
    const world *source = world_built_in(name);
    for (int n = 0; n < source->layer_count; n++) {
        char params[120];
        snprintf(params, sizeof params, "layer=%s", source->layers[n].name);
        uint64_t hash = FNV_START;
        mix_noise(&hash, name, params, 16);
        report(to, name, params, hash);
    }
    for (size_t n = 0; n < COUNT_OF(spaces); n++) {
        uint64_t hash = FNV_START;
        mix_noise(&hash, name, spaces[n], 6);
        report(to, name, spaces[n], hash);
    }
    uint64_t hash = FNV_START;
    for (const param *knob = source->knobs; knob < source->knobs + source->knob_count; knob++) {
        char params[120];
        snprintf(params, sizeof params, "%s=%.17g", knob->name, (knob->fallback + knob->max) / 2);
        mix_noise(&hash, name, params, 8);
    }
    mix_in(&hash, (uint64_t)source->height_scale);
    report(to, name, "knobs and scale", hash);
}

/* Drainage is slow to start, so its worlds have few cases, and those look where there is most to
 * see: at the highest of some samples, from ever closer. The first field keeps the pyramid alive.
 */
static void visit_land(const listener *to, const char *name, const char *space, int64_t unit) {
    enum { SIDE = 16, SIDE_BITS = 4, ZOOM = 2 };
    nt_field *first = nt_field_create(name, space, SEED, NULL);
    float heights[SIDE * SIDE] = {0};
    nt_field_tile(first, ZOOM, unit * 4 + 1, 1, SIDE, heights);
    int top = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        top = heights[i] > heights[top] ? i : top;
    uint64_t hash = FNV_START;
    const world *source = world_built_in(name);
    for (int n = 0; n < source->layer_count; n++) {
        char params[120];
        snprintf(params, sizeof params, "layer=%s&%s", source->layers[n].name, space);
        nt_field *field = nt_field_create(name, params, SEED, NULL);
        for (int closer = 0; closer <= (unit ? 0 : 15); closer += 3)
            mix_tile(&hash, field, ZOOM + SIDE_BITS + closer,
                     ((unit * 4 + 1) * SIDE + top % SIDE) << closer,
                     (int64_t)(SIDE + top / SIDE) << closer, 2 * SIDE);
        const double point[2] = {(double)unit + 0.25 + top % SIDE / 64.0,
                                 0.25 + (top >> SIDE_BITS) / 64.0};
        float value = 0;
        mix_in(&hash, nt_field_sample(field, point, 2, 1, &value));
        mix_floats(&hash, &value, 1);
        nt_field_destroy(field);
    }
    nt_field_destroy(first);
    report(to, name, space, hash);
}

static void visit_drainage(const listener *to) {
    visit_land(to, "planet", "wrap=sphere", 0);
    visit_land(to, "planet", "sea_level=-300&mountains=1.5&rain=0.6", TILE_INDEX_LIMIT / 128);
    visit_land(to, "realm", "t=0.3", 0);
    visit_land(to, "realm", "wrap=xy&sea_level=9&mountains=0.5&rain=1.5", 0);
    uint64_t hash = FNV_START;
    mix_node(&hash, "drainage", ",\"source\":\"p\",\"frequency\":16,\"finest\":4e4",
             "field=gradient");
    report(to, "node", "drainage", hash);
}

static void visit_places(const listener *to, const char *name, const char *space, int count) {
    nt_field *field = nt_field_create(name, space, SEED, NULL);
    uint64_t hash = FNV_START;
    for (int n = 0; n < count; n++) {
        double place[3] = {0};
        uint64_t bits[3];
        mix_in(&hash, nt_field_place(field, field_place_names[n], place, NULL));
        memcpy(bits, place, sizeof bits);
        for (int i = 0; i < 3; i++)
            mix_in(&hash, bits[i]);
    }
    nt_field_destroy(field);
    report(to, name, "places", hash);
}

static void mix_scatter(uint64_t *hash, const nt_chunks *chunks, int64_t x) {
    nt_scatter_point points[200];
    size_t count = 0;
    mix_in(hash, nt_chunks_scatter_length(chunks) > COUNT_OF(points) ||
                     nt_chunks_scatter(chunks, x, -1, points, &count, NULL));
    for (const nt_scatter_point *point = points; point < points + count; point++) {
        uint64_t place[2];
        memcpy(place, (double[]){point->x, point->y}, sizeof place);
        const uint64_t words[] = {place[0], place[1], point->id, (uint64_t)point->biome};
        for (size_t n = 0; n < COUNT_OF(words); n++)
            mix_in(hash, words[n]);
        mix_floats(hash, (float[]){point->height, point->slope}, 2);
    }
}

/* Chunks, points, cubes and scattered points, near the origin and far from it. */
static void visit_chunks(const listener *to, const char *noise, const char *of_field,
                         const char *params) {
    enum { SIDE = 7, ROOM = SIDE * SIDE * SIDE * 3 };
    nt_error error;
    nt_field *field = nt_field_create(noise, of_field, SEED, &error);
    nt_chunks *chunks = field ? nt_chunks_create(field, params, &error) : NULL;
    if (!chunks || nt_chunks_side(chunks) > SIDE) {
        fprintf(stderr, "bits: %s: %s\n", params, error.message);
        exit(EXIT_FAILURE);
    }
    uint64_t hash = FNV_START;
    for (int64_t x = 0; x <= 1000000000; x += 1000000000) {
        float values[ROOM] = {0};
        uint8_t materials[ROOM] = {0};
        mix_in(&hash, nt_chunks_read(chunks, x, -1, values, NULL));
        mix_floats(&hash, values, ROOM);
        mix_in(&hash, nt_chunks_sample(chunks, (double[]){(double)x + 0.3, -7.7}, 1, values, NULL));
        mix_floats(&hash, values, 3);
        for (int level = -1; level <= 0; level++) {
            mix_in(&hash, nt_chunks_voxels(chunks, x, -1, level, values, materials, NULL));
            mix_floats(&hash, values, ROOM);
            for (int i = 0; i < ROOM; i++)
                mix_in(&hash, materials[i]);
        }
        mix_scatter(&hash, chunks, x);
    }
    nt_chunks_destroy(chunks);
    nt_field_destroy(field);
    char subject[80];
    snprintf(subject, sizeof subject, "chunks of %s", noise);
    report(to, subject, params, hash);
}

static void visit_games(const listener *to) {
    visit_chunks(to, "realm", "", "size=7");
    visit_chunks(to, "realm", "layers=water,height,biome", "size=5&border=1&origin=0.3,0.4&lod=3");
    visit_chunks(to, "terrain", "wrap=sphere",
                 "size=7&span=33.3&origin=0.7,0.3&layer=moisture&gap=3.3");
    visit_chunks(to, "simplex", "frequency=200000&octaves=auto",
                 "size=7&origin=0,0&height_scale=30&solid=ground&caves=0.9&range=20,-20");
}

static bool is_drained(const char *name) {
    return strstr(name, "drainage") || strcmp(name, "planet") == 0 || strcmp(name, "realm") == 0;
}

static void visit_seeds(const listener *to) {
    static const char *const texts[] = {"a", "hello", "Hello world", "18446744073709551616",
                                        "-", "4.0",   "日本"};
    for (size_t n = 0; n < COUNT_OF(texts); n++) {
        uint64_t seed = 0;
        nt_seed_parse(texts[n], &seed, NULL);
        report(to, "seed", texts[n], seed);
    }
    static const uint64_t seeds[] = {0, 1, 42, 256, 65535, 65536, UINT32_MAX, UINT64_MAX};
    for (noise_type type = 0; type < TYPE_COUNT; type++) {
        uint64_t hash = FNV_START;
        for (size_t n = 0; n < COUNT_OF(seeds); n++) {
            nt_error error;
            mix_field(&hash, nt_field_create(noise_types[type].name, "", seeds[n], &error), "",
                      &error, 3);
        }
        report(to, noise_types[type].name, "seeds", hash);
    }
}

void cases_visit(case_visitor *visit, void *context) {
    const listener to = {visit, context};
    visit_seeds(&to);
    visit_places(&to, "perlin", "octaves=8", FIELD_PLACE_COUNT);
    visit_places(&to, "planet", "wrap=sphere", FIELD_PLACE_COUNT);
    visit_places(&to, "realm", "", 1);
    for (noise_type type = 0; type < TYPE_COUNT; type++)
        visit_type(&to, type);
    for (int kind = TYPE_COUNT; kind < node_kind_count(); kind++)
        if (!is_drained(node_kind_name(kind)))
            visit_node(&to, kind);
    for (int n = 0; n < world_built_in_count(); n++)
        if (!is_drained(world_built_in_name(n)))
            visit_world(&to, world_built_in_name(n));
    visit_drainage(&to);
    visit_games(&to);
}
