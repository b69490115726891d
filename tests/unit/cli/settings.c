/* Settings: their names and defaults, their values as people type them, and config files. */
#include "cli/settings.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/files.h"
#include "server/listener.h"

static settings all;
static nt_error error;
static buffer text;

static void set_up(void) {
    cr_assert_eq(settings_init(&all, &error), NT_OK, "%s", error.message);
}

static void tear_down(void) {
    settings_free(&all);
    buffer_free(&text);
}

TestSuite(settings, .init = set_up, .fini = tear_down);

static const char *value_of(const char *name) {
    text.length = 0;
    settings_describe(&all, setting_find(name), &text);
    return text.data;
}

static nt_status read_config(const char *json) {
    return config_parse("etc/n.json", json, strlen(json), &all, &error);
}

Test(settings, names_and_defaults_never_change) {
    for (const setting *row = setting_table; row < setting_table + SETTING_COUNT; row++)
        buffer_printf(&text, "%s=%s ", row->name, row->fallback ? row->fallback : "");
    cr_expect_str_eq(
        text.data,
        "listen=127.0.0.1:8080 config= worlds= public_url= simd=auto workers=auto "
        "io_threads=auto cache_size=256M drainage_size=128M work_memory=512M queue_size=1024 "
        "max_connections=4096 max_url=64K max_body=96M timeout=15s "
        "shutdown_timeout=10s cors_origin=* access_log=off ");
    cr_expect(all.server.cache_bytes == 256 << 20 && all.server.timeout_ms == 15000);
    cr_expect(all.server.workers >= all.server.io_threads && all.server.io_threads >= 1);
}

Test(settings, the_manual_and_the_example_give_every_setting_with_its_default) {
    buffer manual = {0};
    cr_assert_eq(file_read("docs/operations.md", &manual, &error), NT_OK, "%s", error.message);
    settings example;
    settings_init(&example, NULL);
    cr_assert_eq(config_load("config/noisetile.json", &example, &error), NT_OK, "%s",
                 error.message);
    for (int i = 0; i < SETTING_COUNT; i++) {
        const setting *row = &setting_table[i];
        char line[96];
        snprintf(line, sizeof line, row->fallback ? "\n| `%s` | `%s` |" : "\n| `%s` | none |",
                 row->name, row->fallback);
        cr_expect(strstr(manual.data, line), "the manual has no %s", line);
        cr_expect(!row->fallback || (example.sources[i] == FROM_FILE &&
                                     strcmp(example.texts[i], row->fallback) == 0),
                  "%s", row->name);
    }
    settings_free(&example);
    buffer_free(&manual);
}

Test(settings, values_are_read_as_people_type_them) {
    static const char *const cases[][3] = {
        {"cache_size", "8 MB", "8M"},
        {"Cache-Size", "1GiB", "1G"},
        {"cacheSize", " 1.5g ", "1536M"},
        {"CACHE_SIZE", "64\xc2\xa0kb", "64K"},
        {"cache_size", "512Mi", "512M"},
        {"cache_size", "1e6", "1000000"},
        {"cache_size", "0 bytes", "0"},
        {"timeout", "30", "30s"},
        {"timeout", "0.25", "250ms"},
        {"timeout", "2 minutes", "2min"},
        {"workers", "+4.0", "4"},
        {"simd", "AVX2", "avx2"},
        {"access_log", "true", "text"},
        {"access_log", "False", "off"},
        {"listen", "http://localhost:80", "localhost:80"},
        {"public_url", "HTTPS://Example.com/Tiles//", "https://example.com/Tiles"},
        {"public_url", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_eq(settings_set(&all, setting_find(cases[i][0]), cases[i][1], FROM_FLAG, &error),
                     NT_OK, "%s", error.message);
        cr_expect_str_eq(value_of(cases[i][0]), cases[i][2], "%s gave %s", cases[i][1], text.data);
    }
}

Test(settings, a_doubtful_value_is_refused_with_what_is_allowed) {
    static const char *const cases[][3] = {
        {"cache_size", "1,5G", "a size from 0 to 1T"},
        {"cache_size", "-1", "a size"},
        {"cache_size", "1.5", "a size"},
        {"cache_size", "M", "a size"},
        {"cache_size", "1 M B", "a size"},
        {"cache_size", "auto", "a size"},
        {"work_memory", "1M", "from 4M"},
        {"timeout", "0", "a time from 100ms to 1h"},
        {"workers", "2.5", "a whole number from 1 to 1024, or auto"},
        {"queue_size", "1K", "a whole number"},
        {"simd", "true", "one of auto, avx512, avx2, neon, portable"},
        {"listen", "localhost", "HOST:PORT"},
        {"listen", "::1:80", "HOST:PORT"},
        {"listen", "1.2.3.4:65536", "HOST:PORT"},
        {"public_url", "example.com", "http or https"},
        {"public_url", "https://example.com/?a=1", "no query"},
        {"cors_origin", "https://a.example\r\nX: 1", "one origin"},
        {"cors_origin", "https://a.example/path", "one origin"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_eq(settings_set(&all, setting_find(cases[i][0]), cases[i][1], FROM_FLAG, &error),
                     NT_BAD_VALUE, "%s", cases[i][1]);
        cr_expect(strstr(error.message, cases[i][2]), "%s", error.message);
    }
}

Test(settings, a_bare_port_is_loopback_and_a_bare_colon_is_everywhere) {
    static const char *const cases[][2] = {{"81", "127.0.0.1"},
                                           {":81", "0.0.0.0"},
                                           {"[::1]:81", "::1"},
                                           {"a.example:81", "a.example"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        listen_address address;
        cr_assert(listen_address_parse(cases[i][0], &address));
        cr_expect(strcmp(address.host, cases[i][1]) == 0 && strcmp(address.port, "81") == 0);
    }
}

Test(settings, a_config_file_as_people_save_it_works_and_yields_to_flags) {
    settings_set(&all, setting_find("queue_size"), "7", FROM_FLAG, NULL);
    cr_assert_eq(read_config("\xef\xbb\xbf{ // mine\r\n\"Workers\": \"3\", \"listen\": 9000,\r\n"
                             "\"worlds\": \"mine\", \"queue-size\": 9, \"timeout\": null,\r\n"
                             "\"accessLog\": true,}"),
                 NT_OK, "%s", error.message);
    cr_expect(all.server.workers == 3 && all.server.queue_size == 7);
    cr_expect(all.server.timeout_ms == 15000 && all.server.access_log == ACCESS_LOG_TEXT);
    cr_expect_str_eq(all.server.listen, "9000");
    cr_expect_str_eq(all.worlds, "etc/mine");
}

Test(settings, a_fault_in_a_config_file_names_the_file_the_line_and_the_cause) {
    static const char *const cases[][2] = {
        {"{\n\"cache\": 1}", "line 2: unknown setting 'cache'; did you mean 'cache_size'?"},
        {"{\"cache_size\": 1,\n\"cache-size\": 2}",
         "line 2: cache_size is given twice, first on line 1"},
        {"{\n\n\"workers\": \"many\"}", "line 3: workers: 'many' is not allowed"},
        {"{\"workers\": [1]}", "line 1: workers: it must be a whole number"},
        {"{\"config\": \"b.json\"}", "line 1: a config file cannot name another"},
        {"\n[]", "line 2: a config file holds one object"},
        {"{\"workers\": 1", "line 1: expected ',' or '}'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_neq(read_config(cases[i][0]), NT_OK);
        cr_expect(strstr(error.message, "etc/n.json: ") == error.message &&
                      strstr(error.message, cases[i][1]),
                  "%s", error.message);
    }
}
