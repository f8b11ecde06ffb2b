/* One line on standard error that a long run keeps up to date, if that is a terminal. */
#include "progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "console.h"

static const double QUIET_SECONDS = 0.5;
static const double MEGABYTE = 1e6;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

Progress progress_start(uint64_t total_bytes)
{
    return (Progress){
        .wanted = is_capable_terminal(STDERR_FILENO), .started = now(), .total_bytes = total_bytes};
}

void progress_show(Progress *progress, uint64_t bytes, uint64_t calls)
{
    double elapsed = now() - progress->started;
    if (!progress->wanted || elapsed < QUIET_SECONDS)
        return;
    Buffer line = {0};
    buffer_printf(&line, "%.0f", (double)bytes / MEGABYTE);
    if (progress->total_bytes)
        buffer_printf(&line, " of %.0f", (double)progress->total_bytes / MEGABYTE);
    buffer_printf(&line, " MB, %" PRIu64 " calls", calls);
    if (bytes && bytes < progress->total_bytes) {
        double share_left = (double)(progress->total_bytes - bytes) / (double)bytes;
        uint64_t seconds = (uint64_t)(elapsed * share_left) + 1;
        buffer_printf(&line, ", %" PRIu64 ":%02" PRIu64 " left", seconds / 60, seconds % 60);
    }
    unsigned width = terminal_width(STDERR_FILENO);
    if (width)
        buffer_truncate(&line, width - 1);
    fprintf(stderr, "%s\033[K\r", line.data);
    buffer_free(&line);
    progress->shown = true;
}

void progress_end(const Progress *progress)
{
    if (progress->shown)
        fputs("\033[K", stderr);
}
