/* Telling the user how an export is going. */
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/export.h"
#include "server/clock.h"

enum { REDRAW_MS = 100, BAR_WIDTH = 24, TEXT_SIZE = 32 };

static const char *format_count(uint64_t count, char out[TEXT_SIZE]) {
    char *at = out + TEXT_SIZE - 1;
    *at = '\0';
    for (int digits = 0; digits == 0 || count > 0; digits++, count /= 10) {
        if (digits > 0 && digits % 3 == 0)
            *--at = ',';
        *--at = (char)('0' + count % 10);
    }
    return at;
}

static const char *format_duration(double seconds, char out[TEXT_SIZE]) {
    const long whole = (long)(seconds + 0.5);
    if (whole < 60)
        snprintf(out, TEXT_SIZE, "%.*f s", seconds < 9.95, seconds);
    else if (whole < 3600)
        snprintf(out, TEXT_SIZE, "%ld min %ld s", whole / 60, whole % 60);
    else
        snprintf(out, TEXT_SIZE, "%ld h %ld min", whole / 3600, whole / 60 % 60);
    return out;
}

static const char *format_bytes(double bytes, char out[TEXT_SIZE]) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    int unit = 0;
    for (bytes /= 1000; bytes >= 1000 && unit < 3; unit++)
        bytes /= 1000;
    snprintf(out, TEXT_SIZE, "%.1f %s", bytes, units[unit]);
    return out;
}

static double elapsed_seconds(const export_progress *progress) {
    return (double)(clock_now_ns() - progress->started_ns) / NS_PER_S;
}

export_progress export_progress_start(uint64_t total, const char *noun, const char *path) {
    const int64_t now_ns = clock_now_ns();
    const export_progress progress = {.noun = noun,
                                      .total = total,
                                      .started_ns = now_ns,
                                      .drawn_ns = now_ns,
                                      .on_terminal = isatty(STDERR_FILENO)};
    char count[TEXT_SIZE];
    fprintf(stderr, "exporting %s %s%s to %s\n", format_count(progress.total, count), noun,
            progress.total == 1 ? "" : "s", path);
    return progress;
}

static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void export_progress_draw(export_progress *progress) {
    if (!progress->on_terminal || clock_now_ns() - progress->drawn_ns < REDRAW_MS * NS_PER_MS)
        return;
    progress->drawn_ns = clock_now_ns();
    const double fraction = (double)progress->done / (double)progress->total;
    char texts[3][TEXT_SIZE];
    char figures[5 * TEXT_SIZE];
    const int length = snprintf(
        figures, sizeof figures, "%3d%%  %s done, %s, %s left", (int)(100 * fraction),
        format_count(progress->done, texts[0]), format_bytes((double)progress->bytes, texts[1]),
        fraction > 0 ? format_duration(elapsed_seconds(progress) * (1 / fraction - 1), texts[2])
                     : "unknown time");
    /* A line that wrapped could not be drawn over, so on a narrow terminal the bar goes first. */
    const int room = terminal_width() - 1;
    const int width = room >= length + BAR_WIDTH + 3 ? BAR_WIDTH : 0;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < width; i++)
        bar[i] = i < (int)(fraction * width) ? '#' : '-';
    fprintf(stderr, width ? "\r[%s] %.*s\033[K" : "\r%s%.*s\033[K", bar, room, figures);
}

void export_progress_end(const export_progress *progress, bool succeeded) {
    char texts[3][TEXT_SIZE];
    if (progress->on_terminal)
        fputs("\r\033[K", stderr);
    if (succeeded)
        fprintf(stderr, "wrote %s %s%s (%s) in %s\n", format_count(progress->done, texts[0]),
                progress->noun, progress->done == 1 ? "" : "s",
                format_bytes((double)progress->bytes, texts[1]),
                format_duration(elapsed_seconds(progress), texts[2]));
}
