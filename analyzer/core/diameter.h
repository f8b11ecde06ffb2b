/* Reads Diameter (RFC 6733) on Cx (TS 29.229), Rx (TS 29.214) and Gx (TS 29.212). */
#pragma once

#include "core/message.h"

enum { DIAMETER_HEADER_SIZE = 20, DIAMETER_KEY_SIZE = 16 };

/* The length that a header states; 0 if the bytes do not begin with a header. */
size_t diameter_length(Slice bytes);
CoreReading diameter_read(Slice bytes, CoreMessage *message);

/* Whether the bytes begin with a Multimedia-Auth-Answer. */
bool diameter_has_keys(Slice bytes);
/* Calls back for each authentication vector of such an answer. */
typedef void (*DiameterKeysFound)(void *context, Slice ck, Slice ik);
void diameter_find_keys(Slice bytes, DiameterKeysFound found, void *context);
