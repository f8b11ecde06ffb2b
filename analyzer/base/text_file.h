/* Small files that people type or save: rule, key, ICS, waiver and campaign files. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum { TEXT_FILE_SIZE_LIMIT = 16 * 1024 * 1024 };

/* Appends the file's bytes as they are. */
bool text_file_read_bytes(const char *path, Buffer *bytes, Error *error);
/* Appends the text as UTF-8 with LF line ends and no byte-order mark. It may come as UTF-8, UTF-16
 * or UTF-32, marked or not. Anything else is refused by line: a code page cannot be guessed. */
bool text_decode(const char *name, Slice bytes, Buffer *text, Error *error);
/* Both of the above. */
bool text_file_read(const char *path, Buffer *text, Error *error);
/* The iconv name of the encoding that the first bytes show. */
const char *text_encoding(Slice start);
