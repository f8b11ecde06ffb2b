/* Results saved with only their failures. An outline stands in for the messages that are left out,
 * so that every report still has their times and frames. */
#pragma once

#include "report/saved/json_in.h"
#include "report/saved/json_out.h"

/* For each message its place among those that are saved whole, or NO_MESSAGE. */
int *reduced_places(const Result *result, Arena *arena);
void put_outline(Buffer *out, const Result *result, const int *places);
/* Puts the outline's messages among the whole ones that the result has. */
void decode_outline(JsonDecoder *decoder, const Json *value, Result *result);
