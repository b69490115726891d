/* The serve command: it runs the daemon and answers signals. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/files.h"
#include "cli/host.h"
#include "server/server.h"

/* Descriptors that are not connections: lingering sockets, files, and two for each I/O thread. */
enum { SPARE_FILES = 96 };

static void fit_connections(server_options *options) {
    const long spare = SPARE_FILES + 2L * options->io_threads;
    const long files = host_allow_files(options->max_connections + spare);
    if (files >= options->max_connections + spare)
        return;
    options->max_connections = (int)(files > 2 * spare ? files - spare : files / 2);
    cli_fail(CLI_OK, "warning: max_connections is lowered to %d, as only %ld files may be open",
             options->max_connections, files);
}

static void reload(server *running, const char *folder) {
    render_worlds *worlds = NULL;
    nt_error error;
    const nt_status status = worlds_load(folder, &worlds, &error);
    server_reload(running, worlds);
    if (status != NT_OK)
        cli_fail(CLI_OK, "reload failed, so the old worlds still serve: %s", error.message);
    else if (folder)
        fprintf(stderr, "reloaded the worlds: %d of your own\n", render_worlds_own_count(worlds));
    else
        fprintf(stderr, "nothing to reload without --worlds\n");
    render_worlds_release(worlds);
}

/* Blocks the signals, for this thread and those it starts, and returns a descriptor for them. */
static int watch_signals(int descriptor, bool with_reload) {
    sigset_t watched;
    sigemptyset(&watched);
    sigaddset(&watched, SIGTERM);
    sigaddset(&watched, SIGINT);
    if (with_reload)
        sigaddset(&watched, SIGHUP);
    sigprocmask(SIG_BLOCK, &watched, NULL);
    return signalfd(descriptor, &watched, SFD_CLOEXEC);
}

static int serve(const cli_call *call) {
    server_options options = call->settings->server;
    fit_connections(&options);
    signal(SIGPIPE, SIG_IGN);
    const int signals = watch_signals(-1, true);
    if (signals < 0)
        return cli_fail(CLI_FAILED, "cannot watch for signals: %s", strerror(errno));
    server *running = NULL;
    nt_error error;
    if (server_start(&options, call->worlds, &running, &error) != NT_OK) {
        close(signals);
        return cli_fail(CLI_FAILED, "%s", error.message);
    }
    fprintf(stderr, "listening on %s\n", server_url(running));
    for (;;) {
        struct signalfd_siginfo received;
        server_run(running, signals);
        if (read(signals, &received, sizeof received) != sizeof received)
            continue;
        if (received.ssi_signo != SIGHUP)
            break;
        reload(running, call->settings->worlds);
    }
    const int cut_off = server_stop(running, watch_signals(signals, false));
    if (cut_off > 0)
        fprintf(stderr, "stopped with %d connection%s unfinished\n", cut_off,
                cut_off > 1 ? "s" : "");
    close(signals);
    return CLI_OK;
}

const cli_command cli_serve = {
    .name = "serve",
    .usage = "[SETTINGS]",
    .summary = "Serve tiles and the viewer over HTTP.",
    .details = "Examples:\n"
               "  noisetile serve\n"
               "  noisetile serve --listen 0.0.0.0:8080 --cache-size 1G --worlds ./worlds\n\n"
               "SIGTERM or Ctrl-C finishes the requests in hand and exits; a second one does not\n"
               "wait. SIGHUP reloads the worlds.",
    .settings = SETTINGS_RENDER | SETTINGS_WORKERS | SETTINGS_SERVER,
    .run = serve,
};
