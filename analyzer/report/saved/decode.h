/* Turns the values of a saved JSON report back into structs. They point into the value and the
 * decoder's arena. A fault is kept in the decoder and leaves a harmless default in its place. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "report/run.h"

typedef struct {
    Arena arena;
    bool failed;
    Error fault; /* the first */
} Decoder;

Result decode_result(Decoder *decoder, const json_t *value);
InputSummary decode_input(Decoder *decoder, const json_t *value);
RunSettings decode_settings(Decoder *decoder, const json_t *value);
