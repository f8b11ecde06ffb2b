/* Reads a file of JSON as a stream, whatever its compression and its encoding. */
#pragma once

#include "report/saved/json_tree.h"

/* "-" is standard input. `foreign` is the error if the text is no object. Errors do not name the
 * file. */
bool json_file_read(const char *path, JsonHandler *handle, void *context, const char *foreign,
                    Error *error);
