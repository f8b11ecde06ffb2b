/* Files and pipes as byte streams. */
#pragma once

#include "input/byte_stream.h"

/* "-" is standard input. NULL, with a fault, if it cannot be opened. */
ByteStream *file_stream_open(Reading *reading, const char *path);
/* A stretch of a file that stays open. */
ByteStream *file_stream_range(Reading *reading, int descriptor, uint64_t offset, uint64_t length);
