/* Starting, loading and watching servers. */
#include "bench/process.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench/bench.h"
#include "support/http.h"

enum { TEXT_SIZE = 4096, START_SECONDS = 20 };

/* For wrk. A fixed target is left to its own loop, which is quicker than a call into Lua. */
static const char COUNTING_SCRIPT[] =
    "function init(args) first, cycle, n = tonumber(args[2]), tonumber(args[3]), 0\n"
    "  text = 'GET ' .. args[1] .. ' HTTP/1.1\\r\\nHost: localhost\\r\\n\\r\\n' end\n"
    "function request() n = n + 1\n"
    "  return text:format(cycle > 0 and (first + n) % cycle or first + n) end\n";
static const char REPORT_SCRIPT[] =
    "function done(s, latency) local e = s.errors\n"
    "  print('outcome', s.requests, s.duration, latency:percentile(50), latency:percentile(99),\n"
    "        e.connect + e.read + e.write + e.status + e.timeout) end\n";

static const char NGINX_CONFIG[] =
    "daemon off; master_process off; pid nginx.pid; error_log stderr;\n"
    "events { worker_connections 1024; }\n"
    "http {\n"
    "  access_log off; sendfile on; tcp_nopush on; keepalive_requests 100000000;\n"
    "  open_file_cache max=16; default_type image/png;\n"
    "  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;\n"
    "  uwsgi_temp_path .; scgi_temp_path .;\n"
    "  server { listen 127.0.0.1:%d; root .; }\n"
    "}\n";
static const char *const nginx_files[] = {"tile.png", "nginx.conf", "nginx.pid"};

/* Its output goes to the file that is returned. It dies with the benchmark. */
static int spawn(const char *const *command, bench_cores cores, pid_t *pid) {
    const int output = memfd_create("output", MFD_CLOEXEC);
    fflush(stdout);
    *pid = output < 0 ? -1 : fork();
    if (*pid < 0)
        bench_fail("cannot start %s", command[0]);
    if (*pid > 0)
        return output;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    bench_pin(cores);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    execvp(command[0], (char *const *)command);
    perror(command[0]);
    _exit(127);
}

static const char *read_text(int file, char out[TEXT_SIZE]) {
    const ssize_t length = pread(file, out, TEXT_SIZE - 1, 0);
    out[length < 0 ? 0 : length] = '\0';
    return out;
}

static const char *after(const char *text, const char *label) {
    const char *found = strstr(text, label);
    if (!found)
        bench_fail("expected '%s' in: %s", label, text);
    return found + strlen(label);
}

static int free_port(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int probe = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(probe, (struct sockaddr *)&address, size) != 0 ||
        getsockname(probe, (struct sockaddr *)&address, &size) != 0)
        bench_fail("no port is free");
    close(probe);
    return ntohs(address.sin_port);
}

static void start(bench_server *server, const char *const *command) {
    const int output = spawn(command, BENCH_CORE_MEASURED, &server->pid);
    const double deadline = bench_now_seconds() + START_SECONDS;
    int connection = -1;
    while ((connection = http_connect(server->port)) < 0) {
        char said[TEXT_SIZE];
        if (waitpid(server->pid, NULL, WNOHANG) != 0 || bench_now_seconds() > deadline)
            bench_fail("%s did not start: %s", command[0], read_text(output, said));
        usleep(2000);
    }
    close(connection);
    close(output);
}

bench_server bench_start_program(const char *binary, const char *cache_size) {
    bench_server server = {.port = free_port()};
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%d", server.port);
    start(&server, (const char *const[]){binary, "serve", "--listen", address, "--workers", "1",
                                         "--io-threads", "1", "--cache-size", cache_size, NULL});
    return server;
}

bench_server bench_start_daemon(const char *cache_size) {
    const char *binary = getenv("NOISETILE_TEST_BINARY");
    return bench_start_program(binary ? binary : "build/noisetile", cache_size);
}

static const char *path_in(const bench_server *server, const char *name, char out[TEXT_SIZE]) {
    snprintf(out, TEXT_SIZE, "%s/%s", server->folder, name);
    return out;
}

static void write_file(const char *path, const buffer *bytes) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes->data, 1, bytes->length, file) != bytes->length || fclose(file) != 0)
        bench_fail("cannot write %s", path);
}

bench_server bench_start_nginx(const buffer *body) {
    bench_server server = {.port = free_port(), .folder = "/tmp/noisetile-bench-XXXXXX"};
    if (!mkdtemp(server.folder))
        bench_fail("cannot make a folder in /tmp");
    char path[TEXT_SIZE];
    buffer config = {0};
    buffer_printf(&config, NGINX_CONFIG, server.port);
    write_file(path_in(&server, nginx_files[0], path), body);
    write_file(path_in(&server, nginx_files[1], path), &config);
    buffer_free(&config);
    const char *nginx = access("/usr/sbin/nginx", X_OK) == 0 ? "/usr/sbin/nginx" : "nginx";
    start(&server,
          (const char *const[]){nginx, "-e", "stderr", "-p", server.folder, "-c", path, NULL});
    return server;
}

void bench_stop(bench_server *server) {
    kill(server->pid, SIGTERM);
    waitpid(server->pid, NULL, 0);
    if (!server->folder[0])
        return;
    char path[TEXT_SIZE];
    for (size_t i = 0; i < sizeof nginx_files / sizeof *nginx_files; i++)
        unlink(path_in(server, nginx_files[i], path));
    rmdir(server->folder);
}

buffer bench_fetch(const bench_server *server, const char *target) {
    http_reply reply = http_get(server->port, target);
    if (reply.status != 200)
        bench_fail("%s gave %d: %.300s", target, reply.status, reply.status ? reply.body.data : "");
    buffer_free(&reply.head);
    return reply.body;
}

double bench_renders(const bench_server *daemon) {
    buffer metrics = bench_fetch(daemon, "/metrics");
    const double count = strtod(after(metrics.data, "\nnoisetile_renders_total "), NULL);
    buffer_free(&metrics);
    return count;
}

double bench_memory_bytes(const bench_server *server, const char *field) {
    char text[TEXT_SIZE];
    snprintf(text, sizeof text, "/proc/%d/status", (int)server->pid);
    const int file = open(text, O_RDONLY | O_CLOEXEC);
    read_text(file, text);
    close(file);
    return 1024 * strtod(after(text, field) + 1, NULL);
}

static double cpu_seconds(const bench_server *server) {
    clockid_t clock = 0;
    struct timespec used;
    if (clock_getcpuclockid(server->pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        bench_fail("the server has gone");
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

/* Reads wrk's requests, microseconds, p50, p99 and errors. */
static void run_wrk(const bench_load *load, double figures[5]) {
    const bool counting = strstr(load->target, "%d") != NULL;
    const int script = memfd_create("script", 0);
    dprintf(script, "%s%s", counting ? COUNTING_SCRIPT : "", REPORT_SCRIPT);
    char words[5][256];
    snprintf(words[0], sizeof *words, "--connections=%d", load->connections);
    snprintf(words[1], sizeof *words, "--script=/proc/self/fd/%d", script);
    snprintf(words[2], sizeof *words, "http://127.0.0.1:%d%s", load->server->port,
             counting ? "/" : load->target);
    snprintf(words[3], sizeof *words, "%ld", load->first);
    snprintf(words[4], sizeof *words, "%ld", load->cycle);
    pid_t pid = 0;
    const int output =
        spawn((const char *const[]){"wrk", "--threads=1", "--duration=1s", words[0], words[1],
                                    words[2], load->target, words[3], words[4], NULL},
              BENCH_CORE_OTHER, &pid);
    waitpid(pid, NULL, 0);
    char said[TEXT_SIZE];
    char *cursor = (char *)after(read_text(output, said), "outcome");
    for (int i = 0; i < 5; i++)
        figures[i] = strtod(cursor, &cursor);
    if (figures[0] == 0 || figures[4] != 0)
        bench_fail("requests for %s failed: %s", load->target, said);
    close(output);
    close(script);
}

bench_outcome bench_run_load(bench_load *load) {
    double figures[5];
    const double cpu_before = cpu_seconds(load->server);
    run_wrk(load, figures);
    /* Requests that were under way when wrk stopped used numbers too, unless these go round. */
    load->first += (long)figures[0] + (load->cycle ? 0 : load->connections + 1);
    return (bench_outcome){.requests = figures[0],
                           .per_second = figures[0] / figures[1] * 1e6,
                           .cpu_seconds = (cpu_seconds(load->server) - cpu_before) / figures[0],
                           .p50_seconds = figures[2] * 1e-6,
                           .p99_seconds = figures[3] * 1e-6};
}
