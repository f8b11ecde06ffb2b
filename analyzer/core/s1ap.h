/* Reads the bearer, context and handover procedures of S1AP (TS 36.413). */
#pragma once

#include "core/message.h"

CoreReading s1ap_read(Slice bytes, CoreMessage *message);
