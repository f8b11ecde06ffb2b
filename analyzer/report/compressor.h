/* Compresses what is written to a stream, if the name of its file asks for that. */
#pragma once

#include <stdio.h>

/* NULL unless `path` ends in .gz or .zst. Closing the stream ends the data, and leaves `file` open.
 */
FILE *compressor_open(const char *path, FILE *file);
