/* The command line: help, the sources of settings, start-up faults, and check. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/help.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(command_line, .fini = stop);

static void expect_one_line(const char *const *arguments, int status, const char *phrase) {
    process_result result = noisetile_run(arguments);
    cr_expect_eq(result.status, status, "%s: %d", phrase, result.status);
    cr_expect(strstr(result.err.data, phrase), "no '%s' in: %s", phrase, result.err.data);
    cr_expect(strchr(result.err.data, '\n') == result.err.data + result.err.length - 1, "%s",
              result.err.data);
    process_result_free(&result);
}

static void expect_output(const char *const *arguments, const char *phrase) {
    process_result result = noisetile_run(arguments);
    cr_expect_eq(result.status, 0, "%s", result.err.data);
    cr_expect(strstr(result.out.data, phrase), "no '%s' in: %s", phrase, result.out.data);
    process_result_free(&result);
}

Test(command_line, help_names_every_command_and_setting) {
    process_result help = noisetile_run(ARGUMENTS("serve", "--help"));
    for (int i = 0; i < SETTING_COUNT; i++) {
        char flag[FLAG_NAME_SIZE];
        cr_expect(strstr(help.out.data, help_flag_name(&setting_table[i], flag)), "%s", flag);
    }
    process_result_free(&help);
    expect_output(ARGUMENTS("--help"), "\n  export ");
    expect_output(ARGUMENTS("help", "check"), "Usage: noisetile check FILE...");
    expect_output(ARGUMENTS("render", "-h"), "-o, --output");
    expect_output(ARGUMENTS("--version"), "noisetile " NT_VERSION "\ninstruction set: ");
}

Test(command_line, a_flag_beats_a_variable_which_beats_the_config_file) {
    setenv("NOISETILE_CONFIG",
           scratch_text("c.json",
                        "{\"workers\": 3, \"cache_size\": \"3M\", \"work_memory\": \"30M\"}"),
           1);
    setenv("NOISETILE_WORKERS", "4", 1);
    setenv("NOISETILE_CACHE_SIZE", "4M", 1);
    setenv("NOISETILE_WORK_MEMORY", "", 1);
    setenv("NOISETILE_WORKER", "9", 1);
    setenv("NOISETILE_SERVICE_HOST", "10.0.0.1", 1);
    server = daemon_start(ARGUMENTS("--workers", "5"));
    cr_expect_eq(daemon_metric(&server, "noisetile_workers"), 5);
    cr_expect_eq(daemon_metric(&server, "noisetile_cache_limit_bytes"), 4 * MEGABYTE);
    cr_expect_eq(daemon_metric(&server, "noisetile_work_memory_limit_bytes"), 30 * MEGABYTE);
    cr_expect(process_wrote(server.err, "NOISETILE_WORKER is ignored"));
    cr_expect_not(process_wrote(server.err, "SERVICE_HOST"));
}

Test(command_line, the_example_config_serves) {
    server = daemon_start(ARGUMENTS("--config", "config/noisetile.json"));
    cr_expect_eq(http_status(server.port, TILE), 200);
}

Test(command_line, a_port_in_use_stops_start_up) {
    server = daemon_start(NULL);
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%d", server.port);
    expect_one_line(ARGUMENTS("serve", "--listen", address), 1, "Address already in use");
}

Test(command_line, a_bad_argument_or_setting_stops_start_up_with_one_line) {
    expect_one_line(ARGUMENTS("serv"), 2, "did you mean 'serve'?");
    expect_one_line(ARGUMENTS("qqqqq"), 2, "'qqqqq'; see noisetile --help");
    expect_one_line(ARGUMENTS("serve", "--qqqqq"), 2, "'--qqqqq'; see noisetile serve --help");
    expect_one_line(ARGUMENTS("--listen", "0"), 2, "the command comes first");
    expect_one_line(ARGUMENTS("serve", "--cache-sise", "1"), 2, "did you mean --cache-size?");
    expect_one_line(ARGUMENTS("serve", "--port", "1"), 2, "did you mean --listen?");
    expect_one_line(ARGUMENTS("serve", "--workers"), 2, "--workers needs a value");
    expect_one_line(ARGUMENTS("serve", "--workers", "0\n"), 2, "from 1 to 1024, or auto");
    expect_one_line(ARGUMENTS("serve", "--simd", "mmx"), 2, "one of auto, avx512");
    expect_one_line(ARGUMENTS("serve", "extra"), 2, "'extra' is not expected");
    expect_one_line(ARGUMENTS("check"), 2, "usage: noisetile check FILE...");
    expect_one_line(ARGUMENTS("check", "--workers=1"), 2, "does not apply to 'check'");
    expect_one_line(ARGUMENTS("serve", "--config", scratch_path("no.json")), 1, "No such file");
    expect_one_line(ARGUMENTS("serve", "--worlds", scratch_path("no")), 1, "folder of worlds");
    setenv("NOISETILE_CACHE_SIZE", "lots", 1);
    expect_one_line(ARGUMENTS("serve"), 2, "NOISETILE_CACHE_SIZE: 'lots' is not allowed");
}

Test(command_line, check_reads_configs_worlds_and_folders_and_names_each_fault) {
    mkdir(scratch_path("mine"), 0755);
    const char *hills =
        scratch_text("mine/hills.json", "\xef\xbb\xbf{\"Version\": \"1\", // hills\r\n"
                                        "\"nodes\": {\"height\": {\"type\": \"perlin\",},},}");
    const char *config = scratch_text("c.json", "{\"Cache-Size\": \"1GiB\", \"worlds\": \"mine\"}");
    expect_output(ARGUMENTS("check", hills), "ok, a world\n  layers: height\n");
    expect_output(ARGUMENTS("check", config), "  cache_size = 1G\n");
    expect_output(ARGUMENTS("check", scratch_path("mine")), "\n  hills\n");
    expect_output(ARGUMENTS("check", "config/worlds/terrain.json"), "ok, a world");
    expect_one_line(ARGUMENTS("check", scratch_text("bad.json", "{\n\"wrokers\": 1}"), hills), 1,
                    "bad.json: line 2: unknown setting 'wrokers'; did you mean 'workers'?");
    scratch_text("mine/bad.json", "{\"version\": 1, \"nodes\": {\n\"height\": {\"type\": \"x\"}}}");
    expect_one_line(ARGUMENTS("check", config), 1, "mine/bad.json: line 2: ");
    expect_one_line(ARGUMENTS("check", scratch_text("empty.json", "")), 1, "line 1: ");
    expect_one_line(ARGUMENTS("check", "/dev/zero"), 1, "larger than the limit");
}
