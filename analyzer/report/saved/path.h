/* The members "path", "nodes", "phases" and "ladder" of a saved result. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

void put_path(Buffer *out, const Result *result);
void decode_path(JsonDecoder *decoder, const Json *value, Result *result);
