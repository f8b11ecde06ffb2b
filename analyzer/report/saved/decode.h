/* Turns the values of a saved JSON report back into structs, which point into the value and the
 * decoder's arena. */
#pragma once

#include "report/run.h"
#include "report/saved/json_in.h"

Result decode_result(JsonDecoder *decoder, const Json *value);
InputSummary decode_input(JsonDecoder *decoder, const Json *value);
RunSettings decode_settings(JsonDecoder *decoder, const Json *value);
