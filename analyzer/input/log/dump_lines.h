/* Picks the rows of hex dumps from the lines of a log. */
#pragma once

#include "input/log/threads.h"

/* True if the line is such a row, and nothing else. `thread` is NULL for an unknown writer. */
bool dump_lines_take(Threads *threads, Thread *thread, const Line *line, const Prefix *prefix);
