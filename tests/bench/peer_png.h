/* The PNG encoders that ours is measured beside. */
#ifndef BENCH_PEER_PNG_H
#define BENCH_PEER_PNG_H

#include "base/buffer.h"

typedef struct {
    const void *pixels; /* packed rows, 16-bit samples big-endian, then 64 readable bytes */
    int width, height;
    int channels;      /* 1 or 3 */
    int channel_bytes; /* 1 or 2 */
    buffer png;        /* the last result; start from {0} and free it at the end */
} peer_png;

/* Each takes a peer_png, so it can be the run of a bench_side. */
void peer_png_libpng(void *image); /* with libpng's defaults */
void peer_png_fpnge(void *image);  /* at level 2 */

/* Loads fpnge on the first call. */
bool peer_png_has_fpnge(void);

#endif
