/* The bytes of one file, which may be compressed. Unlike a walk, it enters no archive. */
#pragma once

#include "input/container.h"

/* It points into itself, so it must not be copied. `reading` tells why the stream ended early. */
typedef struct {
    Reading reading;
    ByteStream *stream; /* NULL, with a fault, if the file cannot be read */
    ByteStream *packed;
    Container *container;
} UnpackedFile;

/* "-" is standard input. Close it after a fault too. */
void unpacked_open(UnpackedFile *file, const char *path);
void unpacked_close(UnpackedFile *file);
/* Up to `size` of the first bytes; absent if they cannot be read. */
Slice unpacked_start(const char *path, char *bytes, size_t size);
