/* The viewer's files, which are compiled into the binary. They are read-only data, so they take no
 * resident memory until they are sent. */
#ifndef VIEWER_ASSETS_H
#define VIEWER_ASSETS_H

#include <stddef.h>

typedef struct {
    const unsigned char *bytes;
    size_t length;
    const char *etag; /* with its quotes */
} viewer_body;

typedef struct {
    const char *path; /* "/" or "/assets/NAME" */
    const char *content_type;
    const char *cache_control;
    viewer_body plain;
    viewer_body gzip; /* its bytes are NULL where gzip gains nothing */
} viewer_asset;

/* The file at this path, or NULL. The caller ignores the query. Everything returned lasts as long
 * as the process. */
const viewer_asset *viewer_asset_find(const char *path);

/* The value of Content-Security-Policy, for every one of the files: a worker takes its policy from
 * its own script. */
extern const char viewer_security_policy[];

/* For assets.c: the table that bundle.mjs generates, or that of absent.c. */
extern const viewer_asset viewer_assets[];
extern const size_t viewer_asset_count;

#endif
