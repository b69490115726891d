/* MBTiles 1.3: tiles in an SQLite database. */
#include <errno.h>
#include <sqlite3.h>
#include <stdlib.h>

#include "archive/archive_writer.h"
#include "base/error.h"
#include "base/number.h"

/* The file is thrown away after any failure, so it needs no journal, and is flushed once. */
static const char SCHEMA[] =
    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE;"
    "PRAGMA application_id = 0x4d504258;"
    "BEGIN;"
    "CREATE TABLE metadata (name text, value text);"
    "CREATE UNIQUE INDEX name ON metadata (name);"
    "CREATE TABLE tiles (zoom_level integer, tile_column integer, tile_row integer, tile_data "
    "blob);"
    "CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

typedef struct {
    sqlite3 *database;
    sqlite3_stmt *insert_metadata;
    sqlite3_stmt *insert_tile;
} mbtiles;

static nt_status failure(const archive *output, nt_error *error) {
    const mbtiles *state = output->state;
    const int code = sqlite3_errcode(state->database);
    int cause = code == SQLITE_FULL ? ENOSPC : 0;
    if (code == SQLITE_IOERR)
        sqlite3_file_control(state->database, NULL, SQLITE_FCNTL_LAST_ERRNO, &cause);
    errno = cause;
    if (cause)
        return archive_io_error(output, error);
    return error_set(error, NT_IO_ERROR, "cannot write %.300s: %s", output->path,
                     sqlite3_errmsg(state->database));
}

static bool run(sqlite3_stmt *statement) {
    return sqlite3_step(statement) == SQLITE_DONE && sqlite3_reset(statement) == SQLITE_OK;
}

/* Every value is text here; a list has commas between its numbers. */
static void append_value(buffer *text, const cJSON *item) {
    char number[NUMBER_TEXT_SIZE];
    if (cJSON_IsString(item))
        buffer_puts(text, item->valuestring);
    else if (cJSON_IsNumber(item))
        buffer_puts(text, number_format(item->valuedouble, number));
    for (const cJSON *part = item->child; part; part = part->next) {
        append_value(text, part);
        buffer_puts(text, part->next ? "," : "");
    }
}

static nt_status add_metadata(archive *output, const cJSON *item, nt_error *error) {
    sqlite3_stmt *insert = ((mbtiles *)output->state)->insert_metadata;
    buffer text = {0};
    /* This format keeps the layers of vector tiles in a row named json. */
    if (cJSON_IsRaw(item))
        buffer_printf(&text, "{\"%s\":%s}", item->string, item->valuestring);
    else
        append_value(&text, item);
    nt_status status = NT_OK;
    if (text.failed)
        status = error_no_memory(error);
    else if (sqlite3_bind_text(insert, 1, cJSON_IsRaw(item) ? "json" : item->string, -1,
                               SQLITE_STATIC) != SQLITE_OK ||
             sqlite3_bind_text(insert, 2, text.data, -1, SQLITE_STATIC) != SQLITE_OK ||
             !run(insert))
        status = failure(output, error);
    buffer_free(&text);
    return status;
}

static nt_status start(archive *output, nt_error *error) {
    mbtiles *state = output->state = calloc(1, sizeof *state);
    if (!state)
        return error_no_memory(error);
    /* SQLite would read a relative path that starts with "file:" as a URI. */
    char path[PATH_MAX];
    if (!realpath(output->partial, path))
        return archive_io_error(output, error);
    if (sqlite3_open_v2(path, &state->database, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK ||
        sqlite3_exec(state->database, SCHEMA, NULL, NULL, NULL) != SQLITE_OK ||
        sqlite3_prepare_v2(state->database, "INSERT INTO metadata VALUES (?, ?)", -1,
                           &state->insert_metadata, NULL) != SQLITE_OK ||
        sqlite3_prepare_v2(state->database, "INSERT INTO tiles VALUES (?, ?, ?, ?)", -1,
                           &state->insert_tile, NULL) != SQLITE_OK)
        return failure(output, error);
    nt_status status = NT_OK;
    for (const cJSON *item = output->metadata->child; item && status == NT_OK; item = item->next)
        status = add_metadata(output, item, error);
    return status;
}

static nt_status add(archive *output, archive_tile tile, const buffer *body, nt_error *error) {
    sqlite3_stmt *insert = ((mbtiles *)output->state)->insert_tile;
    const int64_t row_from_south = ((int64_t)1 << tile.zoom) - 1 - tile.y;
    const bool added =
        sqlite3_bind_int(insert, 1, tile.zoom) == SQLITE_OK &&
        sqlite3_bind_int64(insert, 2, tile.x) == SQLITE_OK &&
        sqlite3_bind_int64(insert, 3, row_from_south) == SQLITE_OK &&
        sqlite3_bind_blob64(insert, 4, body->data, body->length, SQLITE_STATIC) == SQLITE_OK &&
        run(insert);
    return added ? NT_OK : failure(output, error);
}

static nt_status finish(archive *output, nt_error *error) {
    const mbtiles *state = output->state;
    return sqlite3_exec(state->database, "COMMIT", NULL, NULL, NULL) == SQLITE_OK
               ? NT_OK
               : failure(output, error);
}

static void release(archive *output) {
    mbtiles *state = output->state;
    sqlite3_finalize(state->insert_metadata);
    sqlite3_finalize(state->insert_tile);
    sqlite3_close(state->database);
    free(state);
}

const archive_writer archive_mbtiles = {start, add, finish, release};
