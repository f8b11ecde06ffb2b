/* Reads DNS (RFC 1035) as SIP uses it to find a server (RFC 3263) or a number (RFC 6116). */
#pragma once

#include "core/message.h"

CoreReading dns_read(Slice bytes, CoreMessage *message);
