/* Reading fields through the public interface, and summing up what was read. Whatever is refused
 * fails the test. */
#ifndef TESTS_FIELD_PROBE_H
#define TESTS_FIELD_PROBE_H

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "base/text.h"
#include "field/spec.h"

/* noise names a type or a built-in world. With a colon in it, it is the members of a world's
 * "nodes", or in braces a whole world, with ' for ". */
typedef struct {
    const char *noise;
    uint64_t seed;
    char params[320];
} probe;

/* For messages: cr_assert(ok, PROBE_FORMAT, PROBE_WORDS(p)). */
#define PROBE_FORMAT "%s/%llu?%s"
#define PROBE_WORDS(p) (p).noise, (unsigned long long)(p).seed, (p).params

probe probe_of(const char *noise, uint64_t seed, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same with more parameters. */
probe probe_with(probe base, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* NULL if it is refused. */
nt_field *probe_try(probe p, nt_error *error);
nt_field *probe_open(probe p);

/* The finished spec of a type or a built-in world. */
void probe_spec(probe p, field_spec *spec);

/* Asserts a refusal with this status, whose message contains words. */
void probe_refused(probe p, nt_status status, const char *words);

typedef struct {
    float *at; /* the caller frees it */
    size_t count;
} readings;

readings probe_tile(probe p, int zoom, int64_t x, int64_t y, int size);
readings probe_points(probe p, const double *points, int axes, size_t count);
readings probe_positions(probe p, const position *points, int axes, size_t count);

/* The first channel at one point. */
float probe_at(probe p, double x, double y);

/* Each of these frees what it is given. */
bool readings_same(readings a, readings b);
double readings_gap(readings a, readings b); /* the largest difference */
double readings_correlation(readings a, readings b);

typedef struct {
    double least, greatest, mean, deviation;
} summary;

/* Asserts that every value is finite. */
summary readings_summary(readings values);

/* A repeatable stream of random numbers. */
uint64_t dice_roll(uint64_t *dice);
double dice_between(uint64_t *dice, double low, double high);
#define DICE_PICK(dice, array) (array)[dice_roll(dice) % COUNT_OF(array)]

/* count numbers from low to high, which the caller frees. */
double *dice_numbers(uint64_t seed, size_t count, double low, double high);

/* Every noise type, with the settings that choose a kernel of its own. */
typedef struct {
    const char *noise, *params;
    int max_axes;
    bool hashed;     /* on a hashed lattice: not sine, classic or noisejs */
    bool continuous; /* not white, or the value of cells */
} noise_variant;

enum { VARIANT_COUNT = 22 };
extern const noise_variant noise_variants[VARIANT_COUNT];

/* A variant read along 1 to 4 axes. */
probe variant_probe(const noise_variant *variant, int axes, uint64_t seed);

#endif
