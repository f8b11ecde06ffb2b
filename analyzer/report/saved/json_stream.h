/* Walks the outer levels of a JSON document and has jansson parse each value within, so that
 * memory follows the largest value and not the file. The layout of the text does not matter. */
#pragma once

#include <iconv.h>
#include <jansson.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/error.h"

typedef struct {
    FILE *file;
    bool converting; /* from UTF-16, which PowerShell makes of redirected output */
    iconv_t converter;
    Buffer raw, block, value;
    Slice rest; /* of `block` */
    uint64_t line;
    int failure; /* errno of a failed read */
} JsonStream;

void json_stream_open(JsonStream *stream, FILE *file);
void json_stream_close(JsonStream *stream);
/* The next character that is no blank, or EOF. */
int json_stream_peek(JsonStream *stream);
/* Takes the next character if it is `c`. */
bool json_stream_take(JsonStream *stream, char c);
/* Fails with what stands here in place of `expected`. */
bool json_stream_unexpected(JsonStream *stream, const char *expected, Error *error);
/* The caller releases the value. */
json_t *json_stream_value(JsonStream *stream, Error *error);
