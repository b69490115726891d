/* libnoisetile: endless, deterministic noise and terrain.
 *
 * A value depends on the noise, its parameters, the seed and the position, and on nothing else:
 * every CPU gives the same float32 bits. Every function may be called from any thread. */
#ifndef NOISETILE_H
#define NOISETILE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NT_VERSION "1.1.0"

#if defined(_WIN32) && defined(NT_BUILDING_DLL)
#define NT_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define NT_API __attribute__((visibility("default")))
#else
#define NT_API
#endif

typedef enum nt_status {
    NT_OK = 0,
    NT_BAD_VALUE = 1,    /* a value, or a combination of values, is not allowed */
    NT_UNKNOWN_NAME = 2, /* no parameter has that name */
    NT_NOT_FOUND = 3,    /* no such noise or world, or a tile that is off the globe */
    NT_OVER_LIMIT = 4,   /* too large or too costly */
    NT_NO_MEMORY = 5,
    NT_IO_ERROR = 6,
} nt_status;

typedef struct nt_error {
    nt_status status;
    char message[508]; /* UTF-8; names the parameter, what was wrong and what is allowed */
} nt_error;

/* A coordinate of whole + fraction / 2^64 world units, for places that a double cannot name. */
typedef struct nt_coordinate {
    int64_t whole;
    uint64_t fraction;
} nt_coordinate;

/* What a voxel is made of. */
typedef enum nt_material { NT_AIR = 0, NT_GROUND = 1, NT_WATER = 2, NT_CAVE = 3 } nt_material;

/* A place for a tree or a rock. */
typedef struct nt_scatter_point {
    double x, y;   /* metres east and south of the origin */
    uint64_t id;   /* random, below 2^53, and always the same for this point */
    float height;  /* metres */
    float slope;   /* degrees from level */
    int32_t biome; /* the class of the world's biome layer, from 0 to 11; -1 if it has none */
} nt_scatter_point;

/* A noise or world with its parameters and seed. */
typedef struct nt_field nt_field;

/* noise is a noise type or a built-in world. params uses the query syntax, such as
 * "frequency=1&octaves=6". params and error may be NULL. Returns NULL on failure. */
NT_API nt_field *nt_field_create(const char *noise, const char *params, uint64_t seed,
                                 nt_error *error);

/* The same for the contents of a world file, which need not outlive the call. */
NT_API nt_field *nt_field_create_world(const char *json, size_t length, const char *params,
                                       uint64_t seed, nt_error *error);

/* field may be NULL. */
NT_API void nt_field_destroy(nt_field *field);

/* Floats per sample: 1; 2 or 3 with field=gradient, curl or vector; or one for each of layers=. */
NT_API int nt_field_channels(const nt_field *field);

/* The metres that a value of 1 stands for. */
NT_API double nt_field_height_scale(const nt_field *field);

/* The number of floats that nt_field_tile writes: size * size, or more when the parameters ask for
 * a border, a depth or several channels. 0 when size is outside 1..16385, or the tile is too large
 * for a 32-bit system. */
NT_API size_t nt_field_tile_length(const nt_field *field, int size);

/* Fills out with tile zoom/x/y: slices, then rows north to south, channels interleaved. */
NT_API nt_status nt_field_tile(const nt_field *field, int zoom, int64_t x, int64_t y, int size,
                               float *out);

/* Reads count points of axes (1..4) coordinates each, in the order x, y, t, w, and writes their
 * channels to out: the bits that a tile has there. A missing y is 0; a missing t or w is the
 * field's own. */
NT_API nt_status nt_field_sample(const nt_field *field, const double *points, int axes,
                                 size_t count, float *out);
NT_API nt_status nt_field_sample_exact(const nt_field *field, const nt_coordinate *points, int axes,
                                       size_t count, float *out);

/* The three above with a message for each failure. error may be NULL; success leaves it alone. */
NT_API nt_status nt_field_read_tile(const nt_field *field, int zoom, int64_t x, int64_t y, int size,
                                    float *out, nt_error *error);
NT_API nt_status nt_field_read_points(const nt_field *field, const double *points, int axes,
                                      size_t count, float *out, nt_error *error);
NT_API nt_status nt_field_read_exact(const nt_field *field, const nt_coordinate *points, int axes,
                                     size_t count, float *out, nt_error *error);

/* Writes x, y and the metres of the ground at a place: "spawn", "summit", "coast", "valley",
 * "lake", "mouth", "canyon", "fjord" or "desert". NT_NOT_FOUND if this field has no such place. */
NT_API nt_status nt_field_place(const nt_field *field, const char *name, double out[3],
                                nt_error *error);

/* A field cut into chunks for a game. Everything is in metres, east and south from an origin. */
typedef struct nt_chunks nt_chunks;

/* params is a query such as "span=32&lod=1&origin=summit", or NULL for 65 samples across 64 m from
 * the spawn. The field need not outlive the call. Returns NULL on failure. */
NT_API nt_chunks *nt_chunks_create(const nt_field *field, const char *params, nt_error *error);

/* chunks may be NULL. */
NT_API void nt_chunks_destroy(nt_chunks *chunks);

/* The width of a chunk; its samples a side, with the border; and the floats of each sample. */
NT_API double nt_chunks_metres(const nt_chunks *chunks);
NT_API int nt_chunks_side(const nt_chunks *chunks);
NT_API int nt_chunks_channels(const nt_chunks *chunks);

/* Writes side * side * channels floats: rows north to south, channels interleaved. */
NT_API nt_status nt_chunks_read(const nt_chunks *chunks, int64_t x, int64_t y, float *out,
                                nt_error *error);

/* Writes the channels of count points of x and y. At a vertex they have the chunk's bits. */
NT_API nt_status nt_chunks_sample(const nt_chunks *chunks, const double *points, size_t count,
                                  float *out, nt_error *error);

/* Writes side slices of a cube from the bottom up, each like a chunk: densities, which are above 0
 * in the ground, and one nt_material for each voxel. Either array may be NULL; with
 * neither, it only checks the arguments. */
NT_API nt_status nt_chunks_voxels(const nt_chunks *chunks, int64_t x, int64_t y, int64_t level,
                                  float *densities, uint8_t *materials, nt_error *error);

/* The most points that nt_chunks_scatter writes; 0 if it would refuse the gap. */
NT_API size_t nt_chunks_scatter_length(const nt_chunks *chunks);

/* Writes the places in a chunk for trees and rocks, and how many there are. */
NT_API nt_status nt_chunks_scatter(const nt_chunks *chunks, int64_t x, int64_t y,
                                   nt_scatter_point *out, size_t *count, nt_error *error);

/* Sets how many bytes of rivers and valleys the process keeps between calls: 128 MiB at first. No
 * value depends on it, and 0 frees all that is not in use. */
NT_API nt_status nt_set_drainage_bytes(size_t bytes, nt_error *error);

/* The seed that this text stands for in a URL: a decimal integer, or other text hashed. */
NT_API nt_status nt_seed_parse(const char *text, uint64_t *seed, nt_error *error);

NT_API const char *nt_status_name(nt_status status);

/* The instruction set in use: "avx512", "avx2", "neon" or "portable". NOISETILE_SIMD caps it. */
NT_API const char *nt_simd_name(void);

/* The NT_VERSION that the library was built with. */
NT_API const char *nt_version(void);

#ifdef __cplusplus
}
#endif

#endif
