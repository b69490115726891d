/* The page at / of a daemon that was built without the viewer. */
#include "viewer/assets.h"

static const unsigned char page[] =
    "<!doctype html>\n"
    "<html lang=\"en\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n"
    "<title>noisetile</title>\n"
    "<h1>noisetile</h1>\n"
    "<p>The viewer was left out of this build (<code>VIEWER=0</code>). All else is here:\n"
    "<ul>\n"
    "<li><a href=\"v1/terrain/42/0/0/0.png\">a tile</a>\n"
    "<li><a href=\"v1/catalog.json\">the catalog</a>\n"
    "<li><a href=\"openapi.json\">the OpenAPI description</a>\n"
    "</ul>\n"
    "</html>\n";

const viewer_asset viewer_assets[] = {{
    .path = "/",
    .content_type = "text/html; charset=utf-8",
    .cache_control = "no-cache",
    .plain = {page, sizeof page - 1, "\"no-viewer\""},
}};

const size_t viewer_asset_count = 1;
