/* Writes and reads the options that narrowed a run down, and what they left out. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

void put_narrowing(Buffer *out, const Run *run);
LeftOut decode_left_out(JsonDecoder *decoder, const Json *value);
