/* Decides which call a message belongs to. */
#pragma once

#include "session/tracker/open_calls.h"
#include "session/tracker/registry.h"

/* Opens a call if need be, and may close others. The message must have a Call-ID. */
OpenCall *filing_find_call(OpenCalls *calls, const Registry *registry, const WireMessage *message,
                           const Peek *peek);
