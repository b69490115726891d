/* Each noise as its definition gives it: a sum or a search over all lattice points near a sample.
 * Only the seeds, the lists of 3D and 4D gradients and the fitted scales come from the product. */
#include "unit/noise/reference.h"

#include <math.h>

/* Where a sample lies along one axis of one lattice. */
typedef struct {
    uint64_t cell, period, keys;
    double fraction;
} axis_place;

static axis_place find_place(const reference *noise, position at, int axis, int half) {
    const bool simplex = noise->type == TYPE_SIMPLEX || noise->type == TYPE_SUPERSIMPLEX;
    double cells = noise->frequency * (simplex && noise->axes == 2 && axis == 1 ? 37.0 / 64 : 1);
    const bool wraps = noise->wraps && axis < 2;
    if (wraps)
        cells = fmax(1, round(cells));
    const uint64_t seed = seed_derive(noise->seed, SALT_LATTICE + (uint64_t)noise->octave);
    uint32_t offset = (uint32_t)seed_derive(seed, (uint64_t)axis * 3 + 2) + ((uint32_t)half << 31);
    if (noise->type == TYPE_WHITE)
        offset = 0;
    int exponent = 0;
    const int64_t mantissa = (int64_t)ldexp(frexp(cells, &exponent), 53);
    const int point = 53 - exponent;
    const position whole = (wraps ? 0 : at >> 64) * mantissa;
    const double rest = ldexp((double)(whole & (((position)1 << point) - 1)), -point) +
                        ldexp((double)(uint64_t)at, -64) * cells + ldexp(offset, -32);
    return (axis_place){(uint64_t)(whole >> point) + (uint64_t)rest, wraps ? (uint64_t)cells : 0,
                        seed_derive(seed, (uint64_t)axis * 3 + (uint64_t)half), rest - floor(rest)};
}

static uint32_t line_key(const axis_place *place, int step) {
    uint64_t line = place->cell + (uint64_t)step;
    if (place->period)
        line = (line + 8 * place->period) % place->period;
    const uint32_t low = (uint32_t)line * 0x9e3779b1U + (uint32_t)place->keys;
    const uint32_t high =
        (uint32_t)((line + 0x80000000U) >> 32) * 0xbb67ae85U + (uint32_t)(place->keys >> 32);
    return (low ^ low >> 15 ^ high) * 0xa54ff53bU;
}

/* A lattice point: its hash, and the way from it to the sample in cells. */
typedef struct {
    uint32_t hash;
    double offset[NOISE_MAX_AXES];
} neighbour;

/* The points of a box of side lines along each axis, the first of them first lines from the cell.
 */
typedef struct {
    int axes, first, side, next;
    axis_place places[NOISE_MAX_AXES];
} box;

static box box_around(const reference *noise, const position *at, int half, int first, int side) {
    box b = {noise->axes, first, side, 0, {{0}}};
    for (int a = 0; a < noise->axes; a++)
        b.places[a] = find_place(noise, at[a], a, half);
    return b;
}

static bool box_next(box *b, neighbour *out) {
    uint32_t keys = 0;
    int index = b->next++;
    for (int a = 0; a < b->axes; a++, index /= b->side) {
        keys ^= line_key(&b->places[a], b->first + index % b->side);
        out->offset[a] = b->places[a].fraction - (b->first + index % b->side);
    }
    out->hash = keys * 0x6a09e667U;
    return index == 0;
}

static double unit_of(uint32_t hash) {
    return (int32_t)hash / 0x1p31;
}

static double draw(const neighbour *point, int which) {
    static const uint32_t odd[] = {0x3c6ef373, 0x510e527f, 0x9b05688d, 0x1f83d9ab, 0x5be0cd19};
    return unit_of((point->hash ^ point->hash >> 15) * odd[which]);
}

static double gradient_dot(const reference *noise, const basis *table, const neighbour *point) {
    const uint32_t index = point->hash >> 27;
    const double *d = point->offset;
    if (noise->axes > 2) {
        double dot = 0;
        for (int a = 0; a < noise->axes; a++)
            dot += table->gradients[a][index] * d[a];
        return dot;
    }
    const double turns[] = {
        [GRADIENTS_UNIFORM] = (index % 16 * 2 + 1) / 64.0,
        [GRADIENTS_DIAGONAL] = index % 2 ? -0.125 : 0.125,
        [GRADIENTS_SIX] = floor((point->hash >> 15 & 0xffff) * 3 / 65536.0) / 6,
        [GRADIENTS_EIGHT] = index % 4 / 8.0,
    };
    const double angle = 2 * M_PI * (turns[noise->gradients] + noise->spin_degrees / 360);
    return (cos(angle) * d[0] + sin(angle) * d[1]) * (index < 16 ? 1 : -1);
}

static double faded(fade_curve curve, double t) {
    if (curve == FADE_QUINTIC)
        return 6 * pow(t, 5) - 15 * pow(t, 4) + 10 * pow(t, 3);
    return curve == FADE_CUBIC ? 3 * t * t - 2 * t * t * t : t;
}

static double blended(const reference *noise, const basis *table, const position *at) {
    double sum = 0;
    neighbour point = {0};
    for (box b = box_around(noise, at, 0, 0, 2); box_next(&b, &point);) {
        double term = noise->type == TYPE_VALUE
                          ? unit_of(point.hash)
                          : gradient_dot(noise, table, &point) * 2 / sqrt(noise->axes);
        for (int a = 0; a < noise->axes; a++)
            term *= faded(noise->fade, 1 - fabs(point.offset[a]));
        sum += term;
    }
    return sum;
}

/* The cubic convolution kernel of Keys, which is the Catmull-Rom spline. */
static double cubic_weight(double x) {
    x = fabs(x);
    if (x < 1)
        return 1.5 * x * x * x - 2.5 * x * x + 1;
    return x < 2 ? -0.5 * x * x * x + 2.5 * x * x - 4 * x + 2 : 0;
}

static double splined(const reference *noise, const position *at) {
    double sum = 0;
    neighbour point = {0};
    for (box b = box_around(noise, at, 0, 0, 4); box_next(&b, &point);) {
        double term = draw(&point, 0);
        for (int a = 0; a < noise->axes; a++)
            term *= cubic_weight(point.offset[a] + 1) / 1.25;
        sum += term;
    }
    return 1.5 * sum - 0.5 * sum * sum * sum;
}

static double radial(const reference *noise, const basis *table, const position *at) {
    double sum = 0;
    neighbour point = {0};
    for (int half = 0; half < 2; half++) {
        for (box b = box_around(noise, at, half, -1, 4); box_next(&b, &point);) {
            if (noise->axes == 2) /* simplex has its rows in the middles of cells */
                point.offset[1] =
                    (point.offset[1] - (noise->type == TYPE_SIMPLEX ? 0.5 : 0)) * 64 / 37;
            double reach = table->radius2;
            for (int a = 0; a < noise->axes; a++)
                reach -= point.offset[a] * point.offset[a];
            if (reach > 0)
                sum += pow(reach, 4) * gradient_dot(noise, table, &point);
        }
    }
    return sum;
}

static double distance_to(const reference *noise, const neighbour *point) {
    double squares = 0;
    double sizes = 0;
    double largest = 0;
    for (int a = 0; a < noise->axes; a++) {
        const double d = fabs(point->offset[a] + 1.5 - draw(point, a) * noise->jitter * 0.4375);
        squares += d * d;
        sizes += d;
        largest = fmax(largest, d);
    }
    const double by_metric[] = {sqrt(squares), squares, sizes, largest, squares + sizes};
    return by_metric[noise->metric];
}

/* The box is wider than any that the kernels search. limits are the distances that map to 1. */
static double cellular(const reference *noise, const double limits[2], const position *at) {
    double f1 = INFINITY;
    double f2 = INFINITY;
    double value = 0;
    neighbour point = {0};
    for (box b = box_around(noise, at, 0, -1, 7); box_next(&b, &point);) {
        const double distance = distance_to(noise, &point);
        value = distance < f1 ? draw(&point, 4) : value;
        f2 = fmin(f2, fmax(f1, distance));
        f1 = fmin(f1, distance);
    }
    f1 = fmin(f1, limits[0]);
    f2 = fmin(f2, limits[1]);
    const double shares[] = {
        [CELL_F1] = f1 / limits[0],
        [CELL_F2] = f2 / limits[1],
        [CELL_DIFFERENCE] = (f2 - f1) / limits[1],
        [CELL_SUM] = (f1 + f2) / (limits[0] + limits[1]),
        [CELL_PRODUCT] = fmin(f1 * f2 / (limits[0] * limits[0]), 1),
        [CELL_RATIO] = f1 / f2,
    };
    return noise->cell == CELL_VALUE ? value : 2 * shares[noise->cell] - 1;
}

double reference_octave(const reference *noise, const position *at) {
    program p;
    program_init(&p);
    const recipe r = {.type = noise->type, .gradients = noise->gradients, .metric = noise->metric};
    const domain in = {.axes = noise->axes, .scale = {1, 1, 1, 1}};
    basis table;
    const double second = recipe_basis(&p, &r, &in, QUERY_SECOND, &table);
    const double scale = recipe_basis(&p, &r, &in, QUERY_NEAREST, &table);
    program_free(&p);
    if (noise->type == TYPE_CELLULAR)
        return cellular(noise, (const double[]){2 / scale, 2 / second}, at);
    if (noise->type == TYPE_SIMPLEX || noise->type == TYPE_SUPERSIMPLEX)
        return radial(noise, &table, at) * scale;
    if (noise->type != TYPE_WHITE)
        return noise->type == TYPE_VALUE_CUBIC ? splined(noise, at) : blended(noise, &table, at);
    box b = box_around(noise, at, 0, 0, 1);
    neighbour point = {0};
    box_next(&b, &point);
    return draw(&point, 0);
}

double reference_classic(const uint32_t permutation[256], double x, double y, double z) {
    static const int edges[16][3] = {{1, 1, 0}, {-1, 1, 0}, {1, -1, 0}, {-1, -1, 0},
                                     {1, 0, 1}, {-1, 0, 1}, {1, 0, -1}, {-1, 0, -1},
                                     {0, 1, 1}, {0, -1, 1}, {0, 1, -1}, {0, -1, -1},
                                     {1, 1, 0}, {0, -1, 1}, {-1, 1, 0}, {0, -1, -1}};
    const double at[3] = {x, y, z};
    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
        uint32_t hash = 0;
        double d[3];
        double weight = 1;
        for (int a = 0; a < 3; a++) {
            const double line = floor(at[a]) + (corner >> a & 1);
            hash = permutation[(hash + (uint64_t)(int64_t)line) % 256];
            d[a] = at[a] - line;
            weight *= faded(FADE_QUINTIC, 1 - fabs(d[a]));
        }
        const int *gradient = edges[hash % 16];
        sum += weight * (gradient[0] * d[0] + gradient[1] * d[1] + gradient[2] * d[2]);
    }
    return sum;
}
