/* Running the real binary. */
#include "support/daemon.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "support/http.h"

enum { MAX_ARGUMENTS = 48, MAX_SCRATCH_PATHS = 256, PATH_SIZE = 256 };

long test_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void test_pause(long since_ms, const char *condition) {
    if (test_now_ms() - since_ms > TEST_PATIENCE_MS)
        cr_assert_fail("waited in vain for %s", condition);
    usleep(2000);
}

static int collector(void) {
    const int file = memfd_create("output", MFD_CLOEXEC);
    cr_assert(file >= 0 && fcntl(file, F_SETFL, O_APPEND) == 0);
    return file;
}

test_daemon process_start(const char *const *command) {
    test_daemon process = {.out = collector(), .err = collector()};
    process.pid = fork();
    if (process.pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(process.out, STDOUT_FILENO);
        dup2(process.err, STDERR_FILENO);
        execvp(command[0], (char *const *)command);
        perror(command[0]);
        _exit(127);
    }
    cr_assert_gt(process.pid, 0);
    return process;
}

buffer process_output(int file) {
    buffer text = {0};
    char block[16384];
    ssize_t got = 0;
    buffer_puts(&text, "");
    while ((got = pread(file, block, sizeof block, (off_t)text.length)) > 0 && !text.failed)
        buffer_append(&text, block, (size_t)got);
    return text;
}

bool process_wrote(int file, const char *text) {
    buffer output = process_output(file);
    const bool found = strstr(output.data, text) != NULL;
    buffer_free(&output);
    return found;
}

process_result process_wait(test_daemon *process) {
    int status = 0;
    WAIT_UNTIL(waitpid(process->pid, &status, WNOHANG) == process->pid) {}
    const process_result result = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                                   process_output(process->out), process_output(process->err)};
    close(process->out);
    close(process->err);
    *process = (test_daemon){0};
    return result;
}

void process_result_free(process_result *result) {
    buffer_free(&result->out);
    buffer_free(&result->err);
}

const char *noisetile_path(void) {
    const char *path = getenv("NOISETILE_TEST_BINARY");
    return path ? path : "build/noisetile";
}

static test_daemon start_joined(const char *const *first, const char *const *rest) {
    const char *command[MAX_ARGUMENTS] = {noisetile_path()};
    int count = 1;
    for (; *first && count < MAX_ARGUMENTS - 1; first++)
        command[count++] = *first;
    for (; rest && *rest && count < MAX_ARGUMENTS - 1; rest++)
        command[count++] = *rest;
    cr_assert_lt(count, MAX_ARGUMENTS - 1);
    return process_start(command);
}

test_daemon noisetile_start(const char *const *arguments) {
    return start_joined(arguments, NULL);
}

process_result noisetile_run(const char *const *arguments) {
    test_daemon process = noisetile_start(arguments);
    return process_wait(&process);
}

void daemon_await(test_daemon *server) {
    static const char announcement[] = "listening on http://127.0.0.1:";
    WAIT_UNTIL(server->port != 0) {
        const bool ended = waitpid(server->pid, NULL, WNOHANG) != 0;
        buffer said = process_output(server->err);
        const char *line = strstr(said.data, announcement);
        if (line && strchr(line, '\n'))
            server->port = (int)strtol(line + strlen(announcement), NULL, 10);
        if (ended)
            cr_assert_fail("the daemon did not start: %s", said.data);
        buffer_free(&said);
    }
}

test_daemon daemon_start(const char *const *flags) {
    test_daemon server = start_joined(ARGUMENTS("serve", "--listen", "127.0.0.1:0"), flags);
    daemon_await(&server);
    return server;
}

void daemon_stop(test_daemon *server) {
    if (server->pid <= 0)
        return;
    kill(server->pid, SIGTERM);
    process_result result = process_wait(server);
    cr_expect_eq(result.status, 0, "the daemon ended with %d: %.4000s", result.status,
                 result.err.data);
    process_result_free(&result);
}

double daemon_metric(const test_daemon *server, const char *series) {
    char start[PATH_SIZE];
    snprintf(start, sizeof start, "\n%s ", series);
    http_reply reply = http_get(server->port, "/metrics");
    const char *line = strstr(reply.body.data, start);
    if (!line)
        cr_assert_fail("/metrics has no %s", series);
    const double value = line ? strtod(line + strlen(start), NULL) : 0;
    http_reply_free(&reply);
    return value;
}

size_t daemon_memory_bytes(const test_daemon *server, const char *field) {
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/status", (int)server->pid);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    buffer status = process_output(file);
    close(file);
    const char *line = strstr(status.data, field);
    const size_t kilobytes = line ? strtoul(line + strlen(field) + 1, NULL, 10) : 0;
    buffer_free(&status);
    cr_assert_gt(kilobytes, 0, "%s has no %s", path, field);
    return kilobytes * 1024;
}

int daemon_descriptors(const test_daemon *server) {
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/fd", (int)server->pid);
    DIR *folder = opendir(path);
    int count = 0;
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        count += entry->d_name[0] != '.';
    cr_assert(folder && closedir(folder) == 0);
    return count;
}

static char scratch_folder[] = "/tmp/noisetile-test-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name) {
    static char paths[MAX_SCRATCH_PATHS][PATH_SIZE];
    static int count;
    if (count == 0)
        cr_assert(mkdtemp(scratch_folder) && atexit(remove_scratch) == 0);
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", scratch_folder, name);
    for (int i = 0; i < count; i++)
        if (strcmp(paths[i], path) == 0)
            return paths[i];
    cr_assert_lt(count, MAX_SCRATCH_PATHS);
    return memcpy(paths[count++], path, sizeof path);
}

const char *scratch_write(const char *name, const void *bytes, size_t length) {
    const char *path = scratch_path(name);
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    cr_assert(file >= 0 && write(file, bytes, length) == (ssize_t)length, "cannot write %s", path);
    close(file);
    return path;
}

const char *scratch_text(const char *name, const char *text) {
    return scratch_write(name, text, strlen(text));
}
