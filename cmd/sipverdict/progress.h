/* One line on standard error that a long run keeps up to date, if that is a terminal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool wanted, shown;
    double started;
    uint64_t total_bytes; /* 0 if unknown */
} Progress;

Progress progress_start(uint64_t total_bytes);
void progress_show(Progress *progress, uint64_t bytes, uint64_t calls);
void progress_end(const Progress *progress);
