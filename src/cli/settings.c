/* The table of settings, and keeping their values by the strength of their source. */
#include "cli/settings.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/param.h"
#include "base/text.h"
#include "cli/setting_values.h"
#include "request/request.h"

#define KIB 1024.0
#define MIB (1024 * KIB)
#define TIB (1024 * 1024 * MIB)
#define AT(field) .offset = offsetof(settings, field)

const char *const setting_simd_keywords[] = {"auto", "avx512", "avx2", "neon", "portable", NULL};

const setting setting_table[SETTING_COUNT] = {
    {"listen", SETTING_ADDRESS, SETTINGS_SERVER, AT(server.listen), .fallback = "127.0.0.1:8080",
     .help = "The address to serve on. 0.0.0.0:8080 opens it to other machines, and port 0 picks a "
             "free one."},
    {"config", SETTING_PATH, SETTINGS_RENDER, AT(config), .value_name = "FILE",
     .help = "A JSON file of settings."},
    {"worlds", SETTING_PATH, SETTINGS_RENDER, AT(worlds), .value_name = "DIR",
     .help = "A folder of your own worlds: NAME.json is served as /v1/NAME/."},
    {"public_url", SETTING_URL, SETTINGS_RENDER, AT(server.public_url),
     .help = "The address that clients use, for TileJSON and WMTS behind a proxy."},
    {"simd", SETTING_KEYWORD, SETTINGS_RENDER, AT(simd), .fallback = "auto",
     .keywords = setting_simd_keywords,
     .help = "The highest instruction set to use. All give the same values."},
    {"workers", SETTING_THREADS, SETTINGS_WORKERS, AT(server.workers), .fallback = "auto", .min = 1,
     .max = 1024, .cores_per_thread = 1, .help = "Threads that render; auto is one for each core."},
    {"io_threads", SETTING_THREADS, SETTINGS_SERVER, AT(server.io_threads), .fallback = "auto",
     .min = 1, .max = 256, .cores_per_thread = 4,
     .help = "Threads that speak HTTP and serve hits; auto is one for every four cores."},
    {"cache_size", SETTING_BYTES, SETTINGS_SERVER, AT(server.cache_bytes), .fallback = "256M",
     .max = TIB, .help = "Memory for finished bodies. 0 turns the cache off."},
    {"drainage_size", SETTING_BYTES, SETTINGS_RENDER, AT(drainage_bytes), .fallback = "128M",
     .max = TIB,
     .help = "Memory for the rivers and valleys that nearby tiles share. No value depends on it."},
    {"work_memory", SETTING_BYTES, SETTINGS_SERVER, AT(server.work_bytes), .fallback = "512M",
     .min = 4 * MIB, .max = TIB,
     .help =
         "Memory for bodies that are being received, rendered, or sent from outside the cache."},
    {"queue_size", SETTING_INTEGER, SETTINGS_SERVER, AT(server.queue_size), .fallback = "1024",
     .min = 1, .max = 1000000, .help = "Renders that may wait for a worker. One more gets a 503."},
    {"max_connections", SETTING_INTEGER, SETTINGS_SERVER, AT(server.max_connections),
     .fallback = "4096", .min = 1, .max = 1000000,
     .help = "Open connections. Further ones wait to be accepted."},
    {"max_url", SETTING_BYTES, SETTINGS_SERVER, AT(server.max_url_bytes), .fallback = "64K",
     .min = KIB, .max = RENDER_MAX_TARGET_BYTES,
     .help = "The longest URL. Each connection takes this much memory, and 8K more."},
    {"max_body", SETTING_BYTES, SETTINGS_SERVER, AT(server.max_body_bytes), .fallback = "96M",
     .max = 1024 * MIB, .help = "The largest body of a POST."},
    {"timeout", SETTING_SECONDS, SETTINGS_SERVER, AT(server.timeout_ms), .fallback = "15s",
     .min = 100, .max = 3600000,
     .help = "The time a client has to send its next request, or to take a response. A body adds "
             "a second for each 32K."},
    {"shutdown_timeout", SETTING_SECONDS, SETTINGS_SERVER, AT(server.shutdown_timeout_ms),
     .fallback = "10s", .max = 3600000,
     .help = "The time that requests in hand have to finish after SIGTERM."},
    {"cors_origin", SETTING_ORIGIN, SETTINGS_SERVER, AT(server.cors_origin), .fallback = "*",
     .help = "The site whose pages may read responses, such as https://example.com; * is any."},
    {"access_log", SETTING_KEYWORD, SETTINGS_SERVER, AT(server.access_log), .fallback = "off",
     .keywords = PARAM_KEYWORDS("off", "text", "json"),
     .help = "Write a line to stdout for each request."},
};

static bool same_name(const char *typed, const char *name) {
    for (;; typed++, name++) {
        typed += strspn(typed, "-_ ");
        name += *name == '_';
        if (text_lower(*typed) != *name)
            return false;
        if (!*name)
            return true;
    }
}

const setting *setting_find(const char *name) {
    for (int i = 0; i < SETTING_COUNT; i++)
        if (same_name(name, setting_table[i].name))
            return &setting_table[i];
    return NULL;
}

nt_status settings_init(settings *all, nt_error *error) {
    *all = (settings){0};
    nt_status status = NT_OK;
    for (const setting *row = setting_table; row < setting_table + SETTING_COUNT; row++)
        if (row->fallback && status == NT_OK)
            status = settings_set(all, row, row->fallback, FROM_DEFAULT, error);
    return status;
}

void settings_free(settings *all) {
    for (int i = 0; i < SETTING_COUNT; i++)
        free(all->texts[i]);
    *all = (settings){0};
}

nt_status settings_set(settings *all, const setting *row, const char *text, setting_source source,
                       nt_error *error) {
    const ptrdiff_t index = row - setting_table;
    char *copy = strdup(text);
    if (!copy)
        return error_no_memory(error);
    settings overruled;
    settings *target = source >= all->sources[index] ? all : &overruled;
    if (!setting_parse(row, copy, (char *)target + row->offset)) {
        buffer allowed = {0};
        setting_append_allowed(row, &allowed);
        error_set(error, NT_BAD_VALUE, "'%.60s' is not allowed; it must be %s", text,
                  allowed.failed ? "in range" : allowed.data);
        buffer_free(&allowed);
        free(copy);
        return NT_BAD_VALUE;
    }
    if (target == all) {
        char *replaced = all->texts[index];
        all->texts[index] = copy;
        all->sources[index] = source;
        copy = replaced;
    }
    free(copy);
    return NT_OK;
}

void settings_describe(const settings *all, const setting *row, buffer *out) {
    setting_append_value(row, (const char *)all + row->offset, out);
}
