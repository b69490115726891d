/* Colour ramps: the built-in ones, and lists of stops as a URL spells them. */
#ifndef STYLE_RAMP_H
#define STYLE_RAMP_H

#include <stdint.h>

#include "base/buffer.h"
#include "noisetile.h"

enum { RAMP_MAX_STOPS = 64, RAMP_MAX_TEXT_BYTES = 2048, RAMP_MAX_STEPS = 256 };

typedef struct {
    double at;    /* 0..1 */
    uint32_t rgb; /* 0xrrggbb */
} ramp_stop;

/* A plain value: copy it freely. Stops are in order; two at one position make a sharp edge, and
 * the position itself takes the later colour. */
typedef struct {
    int count;
    ramp_stop stops[RAMP_MAX_STOPS];
    bool has_sea;  /* below the middle is water, which relief keeps calm */
    bool has_rock; /* relief bares steep land */
} ramp;

typedef struct {
    const char *name;
    const char *help;
    const char *stops; /* as in a URL */
    bool has_sea, has_rock;
} ramp_info;

extern const ramp_info ramp_table[];
extern const int ramp_count;

/* Reads a built-in name in any letter case, or "pos:rrggbb,pos:rrggbb,..". A message starts with
 * "ramp". */
nt_status ramp_parse(const char *text, ramp *out, nt_error *error);

/* Appends text that is equal just when the ramps are, for cache keys. */
void ramp_append_key(const ramp *colors, buffer *key);

/* The colour at u as 0xrrggbb, blended between the stops around it. */
uint32_t ramp_color(const ramp *colors, double u);

#endif
