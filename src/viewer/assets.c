/* Looks up the viewer's files, and states what a browser may let them do. */
#include "viewer/assets.h"

#include <string.h>

/* data: is for the icons in the map libraries' style sheets, and blob: for the tiles that the page
 * fetches itself in order to read their errors. */
const char viewer_security_policy[] =
    "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; "
    "font-src 'self'; img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'self'";

const viewer_asset *viewer_asset_find(const char *path) {
    for (size_t i = 0; i < viewer_asset_count; i++)
        if (strcmp(viewer_assets[i].path, path) == 0)
            return &viewer_assets[i];
    return NULL;
}
