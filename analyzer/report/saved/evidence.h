/* The member "evidence" of a saved result. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

void put_evidence(Buffer *out, const Result *result);
void decode_evidence(JsonDecoder *decoder, const Json *object, Result *result);
