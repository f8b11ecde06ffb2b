/* What the readers of key files share: hexadecimal keys, and complaints about single lines. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/input_summary.h"

/* The lines that could not be used. They are never quoted. A zeroed one is empty. */
typedef struct {
    Buffer first; /* "file:line: cause", with a NUL, for each of the first few */
    size_t count;
} BadLines;

/* Always returns false. */
__attribute__((format(printf, 4, 5))) bool bad_line(BadLines *bad, const char *name, size_t line,
                                                    const char *format, ...);
/* Fails a file that gave no key: by its first bad line, or else by what was expected. */
bool bad_lines_refuse(const BadLines *bad, const char *name, const char *expected, Error *error);
void bad_lines_warn(const BadLines *bad, InputSummary *input);

/* Reads hexadecimal digits, after an optional 0x and between optional blanks or colons. */
bool key_read_hex(Slice text, uint8_t *bytes, size_t capacity, size_t *length);
