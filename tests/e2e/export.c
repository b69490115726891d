/* `noisetile export`, driven as a user would. tests/clients reads its archives with other programs.
 */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <pty.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "support/daemon.h"

#define SMALL "/v1/perlin/42?size=8"
#define ENDLESS "/v1/perlin/42?size=1024&octaves=8&warp=1", "--zoom", "0-12"

static const char *const outputs[] = {"a.pmtiles", "a.mbtiles", "a/"};

static void enter_scratch(void) {
    char binary[PATH_MAX];
    cr_assert(realpath(noisetile_path(), binary) &&
              setenv("NOISETILE_TEST_BINARY", binary, 1) == 0);
    cr_assert_eq(chdir(scratch_path("")), 0);
}

TestSuite(export, .init = enter_scratch);

static void expect_run(const char *const *arguments, int status, const char *said) {
    process_result result = noisetile_run(arguments);
    cr_expect(result.status == status && strstr(result.err.data, said),
              "wanted %d and '%s', got %d and: %s", status, said, result.status, result.err.data);
    process_result_free(&result);
}

static size_t count_paths(const char *pattern) {
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static buffer read_file(const char *path) {
    const int file = open(path, O_RDONLY);
    cr_assert_geq(file, 0, "%s is missing", path);
    const buffer bytes = process_output(file);
    close(file);
    return bytes;
}

static bool file_has(const char *path, const char *text) {
    buffer bytes = read_file(path);
    const bool found = memmem(bytes.data, bytes.length, text, strlen(text)) != NULL;
    buffer_free(&bytes);
    return found;
}

/* Frees bytes. */
static void expect_rendered(buffer bytes, const char *target) {
    process_result result = noisetile_run(ARGUMENTS("render", target, "-o", "-"));
    cr_expect(result.status == 0 && bytes.length == result.out.length &&
                  memcmp(bytes.data, result.out.data, bytes.length) == 0,
              "not the bytes of %s", target);
    process_result_free(&result);
    buffer_free(&bytes);
}

static buffer query(const char *path, const char *sql) {
    sqlite3 *database = NULL;
    sqlite3_stmt *statement = NULL;
    cr_assert(sqlite3_open_v2(path, &database, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK &&
                  sqlite3_prepare_v2(database, sql, -1, &statement, NULL) == SQLITE_OK &&
                  sqlite3_step(statement) == SQLITE_ROW,
              "%s: %s", sql, sqlite3_errmsg(database));
    buffer value = {0};
    const void *bytes = sqlite3_column_blob(statement, 0);
    buffer_append(&value, bytes, (size_t)sqlite3_column_bytes(statement, 0));
    sqlite3_finalize(statement);
    sqlite3_close(database);
    return value;
}

static void expect_metadata(const char *name, const char *expected) {
    char sql[128];
    snprintf(sql, sizeof sql, "SELECT value FROM metadata WHERE name = '%s'", name);
    buffer value = query("a.mbtiles", sql);
    cr_expect_str_eq(value.data, expected, "%s is %s", name, value.data);
    buffer_free(&value);
}

Test(export, a_folder_holds_the_tiles_that_render_gives) {
    expect_run(ARGUMENTS("export", SMALL, "--zoom", "0-3", "-o", "a/"), 0, "exporting 85 tiles");
    cr_expect_eq(count_paths("a/*/*/*.png"), 85);
    cr_expect_eq(count_paths("*"), 1);
    expect_rendered(read_file("a/3/5/2.png"), "/v1/perlin/42/3/5/2.png?size=8");
    cr_expect(file_has("a/metadata.json", "\"/v1/perlin/42/{z}/{x}/{y}.png?size=8\""));
}

Test(export, only_a_folder_follows_a_target_whose_rows_count_from_the_south) {
    static const char *const targets[] = {"/v1/perlin/42/{z}/{x}/{-y}.png?size=8",
                                          SMALL "&scheme=tms",
                                          "/v1/perlin/42/{z}/{x}/%7B-y%7D?size=8&scheme=tms"};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        expect_run(
            ARGUMENTS("export", targets[i], "-z", "3", "--bbox", "46,42,89,66", "-f", "-o", "a/"),
            0, "");
        expect_rendered(read_file("a/3/5/5.png"), "/v1/perlin/42/3/5/2.png?size=8");
        cr_expect(file_has("a/metadata.json", "\"tms\""));
        expect_run(ARGUMENTS("export", targets[i], "-z", "3", "-f", "-o", "a.mbtiles"), 0, "");
        expect_rendered(query("a.mbtiles",
                              "SELECT tile_data FROM tiles WHERE tile_column = 5 AND tile_row = 5"),
                        "/v1/perlin/42/3/5/2.png?size=8");
    }
}

static void expect_not_said(const char *const *arguments, const char *said) {
    process_result result = noisetile_run(arguments);
    cr_expect(result.status == 0 && !strstr(result.err.data, said), "%s", result.err.data);
    process_result_free(&result);
}

Test(export, it_and_render_say_what_was_probably_meant) {
    const char *deep = SMALL "&style=gray16";
    expect_run(ARGUMENTS("export", "/v1/perlin/42.0?size=8", "-z", "1", "-o", "a/"), 0,
               "hint: The seed");
    expect_run(ARGUMENTS("export", deep, "-z", "0", "-o", "a.mbtiles"), 0, "warning: GDAL");
    expect_not_said(ARGUMENTS("export", deep, "-z", "0", "-o", "a.pmtiles"), "warning");
    expect_run(ARGUMENTS("render", "/v1/perlin/+1/sample?x=1", "-o", "-"), 0, "hint: The seed");
    expect_run(ARGUMENTS("render", "/v1/perlin/1/0/0/0.png", "-o", "x.TIF"), 0,
               "warning: x.TIF will hold .png");
    expect_rendered(read_file("x.TIF"), "/v1/perlin/1/0/0/0.png");
    expect_run(ARGUMENTS("render", "/v1/perlin/1/0/0/0", "-o", "x.raw"), 0, "warning");
    expect_run(ARGUMENTS("render", "/v1/perlin/1/line.csv", "-o", "x.json"), 0, "warning");
    expect_not_said(ARGUMENTS("render", "/v1/perlin/1/0/0/0.r16", "-o", "x.raw"), "noisetile");
    expect_not_said(ARGUMENTS("render", "/v1/perlin/1/0/0/0.png", "-o", "x.out"), "noisetile");
}

Test(export, mbtiles_counts_rows_from_the_south_and_keeps_text_as_text) {
    expect_run(ARGUMENTS("export", "/v1/perlin/it's \xc3\xa9?size=8&style=terrarium", "--zoom",
                         "2-3", "--bbox", "-10, 20.5, 50, 60", "-o", "a.mbtiles"),
               0, "exporting 8 tiles");
    expect_rendered(query("a.mbtiles", "SELECT tile_data FROM tiles WHERE zoom_level = 3 AND "
                                       "tile_column = 5 AND tile_row = 5"),
                    "/v1/perlin/it's%20%C3%A9/3/5/2.png?size=8&style=terrarium");
    expect_metadata("source", "/v1/perlin/it's%20%C3%A9/{z}/{x}/{y}.png?size=8&style=terrarium");
    expect_metadata("format", "png");
    expect_metadata("encoding", "terrarium");
    expect_metadata("tileSize", "8");
    expect_metadata("bounds", "-10,20.5,50,60");
    expect_metadata("minzoom", "2");
    expect_metadata("maxzoom", "3");
}

Test(export, the_archive_is_the_same_for_any_workers_and_any_spelling_of_the_target) {
    static const char *const targets[] = {
        "v1/perlin/42/?size=8",
        "http://localhost:8080/maps/v1/perlin/42/tilejson.json?size=8",
        "/v1/perlin/42/{z}/{x}/{y}{r}.png?key=secret&size=8&1699999999",
        "/v1//perlin/42/{z}/{x}/{-y}/?size=8",
        "/v1/perlin/42/{z}/{x}/{y}.png?size=8",
        "/v1/perlin/42/%7Bz%7D/%7Bx%7D/%7By%7D.png?size=8"};
    expect_run(ARGUMENTS("export", SMALL, "-z", "0-4", "--workers", "1", "-o", "a.pmtiles"), 0, "");
    buffer first = read_file("a.pmtiles");
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        expect_run(
            ARGUMENTS("export", targets[i], "-z", "0-4", "--workers", "7", "-f", "-o", "b.PMTiles"),
            0, "wrote 341 tiles");
        buffer again = read_file("b.PMTiles");
        cr_expect(first.length == again.length && memcmp(first.data, again.data, first.length) == 0,
                  "%s", targets[i]);
        buffer_free(&again);
    }
    buffer_free(&first);
}

Test(export, a_folder_takes_other_formats) {
    expect_run(ARGUMENTS("export", "/v1/value/1/{z}/{x}/{y}@2x.R16?size=4", "-z", "1", "-o", "a/"),
               0, "exporting 4 tiles");
    expect_rendered(read_file("a/1/0/1.r16"), "/v1/value/1/1/0/1.r16?size=8");
}

Test(export, a_box_may_cross_the_antimeridian) {
    expect_run(ARGUMENTS("export", SMALL, "-z", "3", "--bbox", "170,1,-170,2", "-o", "a/"), 0,
               "exporting 2 tiles");
    cr_expect_eq(count_paths("a/3/[07]/3.png"), 2);
}

Test(export, nothing_is_replaced_without_force) {
    scratch_text("a.pmtiles", "precious");
    scratch_text("a.mbtiles", "precious");
    cr_assert_eq(mkdir("a", 0777), 0);
    scratch_text("a/notes.txt", "precious");
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        expect_run(ARGUMENTS("export", SMALL, "-z", "0-2", "-o", outputs[i]), 1, "--force");
    cr_expect(file_has("a.pmtiles", "precious") && file_has("a.mbtiles", "precious"));
    cr_expect_eq(count_paths("a/*"), 1);

    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        expect_run(ARGUMENTS("export", SMALL, "-z", "0-2", "--force", "-o", outputs[i]), 0,
                   "wrote");
    cr_expect(file_has("a.pmtiles", "PMTiles") && file_has("a.mbtiles", "SQLite"));
    cr_expect_eq(count_paths("a/*/*/*.png"), 21);
    cr_expect_eq(count_paths("*"), COUNT_OF(outputs));
}

Test(export, force_replaces_a_folders_tiles_and_nothing_else) {
    expect_run(ARGUMENTS("export", SMALL, "-z", "0-2", "-o", "a/"), 0, "");
    scratch_text("a/notes.txt", "precious");
    expect_run(ARGUMENTS("export", "/v1/value/7?size=8", "-z", "1", "--force", "-o", "a"), 0, "");
    cr_expect_eq(count_paths("a/*"), 3);
    cr_expect(file_has("a/notes.txt", "precious"));
    expect_rendered(read_file("a/1/1/0.png"), "/v1/value/7/1/1/0.png?size=8");

    scratch_text("a/1/0/photo.png", "precious");
    expect_run(ARGUMENTS("export", SMALL, "-z", "1", "--force", "-o", "a/"), 1, "more than tiles");
    cr_expect(file_has("a/1/0/photo.png", "precious"));
}

Test(export, a_file_that_appears_meanwhile_is_not_replaced) {
    test_daemon export = noisetile_start(
        ARGUMENTS("export", SMALL, "-z", "0-6", "--workers", "1", "-o", "a.pmtiles"));
    WAIT_UNTIL(process_wrote(export.err, "exporting")) {}
    const int rival = open("a.pmtiles", O_WRONLY | O_CREAT | O_EXCL, 0666);
    process_result result = process_wait(&export);
    /* Whichever came first keeps the name. */
    cr_expect_eq(result.status, rival >= 0, "%s", result.err.data);
    cr_expect_eq(file_has("a.pmtiles", "PMTiles"), rival < 0);
    cr_expect_eq(count_paths("*"), 1);
    process_result_free(&result);
}

Test(export, an_interruption_leaves_the_old_output_and_nothing_more) {
    static const int signals[] = {SIGINT, SIGTERM, SIGINT};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        expect_run(ARGUMENTS("export", SMALL, "-z", "0", "-o", outputs[i]), 0, "exporting 1 tile ");
        test_daemon export = noisetile_start(ARGUMENTS("export", ENDLESS, "-f", "-o", outputs[i]));
        WAIT_UNTIL(process_wrote(export.err, "exporting 22,369,621 tiles")) {}
        cr_expect_eq(count_paths("*partial*") + count_paths("a/partial*"), 1);
        kill(export.pid, signals[i]);
        process_result result = process_wait(&export);
        cr_expect_eq(result.status, 128 + signals[i]);
        cr_expect(strstr(result.err.data, "interrupted"), "%s", result.err.data);
        process_result_free(&result);
        cr_expect_eq(count_paths("*"), i + 1);
    }
    cr_expect(file_has("a.pmtiles", "PMTiles"));
    expect_metadata("maxzoom", "0");
    cr_expect_eq(count_paths("a/*"), 2);
    expect_rendered(read_file("a/0/0/0.png"), "/v1/perlin/42/0/0/0.png?size=8");
}

/* A limit on the size of files fails a write part-way, as a full disk does, and needs no root. */
Test(export, running_out_of_room_says_so_and_leaves_nothing) {
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        test_daemon export =
            process_start(ARGUMENTS("prlimit", "--fsize=40000", noisetile_path(), "export",
                                    "/v1/white/1", "-z", "0-1", "-o", outputs[i]));
        process_result result = process_wait(&export);
        cr_expect_eq(result.status, 1);
        cr_expect(strstr(result.err.data, "cannot write a") && strstr(result.err.data, "too large"),
                  "%s", result.err.data);
        cr_expect_eq(count_paths("*"), 0);
        process_result_free(&result);
    }
}

Test(export, only_a_terminal_gets_a_bar_and_the_time_left) {
    int terminal = -1;
    int device = -1;
    char name[64];
    cr_assert_eq(openpty(&terminal, &device, name, NULL, NULL), 0);
    test_daemon export =
        process_start(ARGUMENTS("sh", "-c", "exec \"$@\" 2>\"$0\"", name, noisetile_path(),
                                "export", SMALL, "-z", "0-14", "-o", "a.pmtiles"));
    cr_assert_eq(fcntl(terminal, F_SETFL, O_NONBLOCK), 0);
    buffer shown = {0};
    buffer_puts(&shown, "");
    WAIT_UNTIL(strstr(shown.data, "\r[---") && strstr(shown.data, " left")) {
        char block[256];
        const ssize_t got = read(terminal, block, sizeof block);
        buffer_append(&shown, block, got > 0 ? (size_t)got : 0);
    }
    kill(export.pid, SIGINT);
    process_result result = process_wait(&export);
    process_result_free(&result);
    buffer_free(&shown);

    result = noisetile_run(ARGUMENTS("export", SMALL, "-z", "0-6", "-o", "a.pmtiles"));
    cr_expect(result.status == 0 && !strpbrk(result.err.data, "\r\033"), "%s", result.err.data);
    process_result_free(&result);
}

Test(export, bad_arguments_are_named_and_write_nothing) {
    static const struct {
        const char *target, *zoom, *bbox, *output, *said;
    } cases[] = {
        {SMALL, "6-0", "0,0,1,1", "a/", "--zoom"},
        {SMALL, "0-31", "0,0,1,1", "a/", "--zoom"},
        {SMALL, "1.5", "0,0,1,1", "a/", "--zoom"},
        {SMALL, "0-", "0,0,1,1", "a/", "--zoom"},
        {SMALL, "0-30", "0,0,1,1", "a/", "the limit is 4294967296"},
        {SMALL, "0", "0,0,1", "a/", "four numbers"},
        {SMALL, "0", "0,0,nan,1", "a/", "four numbers"},
        {SMALL, "0", "0,5,1,1", "a/", "south must be less than north"},
        {SMALL, "0", "0,0,181,1", "a/", "-180 to 180"},
        {SMALL, "0", "0,86,1,89", "a/", "Web Mercator ends"},
        {SMALL, "0", "0,0,1,1", "a.zip", ".pmtiles, .mbtiles, or /"},
        {SMALL, "0", "0,0,1,1", "missing/a.pmtiles", "No such file or directory"},
        {"/v1/perlin", "0", "0,0,1,1", "a/", "/v1/NOISE/SEED"},
        {"/v1/perlin/42/0/0/0.png", "0", "0,0,1,1", "a/", "{z}/{x}/{y}"},
        {"/v1/perlin/42?octavs=2", "0", "0,0,1,1", "a/", "octaves"},
        {"/v1/perlin/42/{z}/{x}/{y}.r16", "0", "0,0,1,1", "a.mbtiles", "need a folder"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        process_result result =
            noisetile_run(ARGUMENTS("export", cases[i].target, "--zoom", cases[i].zoom, "--bbox",
                                    cases[i].bbox, "-o", cases[i].output));
        cr_expect((result.status == 1 || result.status == 2) &&
                      strstr(result.err.data, cases[i].said) &&
                      strchr(result.err.data, '\n') == result.err.data + result.err.length - 1,
                  "case %zu: %s", i, result.err.data);
        process_result_free(&result);
    }
    expect_run(ARGUMENTS("export", SMALL, "-o", "a/"), 2, "--zoom");
    expect_run(ARGUMENTS("export", SMALL, "--zoom", "0"), 2, "-o");
    cr_expect_eq(count_paths("*"), 0);
}

Test(export, chunks_go_to_a_folder_by_level_with_the_bytes_of_render) {
    const char *target = "/v1/realm/42/chunk/{x}/{y}.r16?size=5&range=0m,900m&key=secret";
    const char *const arguments[] = {"export", target, "--chunks", "1,0,-3,-1", "--lod",
                                     "1-2",    "-o",   "a/",       "--force",   NULL};
    for (int round = 0; round < 2; round++)
        expect_run(arguments, 0, "wrote 16 chunks");
    cr_expect(count_paths("a/1/*/*.r16") == 10 && count_paths("a/2/*/*.r16") == 6);
    expect_run((const char *[]){"render", "/v1/realm/42/chunk/-2/-1.r16?size=5&range=0m,900m&lod=2",
                                "-o", "one.r16", NULL},
               0, "Noisetile-Range: 0,900");
    buffer files[2] = {read_file("one.r16"), read_file("a/2/-2/-1.r16")};
    cr_expect(files[1].length == 50 && memcmp(files[0].data, files[1].data, 50) == 0);
    buffer_free(&files[0]);
    buffer_free(&files[1]);
    cr_expect(file_has("a/metadata.json", "\"range\":[0,900]") &&
              !file_has("a/metadata.json", "secret"));
    cr_expect(file_has("a/metadata.json", "{\"lod\":2,\"metres\":256,\"chunks\":[-2,-1,0,0]}"));
    expect_run((const char *[]){"export", "/v1/realm/42?lod=3&size=3", "--chunks", "-1,0,-1,0",
                                "-o", "b/", NULL},
               0, "wrote 1 chunk ");
    cr_expect(file_has("b/3/-1/0.glb", "glTF"));
}

Test(export, a_bad_export_of_chunks_writes_nothing) {
    static const char *const cases[][5] = {
        {"/v1/realm/1", "--chunks", "0,0,1", "a/", "two corners"},
        {"/v1/realm/1", "--chunks", "0,0,99999,99999", "a/", "the limit is"},
        {"/v1/realm/1?span=1e8", "--chunks", "11529215045,0,11529215047,0", "a/", "too far"},
        {"/v1/realm/1/{z}/{x}/{y}.png", "--chunks", "0,0,1,1", "a/", "a set of chunks"},
        {"/v1/realm/1/chunk/{x}/{y}.glb", "--zoom", "0", "a/", "need --chunks"},
        {"/v1/realm/1", "--lod", "0", "a/", "--chunks"},
        {"/v1/realm/1?origin=0,0", "--chunks", "0,0,1,1", "a.pmtiles", "need a folder"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_run((const char *[]){"export", cases[i][0], cases[i][1], cases[i][2], "-o",
                                    cases[i][3], NULL},
                   cases[i][3][1] == '/' ? 2 : 1, cases[i][4]);
    cr_expect_eq(count_paths("a*"), 0);
}
