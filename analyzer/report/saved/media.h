/* The member "media" of a saved result. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

void put_media(Buffer *out, const Result *result);
/* Files from before this member have none. */
void decode_media(JsonDecoder *decoder, const Json *value, Result *result);
