/* Colour ramps: the built-in ones, and lists of stops as a URL spells them. */
#ifndef STYLE_RAMP_H
#define STYLE_RAMP_H

#include <stdint.h>

#include "base/buffer.h"
#include "noisetile.h"

enum { RAMP_MAX_STOPS = 64, RAMP_MAX_TEXT_BYTES = 2048, RAMP_MAX_STEPS = 256 };

typedef struct {
    double at;     /* 0..1, or metres */
    uint32_t rgb;  /* 0xrrggbb */
    uint8_t clear; /* 255 less the alpha */
} ramp_stop;

/* A plain value: copy it freely. Stops are in order; two at one position make a sharp edge, and
 * the position itself takes the later colour. */
typedef struct {
    const char *name; /* of a built-in ramp, or NULL */
    int count;
    bool has_sea;  /* below the middle is water, which relief keeps calm */
    bool has_rock; /* relief bares steep land */
    bool in_metres;
    bool has_alpha;                  /* some stop is not opaque */
    ramp_stop stops[RAMP_MAX_STOPS]; /* last, as those beyond count are not cleared */
} ramp;

typedef struct {
    const char *name;
    const char *help;
    const char *stops; /* as in a URL */
    bool has_sea, has_rock;
} ramp_info;

extern const ramp_info ramp_table[];
extern const int ramp_count;

/* Reads a built-in name in any letter case, or "pos:rrggbb,pos:rrggbbaa,..". A message starts with
 * "ramp". */
nt_status ramp_parse(const char *text, ramp *out, nt_error *error);

/* Whether the text of a ramp is in metres, without parsing it. */
bool ramp_is_in_metres(const char *text);

/* The positions that u = 0 and u = 1 stand for: 0 and 1, or the metres of the first and last stop.
 */
void ramp_window(const ramp *colors, double out[2]);

/* Appends the stops as a URL spells them. */
void ramp_append_stops(const ramp *colors, buffer *out);

/* Appends bytes for cache keys: a name, or the stops however they were spelled. */
void ramp_append_key(const ramp *colors, buffer *key);

/* A ramp as a table of 0xrrggbb, in which u takes entry floor(u * count), or the last. */
enum { RAMP_SHADES = 4096 };
typedef struct {
    int count;
    uint32_t rgb[RAMP_SHADES];
    bool has_alpha;
    uint8_t alpha[RAMP_SHADES]; /* if it has */
} ramp_palette;

/* steps is 0 for a smooth blend, or a number of flat colours from one end to the other. */
void ramp_fill_palette(const ramp *colors, int steps, ramp_palette *out);

#endif
