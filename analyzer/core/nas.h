/* Reads the UE's address and packet filters from downlink NAS that is not ciphered. */
#pragma once

#include "core/message.h"

/* A ciphered message looks like noise, so one that does not parse whole, or that is not about
 * this bearer or session, leaves `message` as it was. */
void nas_read_eps(Slice nas, uint32_t bearer_id, CoreMessage *message);
void nas_read_5gs(Slice nas, uint32_t session_id, CoreMessage *message);
