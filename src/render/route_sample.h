/* What the sample route shares with that of chunks. */
#ifndef RENDER_ROUTE_SAMPLE_H
#define RENDER_ROUTE_SAMPLE_H

#include "render/renderer.h"

#define VALUE_SCHEMA "{\"oneOf\":[{\"type\":\"number\"}," SCHEMA_NUMBERS "]}"

const renderer *sample_choose_renderer(const render_request *request);

#endif
