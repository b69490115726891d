/* `noisetile export`: a pyramid of tiles or a rectangle of chunks, with no server. */
#include "cli/export.h"

#include <signal.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"
#include "render/job.h"

enum { FLAG_OUTPUT, FLAG_ZOOM, FLAG_BBOX, FLAG_CHUNKS, FLAG_LOD, FLAG_FORCE };

/* What the arguments come to. */
typedef struct {
    export_pattern pattern;
    render_request *request; /* for the first tile; it owns some of info's texts */
    buffer name, source, metadata;
    export_chunks chunks; /* if the pattern has them */
    archive_info info;
} tile_set;

static atomic_int stop_signal;

static void on_signal(int number) {
    stop_signal = number;
}

/* Nothing that can be caught may end the process before it has removed its partial output. */
static void catch_signals(void) {
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(stopping); i++) {
        struct sigaction before;
        sigaction(stopping[i], NULL, &before);
        if (stopping[i] != SIGHUP || before.sa_handler != SIG_IGN) /* as nohup leaves it */
            sigaction(stopping[i],
                      &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
    }
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

/* Compiles the first tile, so that a bad target is refused before anything is written. */
static nt_status check_first_tile(tile_set *set, render_worlds *worlds, nt_error *error) {
    uint64_t cursor = 0;
    archive_tile first = {0};
    archive_next(&set->info.area, &cursor, &first);
    render_job *job = NULL;
    nt_status status = export_pattern_request(&set->pattern, worlds, first, &set->request, error);
    if (status == NT_OK)
        status = render_job_create(set->request, &job, error);
    render_job_free(job);
    return status;
}

static nt_status describe(tile_set *set, nt_error *error) {
    const render_tileset tiles = render_request_tileset(set->request);
    set->info.format = render_request_format(set->request);
    const bool picture = format_has(format_find(set->info.format), FORMAT_STYLED);
    set->pattern.flips = tiles.from_south;
    set->info.from_south = set->pattern.from_south || tiles.from_south;
    buffer_printf(&set->name, "%s %llu", tiles.noise, (unsigned long long)tiles.seed);
    export_pattern_describe(&set->pattern, set->request, &set->source);
    set->info.name = set->name.data;
    set->info.description = tiles.description;
    set->info.source = set->source.data;
    set->info.vector_layers = tiles.vector_layers;
    set->info.encoding = picture ? tiles.encoding : NULL;
    set->info.tile_size = picture ? tiles.size : 0;
    return set->name.failed || set->source.failed ? error_no_memory(error) : NT_OK;
}

static nt_status read_chunks(const cli_call *call, tile_set *set, nt_error *error) {
    if (call->options[FLAG_ZOOM] || call->options[FLAG_BBOX])
        return error_set(error, NT_BAD_VALUE,
                         "--zoom and --bbox are for tiles; with --chunks, --lod picks the levels");
    set->pattern.chunks = true;
    nt_status status = export_chunks_parse(call->options[FLAG_CHUNKS], call->options[FLAG_LOD],
                                           &set->chunks, error);
    if (status == NT_OK)
        status = export_pattern_parse(call->operands[0], &set->pattern, error);
    if (status == NT_OK)
        status = export_chunks_survey(&set->chunks, &set->pattern, call->worlds, &set->request,
                                      &set->metadata, error);
    if (status == NT_OK)
        set->info = (archive_info){.format = render_request_format(set->request),
                                   .chunk_metadata = set->metadata.data};
    return status;
}

static nt_status read_arguments(const cli_call *call, tile_set *set, nt_error *error) {
    if (!call->options[FLAG_OUTPUT])
        return error_set(error, NT_BAD_VALUE,
                         "export needs -o with NAME.pmtiles, NAME.mbtiles or FOLDER/");
    if (call->options[FLAG_CHUNKS])
        return read_chunks(call, set, error);
    if (!call->options[FLAG_ZOOM] || call->options[FLAG_LOD])
        return error_set(error, NT_BAD_VALUE,
                         "export needs --zoom, such as --zoom 0-6; or, for chunks and --lod, "
                         "--chunks, such as --chunks -4,-4,3,3");
    nt_status status = export_area_parse(call->options[FLAG_ZOOM], call->options[FLAG_BBOX],
                                         &set->info.area, error);
    if (status == NT_OK)
        status = export_pattern_parse(call->operands[0], &set->pattern, error);
    if (status == NT_OK)
        status = check_first_tile(set, call->worlds, error);
    return status == NT_OK ? describe(set, error) : status;
}

static void advise(const tile_set *set, const char *path) {
    const char *hint = render_request_identity(set->request)->hint;
    const char *dot = strrchr(path, '.');
    if (hint)
        cli_fail(CLI_OK, "hint: %s", hint);
    if (dot && text_same(dot, ".mbtiles") &&
        strcmp(render_request_tileset(set->request).style, "gray16") == 0)
        cli_fail(CLI_OK, "warning: GDAL reads MBTiles as 8 bits, so it shows gray16 as "
                         "white; for heights, use style=terrarium");
}

static nt_status write_output(const cli_call *call, const tile_set *set, nt_error *error) {
    const char *path = call->options[FLAG_OUTPUT];
    archive *output = NULL;
    catch_signals();
    nt_status status =
        archive_open(path, &set->info, call->options[FLAG_FORCE] != NULL, &output, error);
    if (status != NT_OK)
        return status;
    advise(set, path);
    const export_plan plan = {.pattern = &set->pattern,
                              .area = &set->info.area,
                              .chunks = set->pattern.chunks ? &set->chunks : NULL,
                              .worlds = call->worlds,
                              .workers = call->settings->server.workers,
                              .stop = &stop_signal};
    export_progress progress =
        plan.chunks ? export_progress_start(export_chunks_count(plan.chunks), "chunk", path)
                    : export_progress_start(archive_tile_count(plan.area), "tile", path);
    status = export_tiles(&plan, output, &progress, error);
    if (status == NT_OK)
        status = archive_finish(output, error);
    archive_close(output);
    export_progress_end(&progress, status == NT_OK);
    return status;
}

static int run(const cli_call *call) {
    tile_set set = {0};
    nt_error error;
    int exit_status = CLI_OK;
    if (read_arguments(call, &set, &error) != NT_OK)
        exit_status = cli_fail(CLI_BAD_USAGE, "%s", error.message);
    else if (write_output(call, &set, &error) != NT_OK)
        exit_status = cli_fail(CLI_FAILED, "%s", error.message);
    render_request_free(set.request);
    export_pattern_free(&set.pattern);
    buffer_free(&set.name);
    buffer_free(&set.source);
    buffer_free(&set.metadata);
    /* Dying of the signal tells a calling shell to stop too. */
    if (exit_status != CLI_OK && stop_signal) {
        signal(stop_signal, SIG_DFL);
        raise(stop_signal);
    }
    return exit_status;
}

const cli_command cli_export = {
    .name = "export",
    .usage = "TARGET --zoom MIN-MAX -o OUTPUT",
    .summary = "Write tiles as PMTiles, MBTiles or a folder, or chunks as a folder.",
    .details = "TARGET is /v1/NOISE/SEED with any query, for PNG tiles; format= picks jpg, webp\n"
               "or mvt. A folder takes any format, as in /v1/NOISE/SEED/{z}/{x}/{y}.r16. The\n"
               "output appears only once it is whole. With --chunks in place of --zoom, it is a\n"
               "folder of meshes, or of what /v1/NOISE/SEED/chunk/{x}/{y}.FORMAT gives.\n"
               "\n"
               "  noisetile export '/v1/terrain/42?style=terrarium' --zoom 0-6 -o world.pmtiles\n"
               "  noisetile export /v1/terrain/42 --zoom 0-10 --bbox 5,44,11,48 -o tiles/\n"
               "  noisetile export /v1/realm/42 --chunks -4,-4,3,3 --lod 0-2 -o level/\n",
    .options =
        {
            [FLAG_OUTPUT] = {"output", 'o', "OUTPUT", "NAME.pmtiles, NAME.mbtiles or FOLDER/."},
            [FLAG_ZOOM] = {"zoom", 'z', "MIN-MAX", "The zooms to write, such as 0-6, or just one."},
            [FLAG_BBOX] = {"bbox", 0, "W,S,E,N", "Only the tiles that meet this box, in degrees."},
            [FLAG_CHUNKS] = {"chunks", 0, "X0,Y0,X1,Y1",
                             "The chunks from one corner to the other."},
            [FLAG_LOD] = {"lod", 0, "MIN-MAX", "Their level of detail, and coarser ones."},
            [FLAG_FORCE] = {"force", 'f', NULL, "Replace an output that exists."},
        },
    .settings = SETTINGS_RENDER | SETTINGS_WORKERS,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
