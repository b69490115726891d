/* Reading fields through the public interface, and summing up what was read. */
#include "unit/field/probe.h"

#include <stdarg.h>

#include "base/buffer.h"

static void append_params(probe *p, const char *format, va_list arguments) {
    size_t used = strlen(p->params);
    if (used > 0 && *format)
        p->params[used++] = '&';
    const int added = vsnprintf(p->params + used, sizeof p->params - used, format, arguments);
    cr_assert_lt(used + (size_t)added + 1, sizeof p->params);
}

probe probe_of(const char *noise, uint64_t seed, const char *format, ...) {
    probe p = {noise, seed, ""};
    va_list arguments;
    va_start(arguments, format);
    append_params(&p, format, arguments);
    va_end(arguments);
    return p;
}

probe probe_with(probe base, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_params(&base, format, arguments);
    va_end(arguments);
    return base;
}

nt_field *probe_try(probe p, nt_error *error) {
    if (!strchr(p.noise, ':'))
        return nt_field_create(p.noise, p.params, p.seed, error);
    buffer json = {0};
    buffer_printf(&json, *p.noise == '{' ? "%s" : "{'version': 1, 'nodes': {%s}}", p.noise);
    for (char *quote = json.data; (quote = strchr(quote, '\''));)
        *quote = '"';
    nt_field *field = nt_field_create_world(json.data, json.length, p.params, p.seed, error);
    buffer_free(&json);
    return field;
}

nt_field *probe_open(probe p) {
    nt_error error;
    nt_field *field = probe_try(p, &error);
    cr_assert(field, PROBE_FORMAT ": %s", PROBE_WORDS(p), error.message);
    return field;
}

void probe_spec(probe p, field_spec *spec) {
    cr_assert_eq(field_spec_init(spec, p.noise, p.seed, NULL), NT_OK);
    char *query = p.params;
    char *name = NULL;
    char *value = NULL;
    while (text_next_pair(&query, &name, &value, NULL) == NT_OK && name)
        cr_assert_eq(field_spec_set(spec, name, value, NULL), NT_OK, "%s=%s", name, value);
    cr_assert_eq(field_spec_finish(spec, FIELD_SCOPE_TILES | FIELD_SCOPE_POINTS, NULL), NT_OK);
}

void probe_refused(probe p, nt_status status, const char *words) {
    nt_error error;
    cr_assert_null(probe_try(p, &error), "%.200s?%s was accepted", p.noise, p.params);
    cr_expect(error.status == status && strstr(error.message, words), "%.200s?%s: %s: %s", p.noise,
              p.params, nt_status_name(error.status), error.message);
}

/* Full of NaN, so that a sample which is never written shows. */
static readings allocate(size_t count) {
    const readings out = {malloc(count * sizeof(float)), count};
    cr_assert(out.at);
    memset(out.at, 0xff, count * sizeof(float));
    return out;
}

static void finish(probe p, nt_field *field, nt_status status) {
    cr_assert_eq(status, NT_OK, PROBE_FORMAT ": %s", PROBE_WORDS(p), nt_status_name(status));
    nt_field_destroy(field);
}

readings probe_tile(probe p, int zoom, int64_t x, int64_t y, int size) {
    nt_field *field = probe_open(p);
    const readings out = allocate(nt_field_tile_length(field, size));
    finish(p, field, nt_field_tile(field, zoom, x, y, size, out.at));
    return out;
}

readings probe_points(probe p, const double *points, int axes, size_t count) {
    nt_field *field = probe_open(p);
    const readings out = allocate(count * (size_t)nt_field_channels(field));
    finish(p, field, nt_field_sample(field, points, axes, count, out.at));
    return out;
}

readings probe_positions(probe p, const position *points, int axes, size_t count) {
    nt_coordinate *split = malloc(count * (size_t)axes * sizeof *split);
    for (size_t i = 0; i < count * (size_t)axes; i++)
        split[i] = (nt_coordinate){(int64_t)(points[i] >> 64), (uint64_t)points[i]};
    nt_field *field = probe_open(p);
    const readings out = allocate(count * (size_t)nt_field_channels(field));
    finish(p, field, nt_field_sample_exact(field, split, axes, count, out.at));
    free(split);
    return out;
}

float probe_at(probe p, double x, double y) {
    const readings out = probe_points(p, (const double[]){x, y}, 2, 1);
    const float value = out.at[0];
    free(out.at);
    return value;
}

bool readings_same(readings a, readings b) {
    const bool same = a.count == b.count && memcmp(a.at, b.at, a.count * sizeof(float)) == 0;
    readings_summary(a);
    free(b.at);
    return same;
}

double readings_gap(readings a, readings b) {
    cr_assert_eq(a.count, b.count);
    for (size_t i = 0; i < a.count; i++)
        a.at[i] = fabsf(a.at[i] - b.at[i]);
    free(b.at);
    return readings_summary(a).greatest;
}

double readings_correlation(readings a, readings b) {
    cr_assert_eq(a.count, b.count);
    double products = 0;
    for (size_t i = 0; i < a.count; i++)
        products += (double)a.at[i] * b.at[i];
    const summary first = readings_summary(a);
    const summary second = readings_summary(b);
    return (products / (double)a.count - first.mean * second.mean) /
           (first.deviation * second.deviation);
}

summary readings_summary(readings values) {
    summary all = {INFINITY, -INFINITY, 0, 0};
    double squares = 0;
    for (size_t i = 0; i < values.count; i++) {
        const double value = values.at[i];
        all.least = value < all.least ? value : all.least;
        all.greatest = value > all.greatest ? value : all.greatest;
        all.mean += value;
        squares += value * value;
    }
    free(values.at);
    cr_assert(isfinite(squares), "a value is not finite");
    all.mean /= (double)values.count;
    all.deviation = sqrt(fmax(0, squares / (double)values.count - all.mean * all.mean));
    return all;
}

/* The top halves of two steps of Knuth's 64-bit linear congruential generator. */
uint64_t dice_roll(uint64_t *dice) {
    uint64_t roll = 0;
    for (int half = 0; half < 2; half++) {
        *dice = *dice * 6364136223846793005U + 1442695040888963407U;
        roll = roll << 32 | *dice >> 32;
    }
    return roll;
}

double dice_between(uint64_t *dice, double low, double high) {
    return low + (high - low) * (double)(dice_roll(dice) >> 11) * 0x1p-53;
}

double *dice_numbers(uint64_t seed, size_t count, double low, double high) {
    double *numbers = malloc(count * sizeof *numbers);
    cr_assert(numbers);
    for (size_t i = 0; i < count; i++)
        numbers[i] = dice_between(&seed, low, high);
    return numbers;
}

const noise_variant noise_variants[VARIANT_COUNT] = {
    {"perlin", "", 4, true, true},
    {"perlin", "gradients=diagonal&fade=cubic", 4, true, true},
    {"perlin", "gradients=6", 2, true, true},
    {"perlin", "gradients=8&spin=25&fade=linear", 2, true, true},
    {"simplex", "", 4, true, true},
    {"simplex", "spin=100", 2, true, true},
    {"supersimplex", "", 4, true, true},
    {"value", "", 4, true, true},
    {"value", "fade=linear", 4, true, true},
    {"value-cubic", "", 4, true, true},
    {"cellular", "", 4, true, true},
    {"cellular", "cell=f2", 4, true, true},
    {"cellular", "cell=value", 4, true, false},
    {"cellular", "cell=difference&metric=euclidean2", 4, true, true},
    {"cellular", "cell=sum&metric=manhattan", 3, true, true},
    {"cellular", "cell=product&metric=chebyshev", 4, true, true},
    {"cellular", "cell=ratio&metric=hybrid&jitter=0.8", 3, true, true},
    {"white", "", 4, true, false},
    {"sine", "", 4, false, true},
    {"sine", "angle=-90", 2, false, true},
    {"classic", "", 3, false, true},
    {"noisejs", "", 3, false, true},
};

probe variant_probe(const noise_variant *variant, int axes, uint64_t seed) {
    static const char *const settings[] = {"dims=1", "dims=2", "t=0.3", "t=0.3&w=-1.7"};
    return probe_of(variant->noise, seed, "%s&%s", settings[axes - 1], variant->params);
}
