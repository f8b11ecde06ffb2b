/* Reads the session and bearer messages of GTPv2-C (TS 29.274). */
#pragma once

#include "core/message.h"

/* The length of the first message; 0 if it is not GTPv2. */
size_t gtpv2_length(Slice bytes);
/* Whether another is piggybacked on it (5.5.1). */
bool gtpv2_has_second(Slice bytes);
CoreReading gtpv2_read(Slice bytes, CoreMessage *message);
